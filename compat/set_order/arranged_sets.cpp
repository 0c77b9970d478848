#include <bit>
#include <exception>

#include "compat/set_order/arranger.hpp"

namespace polysetl::compat {
namespace {

using enum Arrangement::Tie;

Arrangement& arrangement_in(const Value& note) {
  return *static_cast<Arrangement*>(note.object());
}

}  // namespace

Arranger::Editing::Editing(Arranger& arranger, Value& set) : set_(set) {
  arranger.arrangement_of(set);
  Value& note = set.as<Set>().note();
  arrangement_ = set.is_unshared() && note.is_unshared()
                     ? std::move(note)
                     : make_extension<Arrangement>(arrangement_in(note));
  (*this)->is_constant = false;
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
  arrangement.grow_for(arrangement.size(), kMembersPerLeaf);
}

void Arranger::remove_from_arrangement(Arrangement& arrangement, const Value& member) {
  arrangement.remove(*arrangement.find(hash_(member), member));
  arrangement.shrink();
}

void Arranger::arrange_by_growth(const Value& set, Values members, Arrangement::Tie tie,
                                 std::size_t per_leaf) {
  Value note = make_extension<Arrangement>(false, 0);
  for (const Value& member : members) {
    if (!member.is_hole()) {
      arrangement_in(note).add({hash_(member), member}, tie);
      arrangement_in(note).grow_for(arrangement_in(note).size(), per_leaf);
    }
  }
  set.as<Set>().note() = std::move(note);
}

const Arrangement& Arranger::arrangement_of(const Value& set) {
  if (!set.as<Set>().note().is_object()) {
    arrange_by_growth(set, set.as<Set>().places(), Last);
  }
  return arrangement_in(set.as<Set>().note());
}

std::vector<Value> Arranger::members_of(const Value& set) {
  const Arrangement& arrangement = arrangement_of(set);
  std::vector<Value> members;
  members.reserve(set.as<Set>().size());
  arrangement.for_each([&](const Arrangement::Entry& entry) {
    if (arrangement.is_map()) {
      append_pairs(set, entry, members);
    } else {
      members.push_back(entry.key);
    }
  });
  return members;
}

Value Arranger::make_at_height(Values members, int height) {
  Value set = Set::make(members.size());
  Value note = make_extension<Arrangement>(false, height);
  for (const Value& member : members) {
    Set::add_new(set, member);
    arrangement_in(note).add({hash_(member), member}, First);
  }
  set.as<Set>().note() = std::move(note);
  return set;
}

Value Arranger::make_set(Values members) {
  // The height is chosen for all that is listed, repeats included, and then cut to fit.
  const auto height =
      static_cast<int>(std::bit_width(members.size() / 2 / kMembersPerLeaf + 1) - 1) / 2;
  Value set = Set::make(members.size());
  Value note = make_extension<Arrangement>(false, height);
  for (const Value& member : members) {
    if (!member.is_undefined() && Set::insert(set, member)) {
      arrangement_in(note).add({hash_(member), member});
    }
  }
  while (arrangement_in(note).shrink()) {
  }
  arrangement_in(note).is_constant = members.empty();
  set.as<Set>().note() = std::move(note);
  return set;
}

void Arranger::use_as_set(Value& set) {
  if (arrangement_of(set).is_map()) {
    const std::vector<Value> members = members_of(set);
    // Other holders of the set keep the order that they had.
    Set::reserve(set, 0);
    arrange_by_growth(set, members, First);
  }
}

void Arranger::add_members(Value& set, Values members) {
  const Editing arrangement(*this, set);
  for (const Value& member : members) {
    if (Set::insert(set, member)) {
      add_to_arrangement(*arrangement, member);
    }
  }
}

void Arranger::remove_members(Value& set, Values members) {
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

Value Arranger::first_member(const Value& set) {
  Arrangement::Place start;
  const Arrangement::Entry* entry = arrangement_of(set).next(start);
  return entry != nullptr ? entry->key : Value();
}

/// The members come in the order of the taller tree, into a tree as tall as the other.
Value Arranger::intersect(const Value& left, const Value& right) {
  const bool left_is_taller = arrangement_of(left).height() >= arrangement_of(right).height();
  const Value& taller = left_is_taller ? left : right;
  const Value& shorter = left_is_taller ? right : left;
  std::vector<Value> common;
  arrangement_of(taller).for_each([&](const Arrangement::Entry& entry) {
    if (shorter.as<Set>().contains(entry.key)) {
      common.push_back(entry.key);
    }
  });
  Value set = make_at_height(common, arrangement_of(shorter).height());
  while (arrangement_in(set.as<Set>().note()).shrink()) {
  }
  return set;
}

}  // namespace polysetl::compat
