#pragma once

#include "core/value/set.hpp"

// Most members of sets are plain words, which can be found and inserted without a call. These parts
// of `Set` do that. They are inline for the loops of this folder, and no other code needs them.
namespace polysetl {

[[gnu::always_inline]] inline MemberPosition Set::scan_for_word(const Value& word) const {
  // No early exit: a branch on each member costs more in mispredictions than it saves.
  MemberPosition found = kNowhere;
  for (MemberPosition position = first_; position < end_; ++position) {
    found = members()[position].is_same(word) ? position : found;
  }
  return found;
}

/// Requires `has_member_index()`.
[[gnu::always_inline]] inline MemberPosition Set::probe_for_word(const Value& word) const {
  const auto is_at = [&](MemberPosition position) { return members()[position].is_same(word); };
  return extras_->by_member.probe(hash_word(word), is_at).position;
}

[[gnu::always_inline]] inline bool Set::insert_word(const Value& member) {
  if (!member.is_plain_word() || end_ == capacity_) {
    return false;
  }
  if (is_scanned_for_update(member)) {
    if (surely_lacks(member) || scan_for_word(member) == kNowhere) {
      append(member);
      return true;
    }
    // Adding a member again only reads the set, and so calls for an index as soon as reading does.
    return is_scanned_for(member);
  }
  if (!has_member_index()) {
    if (!has_bitmap() || !extras_->bitmap.spans(member)) {
      return false;
    }
    if (!extras_->bitmap.contains(member)) {
      extras_->bitmap.add(member);
      append(member);
    }
    return true;
  }
  if (!extras_->by_member.has_room(1)) {
    return false;
  }
  const std::uint32_t member_hash = hash_word(member);
  PositionTable::Entry& entry = extras_->by_member.probe(
      member_hash, [&](MemberPosition position) { return members()[position].is_same(member); });
  if (entry.is_free()) {
    extras_->by_member.fill(entry, member_hash, extras_->covered);
    ++extras_->covered;
    append(member);
  }
  return true;
}

template <class Items, class MemberOf>
[[gnu::always_inline]] inline void Set::insert_all(Value& holder, const Items& items,
                                                   MemberOf member_of) {
  Set* set = &own(holder);
  for (const Value& item : items) {
    if (const Value& member = member_of(item);
        !member.is_undefined() && !set->insert_word(member)) {
      insert_after_search(holder, Value(member));
      set = static_cast<Set*>(holder.object());
    }
  }
}

}  // namespace polysetl
