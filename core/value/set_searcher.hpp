#pragma once

#include "core/value/set.hpp"

// Unions, differences and subset tests ask one set about many values in a row. A searcher does that
// more quickly than `Set::contains`. It finds the set's index just once. And since sets that were
// made from each other have long stretches of members in the same order, it first tries the slot
// after its last find, which often saves hashing altogether.
namespace polysetl {

class SetSearcher {
 public:
  /// The set must not change while this lasts.
  explicit SetSearcher(const Set& set)
      : set_(set), slots_(set.is_relation() ? Values() : set.slots()) {}

  [[gnu::always_inline]] bool contains(const Value& member) {
    if (next_ < slots_.size() && slots_[next_].is_same(member)) {
      ++next_;
      return true;
    }
    if (slots_.size() <= Set::kLongestWordScan) {
      return set_.contains(member);
    }
    const MemberPosition position = find(member);
    next_ = position != kNowhere ? position + 1 : next_;
    return position != kNowhere;
  }

 private:
  [[gnu::always_inline]] MemberPosition find(const Value& member) {
    if (index_ != nullptr && member.is_plain_word()) {
      const auto is_at = [&](MemberPosition position) { return slots_[position].is_same(member); };
      return index_->probe(hash(member), is_at).position;
    }
    // The set makes its index when a search first needs it.
    const MemberPosition position = set_.find(member);
    index_ = set_.has_member_index() ? &set_.extras_->by_member : nullptr;
    return position;
  }

  const Set& set_;
  /// None for a relation.
  Values slots_;
  std::size_t next_ = 0;
  PositionTable* index_ = nullptr;
};

}  // namespace polysetl
