#include <array>

#include "compat/set_order/arranger.hpp"

// Works out the order of a set from its note.
namespace polysetl::compat {
namespace {

/// Sorting so many members takes less time than making an arrangement of them.
constexpr std::size_t kMostToSort = 24;

/// If so, its order is that of its hashes, and among equal ones that of insertion.
bool is_quick_to_sort(const Value& set) {
  return is_small_without_note(set) ||
         (set.as<Set>().size() <= kMostToSort && set.as<Set>().has_note() && !has_arrangement(set));
}

}  // namespace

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
    arrange_by_growth(set, members.places(), Arrangement::Tie::Last);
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
    arrange_relation(arrangement_in(note), set, members_of(set).as<Tuple>().items());
    members.note() = std::move(note);
  }
  return arrangement_in(members.note());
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

Value Arranger::first_member(const Value& set) {
  if (is_quick_to_sort(set)) {
    const Value members = members_of(set);
    return tuples::component(members.as<Tuple>(), 0);
  }
  Arrangement::Place start;
  const Arrangement::Entry* entry = arrangement_of(set).next(start);
  return entry != nullptr ? entry->key : Value();
}

}  // namespace polysetl::compat
