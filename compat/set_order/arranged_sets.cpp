#include <algorithm>
#include <array>
#include <exception>
#include <iterator>

#include "compat/set_order/arranger.hpp"
#include "core/value/set_algebra.hpp"

namespace polysetl::compat {
namespace {

using enum Arrangement::Tie;

/// The most that a tree holds before it first grows.
constexpr std::size_t kMostAtHeightZero = heights::kMembersPerLeaf * heights::nodes_at(1);

bool has_arrangement(const Value& set) {
  return set.as<Set>().has_note() && set.as<Set>().note().is_object();
}

/// Sorting so many members takes less time than making an arrangement of them.
constexpr std::size_t kMostToSort = 24;

/// Then its tree has never grown, so members can go without a trace.
bool is_small_without_note(const Value& set) {
  return !set.as<Set>().has_note() && set.as<Set>().size() <= kMostAtHeightZero;
}

/// If so, its order is that of its hashes, and among equal ones that of insertion.
bool is_quick_to_sort(const Value& set) {
  return is_small_without_note(set) ||
         (set.as<Set>().size() <= kMostToSort && set.as<Set>().has_note() && !has_arrangement(set));
}

/// For a new set whose members cannot tie.
Value with_height_cut_to_fit(Value set, int height) {
  set.as<Set>().note() = Value::small(heights::cut_to_fit(height, set.as<Set>().size()));
  return set;
}

bool cannot_tie(Values members) {
  return std::ranges::all_of(
      members, [](const Value& member) { return WeakHash::is_unique(member) || member.is_hole(); });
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

void Arranger::arrange_by_growth(const Value& set, Values members, Arrangement::Tie tie,
                                 std::size_t per_leaf) {
  if (cannot_tie(members)) {
    set.as<Set>().note() =
        Value::small(heights::after_change(0, 0, set.as<Set>().size(), per_leaf));
    return;
  }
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
  const auto& members = set.as<Set>();
  if (!members.has_note()) {
    arrange_by_growth(set, members.places(), Last);
  }
  if (members.note().is_small()) {
    Value note = make_extension<Arrangement>(false, static_cast<int>(members.note().as_small()));
    arrangement_in(note).reserve(members.size());
    for (const Value& member : members) {
      arrangement_in(note).add({hash_(member), member});
    }
    members.note() = std::move(note);
  } else if (is_small_map(set)) {
    Value note = make_extension<Arrangement>(true, 0);
    arrange_single_valued(arrangement_in(note), members_of(set).as<Tuple>().items());
    members.note() = std::move(note);
  }
  return arrangement_in(members.note());
}

std::optional<int> Arranger::height_without_ties(const Value& set) {
  const auto& members = set.as<Set>();
  if (has_arrangement(set)) {
    const Arrangement& arrangement = arrangement_in(members.note());
    return arrangement.may_have_ties() ? std::nullopt : std::optional(arrangement.height());
  }
  if (members.has_note()) {
    return is_small_map(set) ? std::nullopt : std::optional(height_of(set));
  }
  return cannot_tie(members.places()) ? std::optional(heights::after_change(0, 0, members.size()))
                                      : std::nullopt;
}

int Arranger::height_of(const Value& set) {
  const auto& members = set.as<Set>();
  if (!members.has_note()) {
    return heights::after_change(0, 0, members.size());
  }
  if (is_small_map(set)) {
    return 0;
  }
  return has_arrangement(set) ? arrangement_in(members.note()).height()
                              : static_cast<int>(members.note().as_small());
}

bool Arranger::is_arranged_by_key(const Value& set) {
  return has_arrangement(set) ? arrangement_in(set.as<Set>().note()).is_map() : is_small_map(set);
}

Value Arranger::members_for_loop(const Value& set) {
  if (is_quick_to_sort(set)) {
    return members_of(set);
  }
  // A loop that stops early must not pay for the whole set, or a work set would cost its square.
  const Arrangement& arrangement = arrangement_of(set);
  if (arrangement.members.is_undefined() && arrangement.steps >= set.as<Set>().size()) {
    arrangement.members = members_of(set);
  }
  return arrangement.members.is_tuple() ? arrangement.members : Value::hole();
}

Value Arranger::sort_few(const Value& set) {
  const HashOrder is_before{height_of(set)};
  const bool is_by_key = is_small_map(set);
  std::array<std::int64_t, kMostToSort> hashes;
  Value sorted = Tuple::reserve(set.as<Set>().size());
  Tuple& tuple = Tuple::own(sorted);
  for (const Value& member : set.as<Set>()) {
    std::size_t place = tuple.size();
    hashes[place] = hash_(is_by_key ? member.as<Tuple>()[0] : member);
    tuple.push(member);
    for (; place > 0 && is_before(hashes[place], hashes[place - 1]); --place) {
      std::swap(hashes[place], hashes[place - 1]);
      std::swap(tuple[place], tuple[place - 1]);
    }
  }
  return sorted;
}

Value Arranger::members_of(const Value& set) {
  if (is_quick_to_sort(set)) {
    return sort_few(set);
  }
  const Arrangement& arrangement = arrangement_of(set);
  if (arrangement.members.is_tuple()) {
    return arrangement.members;
  }
  Value members = Tuple::reserve(set.as<Set>().size());
  arrangement.for_each([&](const Arrangement::Entry& entry) {
    if (arrangement.is_map()) {
      append_pairs(set, entry, members);
    } else {
      tuples::push(members, entry.key);
    }
  });
  return members;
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

Value Arranger::first_member(const Value& set) {
  if (is_quick_to_sort(set)) {
    const Value members = members_of(set);
    return tuples::component(members.as<Tuple>(), 0);
  }
  Arrangement::Place start;
  const Arrangement::Entry* entry = arrangement_of(set).next(start);
  return entry != nullptr ? entry->key : Value();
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
