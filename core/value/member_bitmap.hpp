#pragma once

#include <bit>
#include <cassert>
#include <cstdint>

#include "core/value/heap_array.hpp"
#include "core/value/position_table.hpp"
#include "core/value/value.hpp"

// Programs often number their nodes, states or variables, and make sets of the numbers. Such a set
// can be indexed by one bit for each number from zero up. That is smaller than a hash table, has no
// collisions, and lets two sets be compared 64 numbers at a time. It tells only whether a value is
// a member and not where it is, so a set still makes its hash index in order to remove a member.
//
// Like the other indexes, a bitmap covers the members up to some position, and catches up with
// later ones when it is next used.
namespace polysetl {

class MemberBitmap {
 public:
  [[nodiscard]] bool covers(MemberPosition end) const { return covered_ == end; }
  /// Yields false if a member is not a natural number, or is too large for a set of this size.
  bool catch_up(Values slots, std::size_t size) {
    return size >= least_size_ && cover(slots, size);
  }

  /// Whether `value` is a number that has a bit.
  [[nodiscard]] bool spans(const Value& value) const { return word_of(value) < words_.size(); }
  [[nodiscard]] bool contains(const Value& value) const {
    return spans(value) && (words_[word_of(value)] >> number_of(value) % kWordBits & 1) != 0;
  }
  /// How many of these members `other` lacks.
  [[nodiscard]] std::size_t count_missing_from(const MemberBitmap& other) const;

  /// Covers one more member.
  void add(const Value& member) {
    flip(member);
    ++covered_;
  }
  void remove(const Value& member, MemberPosition position) {
    if (position < covered_) {
      flip(member);
    }
  }

 private:
  static constexpr std::size_t kWordBits = 64;

  /// It is huge for any value but a natural number.
  static std::uint64_t number_of(const Value& value) { return std::rotr(value.bits(), 1); }
  static std::size_t word_of(const Value& value) { return number_of(value) / kWordBits; }

  void flip(const Value& member) {
    assert(spans(member));
    words_[word_of(member)] ^= std::uint64_t{1} << number_of(member) % kWordBits;
  }
  bool cover(Values slots, std::size_t size);

  HeapArray<std::uint64_t> words_;
  MemberPosition covered_ = 0;
  /// The size that the set must reach before it is worth another try to catch up.
  std::uint32_t least_size_ = 0;
};

}  // namespace polysetl
