#include "dialects/setl/runtime/subscripts.hpp"

#include <algorithm>

#include "core/value/number.hpp"
#include "core/vm/slices.hpp"

namespace polysetl::setl {
namespace {

std::size_t length_of(const Value& sequence) {
  return sequence.is_tuple() ? sequence.as<Tuple>().size() : sequence.as_string().size();
}

bool is_subscripted(Op part, const Value& whole, Values keys) {
  return (whole.is_tuple() || whole.is_string()) && (part == Op::Slice || keys.size() == 1);
}

/// The pattern that the keys of a string make, unless they are all positions.
std::optional<Value> pattern_in(Op part, const Value& whole, Values keys) {
  const auto is_pattern = [](const Value& key) { return key.is_string() || key.is_tuple(); };
  if (!whole.is_string() || std::ranges::none_of(keys, is_pattern)) {
    return std::nullopt;
  }
  if (part == Op::Element) {
    return keys[0];
  }
  const Value end = Value::small(static_cast<std::int64_t>(length_of(whole)));
  return tuples::make({keys[0], keys.size() > 1 ? keys[1] : end});
}

/// What positions stand for. It may start past the end of `whole`, but takes in nothing there.
std::optional<Extent> loose_extent(Op part, const Value& whole, Values keys) {
  if (!std::ranges::all_of(keys, &Value::is_integer) || integers::sign(keys.front()) <= 0 ||
      integers::sign(keys.back()) < 0) {
    return std::nullopt;
  }
  const auto position = [](const Value& key) -> std::size_t {
    return key.is_small() ? key.as_small() : Value::kMaxSmall;
  };
  const std::size_t from = position(keys.front()) - 1;
  const bool is_open_ended = part == Op::Slice && keys.size() == 1;
  const std::size_t end =
      std::min(length_of(whole), is_open_ended ? kMaxLength : position(keys.back()));
  return Extent{from, end > from ? end - from : 0};
}

}  // namespace

std::optional<Value> get_subscripted(Patterns& patterns, Op part, const Value& whole, Values keys) {
  if (!is_subscripted(part, whole, keys)) {
    return std::nullopt;
  }
  if (const std::optional<Value> pattern = pattern_in(part, whole, keys)) {
    const std::optional<Match> match = patterns.find(whole.as_string(), *pattern);
    return match ? Value::string(match->in(whole.as_string())) : Value();
  }
  const std::optional<Extent> extent = loose_extent(part, whole, keys);
  if (!extent) {
    return std::nullopt;
  }
  if (part == Op::Element && whole.is_tuple()) {
    return tuples::component(whole.as<Tuple>(), extent->from);
  }
  Value copy = whole;
  return slice_of(copy, {std::min(extent->from, length_of(whole)), extent->count}, true);
}

bool put_subscripted(Patterns& patterns, Op part, Value& whole, Values keys, const Value& value) {
  if (!is_subscripted(part, whole, keys) || value.type() != whole.type() ||
      (part == Op::Element && whole.is_tuple())) {
    return false;
  }
  if (const std::optional<Value> pattern = pattern_in(part, whole, keys)) {
    patterns.replace_first(whole, *pattern, value.as_string());
    return true;
  }
  const std::optional<Extent> extent = loose_extent(part, whole, keys);
  if (!extent) {
    return false;
  }
  const std::size_t length = length_of(whole);
  if (extent->from <= length) {
    (whole.is_tuple() ? tuples::splice : strings::splice)(whole, extent->from, extent->count,
                                                          value);
  } else if (whole.is_string()) {
    strings::append(whole, strings::repeat(" ", extent->from - length));
    strings::append(whole, value);
  } else {
    for (std::size_t index = extent->from; const Value& component : value.as<Tuple>()) {
      tuples::assign(whole, index++, component);
    }
  }
  return true;
}

}  // namespace polysetl::setl
