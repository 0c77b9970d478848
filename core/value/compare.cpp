#include "core/value/compare.hpp"

#include <algorithm>
#include <functional>

#include "core/value/extension.hpp"
#include "core/value/number.hpp"
#include "core/value/procedure.hpp"
#include "core/value/record.hpp"
#include "core/value/set.hpp"
#include "core/value/set_algebra.hpp"
#include "core/value/stack_room.hpp"
#include "core/value/string.hpp"
#include "core/value/tuple.hpp"

namespace polysetl {
namespace {

bool hashes_differ(const Tuple& left, const Tuple& right) {
  return left.cached_hash != right.cached_hash && left.cached_hash != 0 && right.cached_hash != 0;
}

[[gnu::noinline]] bool equal_nested(const Value& left, const Value& right) {
  return with_stack_room([&] { return equal(left, right); });
}

[[gnu::always_inline]] inline bool equal_in_order(Values left, Values right) {
  return std::ranges::equal(left, right, [](const Value& one, const Value& other) {
    return one.is_same(other) || (!one.is_plain_word() && equal_nested(one, other));
  });
}

[[gnu::noinline]] bool equal_sets(const Set& left, const Set& right) {
  return left.size() == right.size() && !left.is_known_to_differ_from(right) &&
         with_stack_room([&] { return sets::is_subset(left, right); });
}

template <class Cached, class Calculate>
std::uint32_t cached_hash_of(const Cached& object, Calculate calculate) {
  if (object.cached_hash == 0) {
    object.cached_hash = std::max<std::uint32_t>(calculate(), 1);
  }
  return object.cached_hash;
}

// Tuples of plain words are the usual keys, so all else is kept out of their way.

[[gnu::noinline]] std::uint32_t hash_nested(const Value& value) {
  return with_stack_room([&] { return hash(value); });
}

[[gnu::always_inline]] inline std::uint64_t mix(std::uint64_t state, const Value& value) {
  const std::uint64_t word = value.is_plain_word() ? value.bits() : hash_nested(value);
  return (std::rotl(state, 29) ^ word) * 0xD6E8FEB86659FD93;
}

[[gnu::always_inline]] inline std::uint32_t hash_in_order(Values values) {
  std::uint64_t state = values.size();
  for (const Value& value : values) {
    state = mix(state, value);
  }
  return scramble(state);
}

[[gnu::noinline]] std::uint32_t hash_other(const Value& value) {
  switch (value.type()) {
    case Type::String:
      return cached_hash_of(value.as<LongString>(),
                            [&] { return std::hash<std::string_view>()(value.as_string()); });
    case Type::Record:
      return cached_hash_of(value.as<Record>(),
                            [&] { return ~hash_all(value.as<Record>().fields()); });
    case Type::Integer:
      return integers::hash_long(value);
    case Type::Real:
      // Adding zero turns a negative zero into the positive one.
      return scramble(std::bit_cast<std::uint64_t>(value.as_real() + 0.0));
    case Type::Procedure: {
      const auto [code, environment] = value.as<Procedure>().identity();
      return scramble(code) ^ scramble(environment);
    }
    case Type::Extension:
      return with_stack_room([&] { return value.as<Extension>().hash(); });
    default:
      return scramble(value.bits());
  }
}

int compare_in_order(Values left, Values right) {
  return with_stack_room([&] {
    for (std::size_t index = 0; index < left.size() && index < right.size(); ++index) {
      if (const int order = compare(left[index], right[index]); order != 0) {
        return order;
      }
    }
    return three_way(left.size(), right.size());
  });
}

int compare_records(const Record& left, const Record& right) {
  const int order = left.shape().name().compare(right.shape().name());
  return order != 0 ? order : compare_in_order(left.fields(), right.fields());
}

int compare_procedures(const Procedure& left, const Procedure& right) {
  const int order = left.code().name.compare(right.code().name);
  return order != 0 ? order : three_way(left.identity(), right.identity());
}

int compare_extensions(const Extension& left, const Extension& right) {
  const int order = left.type_name().compare(right.type_name());
  return order != 0 ? order : with_stack_room([&] { return left.compare(right); });
}

}  // namespace

bool detail::equal_contents(const Value& left, const Value& right) {
  if (!left.is_object() || !right.is_object()) {
    // The two zeros are the only equal reals with different words.
    return left.is_real() && right.is_real() && left.as_real() == right.as_real();
  }
  if (left.object()->type != right.object()->type) {
    return false;
  }
  switch (left.object()->type) {
    case Type::Tuple:
      return !hashes_differ(left.as<Tuple>(), right.as<Tuple>()) &&
             equal_in_order(left.as<Tuple>().items(), right.as<Tuple>().items());
    case Type::Set:
      return equal_sets(left.as<Set>(), right.as<Set>());
    case Type::String:
      return left.as_string() == right.as_string();
    case Type::Record:
      return &left.as<Record>().shape() == &right.as<Record>().shape() &&
             equal_in_order(left.as<Record>().fields(), right.as<Record>().fields());
    default:
      return compare(left, right) == 0;
  }
}

std::uint32_t hash_pair(const Value& first, const Value& second) {
  return std::max<std::uint32_t>(scramble(mix(mix(2, first), second)), 1);
}

std::uint32_t hash_tuple(Values components) {
  return std::max<std::uint32_t>(hash_in_order(components), 1);
}

std::uint32_t hash_all(Values values) {
  return hash_in_order(values);
}

std::uint32_t detail::hash_contents(const Value& value) {
  if (value.is_tuple()) {
    return cached_hash_of(value.as<Tuple>(), [&] { return hash_tuple(value.as<Tuple>().items()); });
  }
  if (value.is_set()) {
    return value.as<Set>().hash();
  }
  if (value.holds(Type::String) && value.as<LongString>().cached_hash != 0) {
    return value.as<LongString>().cached_hash;
  }
  return hash_other(value);
}

int compare(const Value& left, const Value& right) {
  if (left.is_same(right)) {
    return 0;
  }
  if (left.is_number() && right.is_number()) {
    const int order = compare_numbers(left, right);
    return order != 0 ? order : three_way(left.type(), right.type());
  }
  if (left.type() != right.type()) {
    return three_way(left.type(), right.type());
  }
  switch (left.type()) {
    case Type::String:
      return left.as_string().compare(right.as_string());
    case Type::Tuple:
      return compare_in_order(left.as<Tuple>().items(), right.as<Tuple>().items());
    case Type::Set:
      return compare_in_order(sorted_members(left.as<Set>()), sorted_members(right.as<Set>()));
    case Type::Record:
      return compare_records(left.as<Record>(), right.as<Record>());
    case Type::Procedure:
      return compare_procedures(left.as<Procedure>(), right.as<Procedure>());
    case Type::Extension:
      return compare_extensions(left.as<Extension>(), right.as<Extension>());
    default:
      return three_way(left.bits(), right.bits());
  }
}

std::vector<Value> sorted_members(const Set& set) {
  std::vector<Value> members(set.begin(), set.end());
  with_stack_room([&] {
    std::ranges::sort(
        members, [](const Value& left, const Value& right) { return compare(left, right) < 0; });
  });
  return members;
}

}  // namespace polysetl
