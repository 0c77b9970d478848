#include "compat/set_order/notes.hpp"

#include <algorithm>

#include "compat/set_order/weak_hash.hpp"

namespace polysetl::compat {

bool cannot_tie(Values members) {
  return std::ranges::all_of(
      members, [](const Value& member) { return WeakHash::is_unique(member) || member.is_hole(); });
}

int height_of(const Value& set) {
  const auto& members = set.as<Set>();
  if (!members.has_note()) {
    return heights::after_change(0, 0, members.size());
  }
  if (has_arrangement(set)) {
    return arrangement_in(members.note()).height();
  }
  return is_small_map(set) ? 0 : static_cast<int>(members.note().as_small());
}

std::optional<int> height_without_ties(const Value& set) {
  const auto& members = set.as<Set>();
  bool may_tie = is_arranged_by_key(set);
  if (has_arrangement(set)) {
    may_tie = may_tie || arrangement_in(members.note()).may_have_ties();
  } else if (!members.has_note()) {
    may_tie = !cannot_tie(members.places());
  }
  return may_tie ? std::nullopt : std::optional(height_of(set));
}

}  // namespace polysetl::compat
