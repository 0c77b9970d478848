#include "compat/set_order/tree.hpp"

#include "compat/set_order/weak_hash.hpp"

namespace polysetl::compat::trees {
namespace {

/// Turns the ties among the first `count` members about, as a new level does.
void reverse_ties(const Value& set, Tree tree, std::size_t count) {
  if (may_tie(set.as<Set>(), tree)) {
    std::ranges::reverse(Set::places_to_permute(set).first(count));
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
  return set.size() > 1 && !are_of_a_kind_that_never_ties(tree, set);
}

bool may_tie(const Set& one, const Set& other) {
  return !are_of_a_kind_that_never_ties({}, one, other);
}

Tree grow(const Value& set, Tree tree, std::size_t old_size, std::size_t per_leaf) {
  for (std::size_t count = old_size;; ++tree.height) {
    count = std::max(count, per_leaf << tree.path_bits()) + 1;
    if (count > set.as<Set>().size()) {
      break;
    }
    reverse_ties(set, tree, count);
  }
  tree.is_listed = false;
  settle(set, tree);
  return marked(set);
}

void grow_for(const Value& set, std::size_t count) {
  Tree tree = of(set);
  if (count > tree.capacity()) {
    reverse_ties(set, tree, set.as<Set>().size());
    ++tree.height;
    tree.is_listed = false;
    settle(set, tree);
  }
}

void fill(const Value& set, int height, Tie tie) {
  Tree tree;
  tree.height = height;
  if (tie == Tie::First) {
    reverse_ties(set, tree, set.as<Set>().size());
  }
  settle(set, tree);
}

void grow_backwards(const Value& set, std::size_t per_leaf) {
  // Putting each first gives the mirror image of putting each last.
  fill(set, grow(set, {}, 0, per_leaf).height, Tie::First);
}

void cut_to_fit(const Value& set) {
  Tree tree = marked(set);
  while (tree.is_sparse_with(set.as<Set>().size())) {
    --tree.height;
  }
  settle(set, tree);
}

}  // namespace polysetl::compat::trees
