#include "core/value/set_algebra.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <vector>

#include "core/value/fault.hpp"

namespace polysetl::sets {
namespace {

/// A copy without holes or indexes.
Value copy_with_room(const Set& set, std::size_t extra) {
  Value copy = Set::make(set.size() + extra);
  Set& members = Set::own(copy);
  for (const Value& member : set) {
    members.append(member);
  }
  return copy;
}

template <class Keep>
Value filter(const Set& set, Keep keep) {
  Value result = Set::make(set.size());
  Set& kept = Set::own(result);
  for (const Value& member : set) {
    if (keep(member)) {
      kept.append(member);
    }
  }
  return trimmed(std::move(result), set.size());
}

/// The subsets themselves take far more memory than the set of them, so ask for it at the start.
Value make_set_of_subsets(std::size_t count) {
  require_heap_room(count * sizeof(Set));
  return Set::make(count);
}

}  // namespace

Value trimmed(Value set, std::size_t room) {
  return set.as<Set>().size() * 4 + 16 < room ? copy_with_room(set.as<Set>(), 0) : std::move(set);
}

Value make(Values members) {
  Value result = Set::make(members.size());
  for (const Value& member : members) {
    if (!member.is_undefined()) {
      Set::insert(result, member);
    }
  }
  return result;
}

Value of_distinct(Values members) {
  Value result = Set::make(members.size());
  Set& set = Set::own(result);
  for (const Value& member : members) {
    set.append(member);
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

void unite(Value& left, const Set& right) {
  if (left.is_unshared()) {
    for (const Value& member : right) {
      Set::insert(left, member);
    }
    return;
  }
  // The original answers the look-ups, so the copy needs no index until someone asks for one.
  const Value original = left;
  const auto& old = original.as<Set>();
  left = copy_with_room(old, right.size());
  Set& united = Set::own(left);
  for (const Value& member : right) {
    if (!old.contains(member)) {
      united.append(member);
    }
  }
}

void subtract(Value& left, const Set& right) {
  const auto& old = left.as<Set>();
  if (right.size() * (left.is_unshared() ? 1 : 4) > old.size()) {
    left = filter(old, [&](const Value& member) { return !right.contains(member); });
    return;
  }
  for (const Value& member : right) {
    Set::erase(left, member);
  }
}

void toggle(Value& left, const Set& right) {
  for (const Value& member : right) {
    if (!Set::erase(left, member)) {
      Set::add_new(left, member);
    }
  }
}

Value members_in(const Set& set, const Set& other) {
  return filter(set, [&](const Value& member) { return other.contains(member); });
}

Value intersection(const Set& left, const Set& right) {
  return left.size() <= right.size() ? members_in(left, right) : members_in(right, left);
}

bool is_subset(const Set& part, const Set& whole) {
  // A changed copy of a set still has most members in the same places.
  const Values twins = whole.places();
  return part.size() <= whole.size() && std::ranges::all_of(part, [&](const Value& member) {
           const auto position = static_cast<std::size_t>(&member - part.places().data());
           return (position < twins.size() && twins[position].is_same(member)) ||
                  whole.contains(member);
         });
}

std::size_t count_subsets(std::size_t members) {
  if (members >= std::bit_width(kMaxLength)) {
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
    for (const Value& smaller : subsets.places()) {
      Value subset = copy_with_room(smaller.as<Set>(), 1);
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
    for (const std::size_t index : chosen) {
      Set::add_new(subset, members[index]);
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
