#include <algorithm>
#include <exception>
#include <iterator>

#include "compat/set_order/arranger.hpp"
#include "core/value/set_algebra.hpp"

namespace polysetl::compat {
namespace {

using enum Arrangement::Tie;

/// For a new set whose members cannot tie.
Value with_height_cut_to_fit(Value set, int height) {
  set.as<Set>().note() = Value::small(heights::cut_to_fit(height, set.as<Set>().size()));
  return set;
}

}  // namespace

Arranger::Editing::Editing(Arranger& arranger, Value& set) : set_(set) {
  arranger.arrangement_of(set);
  Value& note = set.as<Set>().note();
  arrangement_ = set.is_unshared() && note.is_unshared()
                     ? std::move(note)
                     : make_extension<Arrangement>(arrangement_in(note));
  (*this)->steps = 0;
  (*this)->members = {};
  Set::reserve(set, 0);
}

Arranger::Editing::~Editing() {
  // After a failure the two may disagree, and the set is better off with no note.
  if (std::uncaught_exceptions() == 0) {
    set_.as<Set>().note() = std::move(arrangement_);
  }
}

void Arranger::add_to_arrangement(Arrangement& arrangement, const Value& member) {
  arrangement.add({hash_(member), member});
  arrangement.grow_for(arrangement.size(), heights::kMembersPerLeaf);
}

void Arranger::remove_from_arrangement(Arrangement& arrangement, const Value& member) {
  arrangement.remove(*arrangement.find(hash_(member), member));
  arrangement.shrink();
}

Value Arranger::make_at_height(Values members, int height) {
  if (height == 0 && members.size() <= kMostAtHeightZero) {
    // Each goes before those that it ties with, just as if they had come in reverse.
    Value set = Set::make(members.size());
    std::for_each(members.rbegin(), members.rend(),
                  [&](const Value& member) { Set::add_new(set, member); });
    return set;
  }
  Value set = Set::make(members.size());
  Value note = make_extension<Arrangement>(false, height);
  arrangement_in(note).reserve(members.size());
  for (const Value& member : members) {
    Set::add_new(set, member);
    arrangement_in(note).add({hash_(member), member}, First);
  }
  set.as<Set>().note() = std::move(note);
  return set;
}

Value Arranger::make_set(Values members) {
  if (members.empty()) {
    // Whatever was noted about it can be worked out again, and sets are quicker without a note.
    if (empty_.as<Set>().has_note()) {
      empty_.as<Set>().note() = {};
    }
    return empty_;
  }
  if (members.size() <= kMostAtHeightZero) {
    return sets::make(members);
  }
  const int height = heights::for_list_of(members.size());
  if (cannot_tie(members)) {
    return with_height_cut_to_fit(sets::make(members), height);
  }
  Value set = Set::make(members.size());
  Value note = make_extension<Arrangement>(false, height);
  arrangement_in(note).reserve(members.size());
  for (const Value& member : members) {
    if (!member.is_undefined() && Set::insert(set, member)) {
      arrangement_in(note).add({hash_(member), member});
    }
  }
  while (arrangement_in(note).shrink()) {
  }

  set.as<Set>().note() = std::move(note);
  return set;
}

void Arranger::use_as_set(Value& set) {
  if (is_arranged_by_key(set)) {
    const Value members = members_of(set);
    // Other holders of the set keep the order that they had.
    Set::reserve(set, 0);
    arrange_by_growth(set, members.as<Tuple>().items(), First);
  }
}

/// Lets the core make a change that only adds or only removes members that cannot tie. It declines
/// if the set's own can, or if there is an arrangement that is cheaper to update than to make
/// again.
template <class Change>
bool Arranger::change_without_arranging(Value& set, Change change) {
  const std::optional<int> height = height_without_ties(set);
  if (!height || (has_arrangement(set) && set.is_unshared())) {
    return false;
  }
  const std::size_t old_size = set.as<Set>().size();
  change();
  // Even if nothing changed, other holders keep the note that they had.
  Set::reserve(set, 0);
  set.as<Set>().note() =
      Value::small(heights::after_change(*height, old_size, set.as<Set>().size()));
  return true;
}

void Arranger::unite(Value& set, const Value& other) {
  if (!height_without_ties(other) ||
      !change_without_arranging(set, [&] { sets::unite(set, other.as<Set>()); })) {
    add_members(set, members_of(other).as<Tuple>().items());
  }
}

void Arranger::subtract(Value& set, const Value& other) {
  if (is_small_without_note(set)) {
    sets::subtract(set, other.as<Set>());
    return Set::reserve(set, 0);
  }
  if (!change_without_arranging(set, [&] { sets::subtract(set, other.as<Set>()); })) {
    remove_members(set, members_of(other).as<Tuple>().items());
  }
}

void Arranger::add_members(Value& set, Values members) {
  const auto insert_all = [&] {
    for (const Value& member : members) {
      Set::insert(set, member);
    }
  };
  if (!set.as<Set>().has_note()) {
    insert_all();
    return Set::reserve(set, 0);
  }
  if (cannot_tie(members) && change_without_arranging(set, insert_all)) {
    return;
  }
  const Editing arrangement(*this, set);
  for (const Value& member : members) {
    if (Set::insert(set, member)) {
      add_to_arrangement(*arrangement, member);
    }
  }
}

void Arranger::remove_members(Value& set, Values members) {
  const auto erase_all = [&] {
    for (const Value& member : members) {
      Set::erase(set, member);
    }
  };
  if (is_small_without_note(set)) {
    erase_all();
    return Set::reserve(set, 0);
  }
  if (change_without_arranging(set, erase_all)) {
    return;
  }
  const Editing arrangement(*this, set);
  for (const Value& member : members) {
    if (Set::erase(set, member)) {
      remove_from_arrangement(*arrangement, member);
    }
  }
}

void Arranger::toggle_members(Value& set, Values members) {
  const Editing arrangement(*this, set);
  for (const Value& member : members) {
    if (Set::erase(set, member)) {
      remove_from_arrangement(*arrangement, member);
    } else {
      Set::add_new(set, member);
      add_to_arrangement(*arrangement, member);
    }
  }
}

/// The members come in the order of the taller tree, into a tree as tall as the other.
Value Arranger::intersect(const Value& left, const Value& right) {
  const std::optional<int> left_height = height_without_ties(left);
  if (const std::optional<int> right_height = height_without_ties(right);
      left_height && right_height) {
    return with_height_cut_to_fit(sets::intersection(left.as<Set>(), right.as<Set>()),
                                  std::min(*left_height, *right_height));
  }
  const bool left_is_taller = height_of(left) >= height_of(right);
  const Value& shorter = left_is_taller ? right : left;
  const Value candidates = members_of(left_is_taller ? left : right);
  std::vector<Value> common;
  std::ranges::copy_if(candidates.as<Tuple>(), std::back_inserter(common),
                       [&](const Value& member) { return shorter.as<Set>().contains(member); });
  Value set = make_at_height(common, height_of(shorter));
  while (has_arrangement(set) && arrangement_in(set.as<Set>().note()).shrink()) {
  }
  return set;
}

}  // namespace polysetl::compat
