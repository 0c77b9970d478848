#include "compat/set_order/ordered_sets.hpp"

#include "core/value/set_algebra.hpp"

namespace polysetl::compat::ordered_sets {
namespace {

/// Quicker than a member at a time, but fails if the tree might have grown or sunk on the way.
bool toggle_whole(Value& set, const Set& other) {
  const Tree tree = trees::of(set);
  const std::size_t size = set.as<Set>().size();
  Value result = set;
  sets::toggle(result, other);
  const std::size_t added = (Set::own(result).size() + other.size() - size) / 2;
  if (size + added > tree.capacity() || tree.is_sparse_with(size + added - other.size())) {
    return false;
  }
  Tree(tree.height()).mark(result);
  set = std::move(result);
  return true;
}

}  // namespace

Value make(Values members) {
  Value set = sets::make(members);
  if (members.size() > Tree().capacity()) {
    trees::settle(set,
                  Tree(trees::height_for_list_of(members.size())).cut_to_fit(set.as<Set>().size()));
  }
  return set;
}

void unite(Lister& lister, Value& set, const Value& other) {
  const auto& old = set.as<Set>();
  const auto& added = other.as<Set>();
  // The order in which members come matters only for ties. Ruling those out must cost no more than
  // the sort that it saves.
  constexpr std::size_t kChecksPerSortedMember = 8;
  const bool are_naturals = old.holds_only_naturals() && added.holds_only_naturals();
  if (!are_naturals && !Tree::marked_on(other).is_listed() &&
      (old.size() > kChecksPerSortedMember * added.size() || trees::may_tie(old, added))) {
    lister.list(other);
  }
  const auto update = trees::Update::adding_to(set);
  sets::unite(set, added);
  update.added();
}

void subtract(Value& set, const Value& other) {
  const auto update = trees::Update::removing_from(set);
  sets::subtract(set, other.as<Set>());
  update.removed();
  trees::unshare(set);
}

void toggle(Lister& lister, Value& set, const Value& other) {
  lister.list(other);
  if (!set.is_unshared() && toggle_whole(set, other.as<Set>())) {
    return;
  }
  trees::unshare(set, other.as<Set>().size());
  for (const Value& member : other.as<Set>()) {
    if (!erase(set, member)) {
      const auto update = trees::Update::adding_to(set);
      Set::add_new(set, member);
      update.added();
    }
  }
}

/// The members come in the order of the taller tree, into a tree as tall as the other.
Value intersect(const Value& left, const Value& right) {
  const int left_height = trees::of(left).height();
  const int right_height = trees::of(right).height();
  const auto& taller = (left_height >= right_height ? left : right).as<Set>();
  const auto& shorter = (left_height >= right_height ? right : left).as<Set>();
  const bool is_any_order_right = shorter.size() < taller.size() && !trees::may_tie(shorter);
  Value common =
      is_any_order_right ? sets::members_in(shorter, taller) : sets::members_in(taller, shorter);
  trees::fill_backwards(
      common, Tree(std::min(left_height, right_height)).cut_to_fit(common.as<Set>().size()));
  return common;
}

Value subsets(Lister& lister, const Value& set, std::optional<std::size_t> size) {
  lister.list(set);
  const auto& members = set.as<Set>();
  Value all = size ? sets::subsets_of_size(members, *size) : sets::powerset(members);
  // Without ties, growing backwards comes to the same as growing forwards, which needs no marks.
  if (lister.has_ties(members)) {
    for (const Value& subset : all.as<Set>()) {
      trees::grow_backwards(subset, Tree().per_leaf());
    }
  }
  constexpr std::size_t kMostAtHeightZero = 4;
  const std::size_t height = members.size() - std::min(members.size(), kMostAtHeightZero);
  trees::fill_backwards(all, Tree(static_cast<int>(std::min<std::size_t>(height, Tree::kTallest))));
  return all;
}

}  // namespace polysetl::compat::ordered_sets
