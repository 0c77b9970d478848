#include "core/value/set_algebra.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "core/value/fault.hpp"
#include "core/value/set_filler.hpp"
#include "core/value/set_searcher.hpp"
#include "core/value/set_words.hpp"

namespace polysetl::sets {
namespace {

/// This many values are best compared one by one.
constexpr std::size_t kFew = 6;

/// Appends the members of `set` that are in `other`, or that are not, from the slot `from` on.
/// `result` must have room.
template <bool kIfInOther>
void append_selected(Value& result, const Set& set, const Set& other, MemberPosition from = 0) {
  with_searcher(other, set.size(), [&](auto&& searcher) {
    SetFiller(result).add_from<kIfInOther>(set, searcher, from);
  });
}

/// How many members of `set` are not in `other`, if their bitmaps can tell.
[[gnu::always_inline]] inline std::optional<std::size_t> count_missing(const Set& set,
                                                                       const Set& other) {
  // A set that nothing else holds is probably about to go, so a bitmap would not repay its making.
  if (set.references == 1 || other.bitmap() == nullptr || set.bitmap() == nullptr) {
    return std::nullopt;
  }
  return set.bitmap()->count_missing_from(*other.bitmap());
}

/// Bounds on the members that one set has and another lacks.
struct Missing {
  std::size_t most;
  /// None is in an earlier slot.
  MemberPosition from;
};

/// The bounds are exact where both sets have bitmaps. On the way to a fixed point, few members are
/// missing and those are the latest, so this saves going through the rest.
[[gnu::always_inline]] inline Missing bound_missing(const Set& set, const Set& other) {
  const std::optional<std::size_t> count = count_missing(set, other);
  if (!count) {
    return {set.size(), 0};
  }
  const MemberBitmap& others = *other.bitmap();
  const Values slots = set.slots();
  auto from = static_cast<MemberPosition>(slots.size());
  for (std::size_t left = *count; left > 0;) {
    const Value& member = slots[--from];
    left -= static_cast<int>(!member.is_hole() && !others.contains(member));
  }
  return {*count, from};
}

template <class Searcher>
[[gnu::always_inline]] inline bool has_all(Searcher& searcher, Values slots) {
  for (const Value& member : slots) {
    if (!member.is_hole() && !searcher.contains(member)) {
      return false;
    }
  }
  return true;
}

/// Most subset tests are settled cheaply: the members are in the same order, or one of the first is
/// missing. This yields false if it finds one missing, and drops the `slots` that it has checked.
bool check_first_members(Values& slots, const Set& whole) {
  const Values others = whole.slots().subspan(whole.first());
  const auto alike = std::ranges::mismatch(slots, others, &Value::is_same).in1 - slots.begin();
  const Values sample = slots.subspan(alike, std::min(kFew, slots.size() - alike));
  slots = slots.subspan(alike + sample.size());
  return has_all(whole, sample);
}

/// Goes a key at a time, since two versions of a relation share most of their image sets.
bool is_subrelation(const Relation& part, const Set& whole) {
  if (!whole.is_relation()) {
    for (Relation::Reader reader(part); reader.advance();) {
      if (!whole.contains(tuples::pair(reader.key(), reader.image()))) {
        return false;
      }
    }
    return true;
  }
  return std::ranges::all_of(part.directory().as<Set>(), [&](const Value& entry) {
    const Value& key = entry.as<Tuple>()[0];
    const Value& images = *part.images(key);
    const Value* others = whole.relation().images(key);
    return others != nullptr &&
           (images.is_same(*others) || is_subset(images.as<Set>(), others->as<Set>()));
  });
}

/// How many members of `left` a difference can pass on to a new set, in the time that it takes to
/// erase one instead.
std::size_t cost_of_erasing(const Value& left, const Set& right) {
  if (!left.as<Set>().may_hold_objects() && right.bitmap() != nullptr) {
    return 16;
  }
  return left.is_unshared() ? 1 : 4;
}

/// The subsets themselves take far more memory than the set of them, so ask for it at the start.
Value make_set_of_subsets(std::size_t count) {
  require_heap_room(count * sizeof(Set));
  return Set::make(count);
}

[[gnu::noinline]] Value make_from_many(Values members) {
  // If the keys differ, so do the pairs, and a map has more use for an index by key than by member.
  if (std::ranges::all_of(members, is_whole_pair)) {
    if (Value map = of_distinct(members); map.as<Set>().keys_differ()) {
      map.as<Set>().mark_as_function();
      return map;
    }
  }
  Value result = Set::make(members.size());
  Set::insert_all(result, members);
  return result;
}

}  // namespace

Value trimmed(Value set, std::size_t room) {
  return set.as<Set>().size() * 4 + 16 < room ? Set::copy_of(set.as<Set>(), 0) : std::move(set);
}

Value make(Values members) {
  if (members.size() > kFew) {
    return make_from_many(members);
  }
  Value result = Set::make(members.size());
  for (SetFiller filler(result); const Value& member : members) {
    const Value* same = members.data();
    while (same != &member && !tuples::quick_equal(*same, member)) {
      ++same;
    }
    if (same == &member && !member.is_undefined()) {
      filler.add(member);
    }
  }
  return result;
}

Value of_distinct(Values members) {
  Value result = Set::make(members.size());
  for (SetFiller filler(result); const Value& member : members) {
    filler.add(member);
  }
  return result;
}

Value to_tuple(const Set& set) {
  Value members = Tuple::reserve(set.size());
  for (const Value& member : set) {
    tuples::push(members, member);
  }
  return members;
}

Value difference(const Set& set, const Set& other) {
  const Missing missing = bound_missing(set, other);
  Value rest = Set::make(missing.most);
  append_selected<false>(rest, set, other, missing.from);
  return trimmed(std::move(rest), missing.most);
}

void unite_disjoint(Value& left, const Set& right) {
  if (!right.empty()) {
    Set::own(left, right.size());
    for (SetFiller filler(left); const Value& member : right) {
      filler.add(member);
    }
  }
}

void unite(Value& left, const Set& right) {
  const auto& old = left.as<Set>();
  if (old.is_relation()) {
    for (const Value& member : right) {
      Set::insert(left, member);
    }
  } else if (old.empty()) {
    left = Set::copy_of(right, 0);
  } else if (!left.is_unshared()) {
    // The original answers the look-ups, so the copy needs no index until someone asks for one.
    const Missing missing = bound_missing(right, old);
    if (missing.most > 0) {
      Value united = Set::copy_of(old, missing.most);
      append_selected<false>(united, right, old, missing.from);
      left = std::move(united);
    }
  } else if (right.size() > kFew && !old.may_hold_objects()) {
    const Value missing = difference(right, old);
    unite_disjoint(left, missing.as<Set>());
  } else {
    Set::insert_all(left, right);
  }
}

void subtract(Value& left, const Set& right) {
  const auto& old = left.as<Set>();
  if (right.size() * cost_of_erasing(left, right) <= old.size()) {
    for (const Value& member : right) {
      Set::erase(left, member);
    }
    return;
  }
  // A set that loses nothing can stay shared, and keep its hash.
  const auto is_in_old = [&](const Value& member) { return old.contains(member); };
  if (right.size() > kFew || std::ranges::any_of(right, is_in_old)) {
    left = difference(old, right);
  }
}

void toggle(Value& left, const Set& right) {
  if (const auto& old = left.as<Set>(); !left.is_unshared() && right.size() * 4 > old.size()) {
    const std::size_t room = old.size() + right.size();
    Value either = Set::make(room);
    append_selected<false>(either, old, right);
    append_selected<false>(either, right, old);
    left = trimmed(std::move(either), room);
    return;
  }
  for (const Value& member : right) {
    if (!Set::erase(left, member)) {
      Set::insert(left, member);
    }
  }
}

Value members_in(const Set& set, const Set& other) {
  Value common = Set::make(set.size());
  append_selected<true>(common, set, other);
  return trimmed(std::move(common), set.size());
}

Value intersection(const Set& left, const Set& right) {
  return left.size() <= right.size() ? members_in(left, right) : members_in(right, left);
}

bool is_subset(const Set& part, const Set& whole) {
  if (part.size() > whole.size()) {
    return false;
  }
  if (part.is_relation()) {
    return is_subrelation(part.relation(), whole);
  }
  Values rest = part.slots().subspan(part.first());
  if (rest.size() > kFew && !whole.is_relation()) {
    if (!check_first_members(rest, whole)) {
      return false;
    }
    if (const std::optional<std::size_t> count = rest.empty() ? 0 : count_missing(part, whole)) {
      return *count == 0;
    }
  }
  return with_searcher(whole, rest.size(),
                       [&](auto&& searcher) { return has_all(searcher, rest); });
}

std::size_t count_subsets(std::size_t members) {
  if (std::cmp_greater_equal(members, std::bit_width(kMaxLength))) {
    fail_too_long();
  }
  return std::size_t{1} << members;
}

std::size_t count_subsets(std::size_t members, std::size_t size) {
  if (size > members) {
    return 0;
  }
  std::size_t count = 1;
  for (std::size_t chosen = 0; chosen < std::min(size, members - size); ++chosen) {
    count = count * (members - chosen) / (chosen + 1);
    if (count > kMaxLength) {
      fail_too_long();
    }
  }
  return count;
}

Value powerset(const Set& set) {
  const std::size_t count = count_subsets(set.size());
  Value result = make_set_of_subsets(count);
  Set& subsets = Set::own(result);
  subsets.append(Set::make());
  // Each member doubles the subsets so far.
  for (const Value& member : set) {
    for (const Value& smaller : subsets.slots()) {
      Value subset = Set::copy_of(smaller.as<Set>(), 1);
      Set::own(subset).append(member);
      subsets.append(std::move(subset));
    }
  }
  return result;
}

Value subsets_of_size(const Set& set, std::size_t size) {
  std::size_t count = count_subsets(set.size(), size);
  Value result = make_set_of_subsets(count);
  const std::vector<Value> members(set.begin(), set.end());
  std::vector<std::size_t> chosen(std::min(size, members.size()));
  std::iota(chosen.begin(), chosen.end(), 0);
  for (; count > 0; --count) {
    Value subset = Set::make(size);
    for (SetFiller filler(subset); const std::size_t index : chosen) {
      filler.add(members[index]);
    }
    Set::add_new(result, std::move(subset));

    // Advance the last choice that can still move, and pack the later ones behind it.
    std::size_t movable = size;
    while (movable > 0 && chosen[movable - 1] == members.size() - size + movable - 1) {
      --movable;
    }
    if (movable > 0) {
      const std::span<std::size_t> tail = std::span(chosen).subspan(movable - 1);
      std::iota(tail.begin(), tail.end(), tail.front() + 1);
    }
  }
  return result;
}

}  // namespace polysetl::sets
