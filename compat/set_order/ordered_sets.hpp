#pragma once

#include <optional>

#include "compat/set_order/lister.hpp"

/// Operations on sets that are arranged by member, which keep their trees as the original's would
/// be. As there, an update leaves the set unshared even if it changes nothing.
namespace polysetl::compat::ordered_sets {

/// As a set is made from a display, a range or a former.
Value make(Values members);

/// Both yield whether the set changed.
[[gnu::always_inline]] inline bool insert(Value& set, Value member) {
  const auto update = trees::Update::adding_to(set);
  const bool is_new = Set::insert(set, std::move(member));
  update.added();
  trees::unshare(set);
  return is_new;
}

[[gnu::always_inline]] inline bool erase(Value& set, const Value& member) {
  const auto update = trees::Update::removing_from(set);
  const bool was_there = Set::erase(set, member);
  update.removed();
  trees::unshare(set);
  return was_there;
}

/// Both yield the undefined value from an empty set, and leave it shared.
inline Value first(Lister& lister, const Value& set) {
  if (set.as<Set>().empty()) {
    return {};
  }
  const MemberPosition position = lister.first(set);
  return set.as<Set>().places()[position];
}

[[gnu::always_inline]] inline Value take_first(Lister& lister, Value& set) {
  if (set.as<Set>().empty()) {
    return {};
  }
  const MemberPosition position = lister.first(set);
  const auto update = trees::Update::removing_from(set);
  Value member = Set::remove(set, position);
  update.removed();
  return member;
}

// In these, `other` must be kept alive by another reference than `set`.

void unite(Lister& lister, Value& set, const Value& other);
void subtract(Value& set, const Value& other);
void toggle(Lister& lister, Value& set, const Value& other);

Value intersect(const Value& left, const Value& right);

/// All of them, or those of one size.
Value subsets(Lister& lister, const Value& set, std::optional<std::size_t> size);

}  // namespace polysetl::compat::ordered_sets
