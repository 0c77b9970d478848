#include "compat/set_order/trees.hpp"

#include "compat/set_order/weak_hash.hpp"

namespace polysetl::compat::trees {
namespace {

/// Turns the ties among the first `count` members about, as a new level does.
void reverse_ties(const Value& set, Tree tree, std::size_t count) {
  if (may_tie(set.as<Set>(), tree)) {
    Set::reverse(set, count);
  }
}

template <class... Sets>
bool are_of_a_kind_that_never_ties(Tree tree, const Sets&... sets) {
  const auto are_all = [&](auto is_of_kind) {
    const auto has_kind = [&](const Value& member) { return is_of_kind(tree.entry_of(member)); };
    return (std::ranges::all_of(sets, has_kind) && ...);
  };
  return are_all([](const Value& entry) { return WeakHash::is_unique(entry); }) ||
         are_all([](const Value& entry) { return entry.is_atom(); });
}

}  // namespace

bool may_tie(const Set& set, Tree tree) {
  return set.size() > 1 && !set.holds_only_naturals() && !are_of_a_kind_that_never_ties(tree, set);
}

bool may_tie(const Set& one, const Set& other) {
  return !are_of_a_kind_that_never_ties(Tree(), one, other);
}

Tree grow(const Value& set, Tree tree, std::size_t old_size, std::size_t per_leaf) {
  std::size_t count = old_size;
  while ((count = std::max(count, per_leaf << tree.path_bits()) + 1) <= set.as<Set>().size()) {
    reverse_ties(set, tree, count);
    tree = tree.with_height(tree.height() + 1);
  }
  settle(set, tree);
  return Tree::marked_on(set);
}

void grow_for(const Value& set, std::size_t count) {
  if (const Tree tree = of(set); count > tree.capacity()) {
    reverse_ties(set, tree, set.as<Set>().size());
    settle(set, tree.with_height(tree.height() + 1));
  }
}

void shrink(const Value& set, Tree tree, std::size_t removals) {
  Tree lower = tree;
  for (; removals > 0; --removals) {
    if (lower.is_sparse_with(set.as<Set>().size() + removals - 1)) {
      lower = lower.with_height(lower.height() - 1);
    }
  }
  const bool is_listed = tree.is_listed() && lower.path_bits() == tree.path_bits();
  settle(set, is_listed ? lower.listed() : lower);
}

void fill_backwards(const Value& set, Tree tree) {
  if (!set.as<Set>().holds_only_naturals()) {
    Set::reverse(set, set.as<Set>().size());
  }
  settle(set, tree);
}

void grow_backwards(const Value& set, std::size_t per_leaf) {
  // Putting each first gives the mirror image of putting each last.
  const bool has_grown = set.as<Set>().size() > per_leaf << Tree().path_bits();
  fill_backwards(set, has_grown ? grow(set, Tree(), 0, per_leaf) : Tree());
}

}  // namespace polysetl::compat::trees
