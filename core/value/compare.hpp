#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "core/value/value.hpp"

// Equality, hashing, and the order in which sets print. Each decides plain words inline, and calls
// out only for objects and reals. All three work on values nested to any depth. Objects remember
// their hashes, so a large value that is used as a key is hashed only once.
namespace polysetl {

class Set;

namespace detail {
bool equal_contents(const Value& left, const Value& right);
std::uint32_t hash_contents(const Value& value);
}  // namespace detail

/// An integer never equals a real.
[[gnu::always_inline]] inline bool equal(const Value& left, const Value& right) {
  if (left.is_same(right)) {
    return true;
  }
  return !left.is_plain_word() && !right.is_plain_word() && detail::equal_contents(left, right);
}

/// Spreads every bit of `word` over the result, by mixing the halves of a 128-bit product.
inline std::uint32_t scramble(std::uint64_t word) {
  const __uint128_t product = __uint128_t{word ^ 0x2D358DCCAA6C78A5} * 0x9E3779B97F4A7C15;
  return (static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64)) >> 32;
}

/// The `hash` of a plain word.
[[gnu::always_inline]] inline std::uint32_t hash_word(const Value& word) {
  if (const std::uint64_t number = std::rotr(word.bits(), 1); number <= UINT32_MAX) {
    return number;
  }
  return word.is_atom() ? word.as_atom() : scramble(word.bits());
}

/// Integers and atoms hash to their numbers, for `PositionTable`; `scramble` it for other uses.
[[gnu::always_inline]] inline std::uint32_t hash(const Value& value) {
  return value.is_plain_word() ? hash_word(value) : detail::hash_contents(value);
}

/// The `hash` of the tuple of `components`, the last of which is defined, without making it.
std::uint32_t hash_tuple(Values components);
/// The `hash` of the tuple of two defined values, without making it.
std::uint32_t hash_pair(const Value& first, const Value& second);
/// Depends on the order of `values`.
std::uint32_t hash_all(Values values);

/// Negative, zero or positive, as `left` is less than, equal to or greater than `right`.
template <class T>
constexpr int three_way(const T& left, const T& right) {
  return static_cast<int>(right < left) - static_cast<int>(left < right);
}

/// A total order: by type, then numbers by value, strings by bytes, and tuples and sets by their
/// components. Negative, zero or positive.
int compare(const Value& left, const Value& right);

std::vector<Value> sorted_members(const Set& set);

}  // namespace polysetl
