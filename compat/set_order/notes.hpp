#pragma once

#include <optional>

#include "compat/set_order/arrangement.hpp"
#include "core/value/set.hpp"

// Most sets' order is never looked at, so it is worked out late where that is possible. A set's
// note is one of these:
// - nothing, if it grew from nothing by its members in their order of insertion;
// - the height of its tree, if no two members can tie, so that history does not matter;
// - true, for a "small map": its tree has not grown, each key has one image, and no two keys tie;
// - an `Arrangement`.
namespace polysetl::compat {

/// The most that a set's tree holds before it first grows.
constexpr std::size_t kMostAtHeightZero = heights::kMembersPerLeaf * heights::nodes_at(1);

inline bool has_arrangement(const Value& set) {
  return set.as<Set>().has_note() && set.as<Set>().note().is_object();
}

inline Arrangement& arrangement_in(const Value& note) {
  return *static_cast<Arrangement*>(note.object());
}

inline bool is_small_map(const Value& set) {
  return set.as<Set>().has_note() && set.as<Set>().note().is_true();
}

/// Then its tree has never grown, so members can go without a trace.
inline bool is_small_without_note(const Value& set) {
  return !set.as<Set>().has_note() && set.as<Set>().size() <= kMostAtHeightZero;
}

inline bool is_arranged_by_key(const Value& set) {
  return has_arrangement(set) ? arrangement_in(set.as<Set>().note()).is_map() : is_small_map(set);
}

bool cannot_tie(Values members);
int height_of(const Value& set);
/// The height of a set that is arranged by member, if its members cannot tie.
std::optional<int> height_without_ties(const Value& set);

}  // namespace polysetl::compat
