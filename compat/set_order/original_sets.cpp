#include "compat/set_order/original_sets.hpp"

#include <vector>

#include "core/value/set_algebra.hpp"

namespace polysetl::compat::original_sets {
namespace {

/// Has `change` update the set, and then has `adjust` bring its tree up to date.
template <class Adjust, class Change>
void watch(Value& set, Adjust adjust, Change change) {
  const Tree tree = trees::of(set);
  const std::size_t old_size = set.as<Set>().size();
  change();
  unshare(set);
  adjust(set, tree, old_size);
}

}  // namespace

void unshare(Value& set) {
  // Owning a set that is unshared already would only make it forget its hash.
  if (!set.is_unshared()) {
    Set::own(set);
  }
}

Value make(Values members) {
  Value set = sets::make(members);
  if (members.size() > Tree().capacity()) {
    // The original sizes the tree for all that is listed, repeats included.
    const int height = static_cast<int>(std::bit_width(members.size() / 6 + 1) - 1) / 2;
    trees::record(set, Tree{height}.cut_to_fit(set.as<Set>().size()));
  }
  return set;
}

void insert(Value& set, const Value& member) {
  watch(set, trees::grow, [&] { Set::insert(set, member); });
}

void erase(Value& set, const Value& member) {
  watch(set, trees::shrink, [&] { Set::erase(set, member); });
}

void unite(Value& set, const Value& other) {
  watch(set, trees::grow, [&] { sets::unite(set, other.as<Set>()); });
}

void subtract(Value& set, const Value& other) {
  watch(set, trees::shrink, [&] { sets::subtract(set, other.as<Set>()); });
}

void toggle(Value& set, const Value& other) {
  unshare(set);
  for (const Value& member : other.as<Set>()) {
    set.as<Set>().contains(member) ? erase(set, member) : insert(set, member);
  }
}

/// The members come in the order of the taller tree, into a tree as tall as the other.
Value intersect(const Value& left, const Value& right) {
  const int left_height = trees::of(left).height;
  const int right_height = trees::of(right).height;
  const auto& taller = (left_height >= right_height ? left : right).as<Set>();
  const auto& shorter = (left_height >= right_height ? right : left).as<Set>();
  Value common;
  if (shorter.size() < taller.size()) {
    // Going by positions in the larger set spares a pass over all of it.
    std::vector<MemberPosition> positions;
    for (const Value& member : shorter) {
      if (const MemberPosition position = taller.find(member); position != kNowhere) {
        positions.push_back(position);
      }
    }
    std::ranges::sort(positions);
    common = Set::make(positions.size());
    for (const MemberPosition position : positions) {
      Set::add_new(common, taller.slots()[position]);
    }
  } else {
    common = sets::members_in(taller, shorter);
  }
  const Tree tree{std::min(left_height, right_height)};
  trees::fill_backwards(common, tree.cut_to_fit(common.as<Set>().size()));
  return common;
}

Value arrange_subsets(const Value& subsets, std::size_t size) {
  Value all = Set::make(subsets.as<Set>().size());
  for (Value subset : subsets.as<Set>()) {
    trees::grow_backwards(subset);
    Set::add_new(all, std::move(subset));
  }
  constexpr std::size_t kMostAtHeightZero = 4;
  const std::size_t height = size - std::min(size, kMostAtHeightZero);
  trees::fill_backwards(all, {static_cast<int>(std::min<std::size_t>(height, Tree::kTallest))});
  return all;
}

}  // namespace polysetl::compat::original_sets
