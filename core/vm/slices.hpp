#pragma once

#include <optional>

#include "core/value/string.hpp"
#include "core/value/tuple.hpp"

// Slices of tuples and strings. These are inline, and apart from the other parts, because programs
// that consume a sequence with `t := t(2 ..)` do little else, and the instruction for slices uses
// them directly.
namespace polysetl {

/// Counts from 0.
struct Extent {
  std::size_t from;
  std::size_t count;
};

/// What a slice's one or two keys stand for, if they are sound positions in a tuple or string.
[[gnu::always_inline]] inline std::optional<Extent> extent_in(const Value& whole, Values keys) {
  if ((!whole.is_tuple() && !whole.is_string()) || !keys.front().is_small() ||
      !keys.back().is_small()) {
    return std::nullopt;
  }
  const auto length = static_cast<std::int64_t>(whole.is_tuple() ? whole.as<Tuple>().size()
                                                                 : whole.as_string().size());
  const std::int64_t first = keys[0].as_small();
  const std::int64_t last = keys.size() > 1 ? keys[1].as_small() : length;
  if (first < 1 || first > last + 1 || last > length) {
    return std::nullopt;
  }
  return Extent{static_cast<std::size_t>(first - 1), static_cast<std::size_t>(last + 1 - first)};
}

/// With `reuse`, it empties `whole`, and may cut it down rather than copy from it.
[[gnu::always_inline]] inline Value slice_of(Value& whole, Extent extent, bool reuse) {
  Value slice = reuse ? std::move(whole) : whole;
  if (slice.is_tuple()) {
    tuples::keep(slice, extent.from, extent.count);
  } else {
    strings::keep(slice, extent.from, extent.count);
  }
  return slice;
}

}  // namespace polysetl
