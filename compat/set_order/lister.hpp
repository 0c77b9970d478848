#pragma once

#include "compat/set_order/rank_index.hpp"
#include "compat/set_order/trees.hpp"

namespace polysetl::compat {

/// Goes through the members of a set in the order of its tree.
class Walk {
 public:
  /// `index` is undefined if the set is listed.
  Walk(Value set, Value index)
      : set_(std::move(set)), index_(std::move(index)), position_(set_.as<Set>().first()) {}

  /// Null at the end.
  const Value* next() { return index_.is_object() ? next_by_index() : next_place(); }

 private:
  const Value* next_by_index();
  const Value* next_place() {
    for (const Values places = set_.as<Set>().places(); position_ < places.size();) {
      if (const Value& member = places[position_++]; !member.is_hole()) {
        return &member;
      }
    }
    return nullptr;
  }

  Value set_;
  Value index_;
  MemberPosition position_;
  /// How many members the index has given.
  MemberPosition count_ = 0;
};

/// Finds the order of a set's tree, which may renumber its members. None of this is for relations.
class Lister {
 public:
  /// Puts the set's places in order.
  [[gnu::always_inline]] void list(const Value& set) {
    if (!Tree::marked_on(set).is_listed()) {
      sort(set, trees::of(set));
    }
  }

  /// Lists the set and yields null, unless that has not been paid for. Then it yields the set's
  /// note.
  RankIndex* list_or_index(const Value& set) {
    return Tree::marked_on(set).is_listed() ? nullptr : sort_or_index(set);
  }

  Walk walk(const Value& set) {
    return {set, list_or_index(set) != nullptr ? set.as<Set>().note() : Value()};
  }

  /// Requires a member.
  MemberPosition first(const Value& set) {
    RankIndex* index = list_or_index(set);
    return index != nullptr ? index->first(set.as<Set>().places()) : set.as<Set>().first();
  }

  /// Whether two members of a listed set have the same hash.
  bool has_ties(const Set& listed);
  /// False only if no two of the pairs have keys with the same hash.
  bool keys_may_tie(const Set& pairs);

 private:
  void sort(const Value& set, Tree tree);
  RankIndex* sort_or_index(const Value& set);

  WeakHash hash_;
};

}  // namespace polysetl::compat
