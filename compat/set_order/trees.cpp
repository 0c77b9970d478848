#include "compat/set_order/trees.hpp"

#include <cassert>
#include <vector>

#include "compat/set_order/weak_hash.hpp"
#include "core/value/set_algebra.hpp"

namespace polysetl::compat {
namespace {

/// Reverses the order of the ties among the first `count` members, as gaining a level does. The set
/// may lose its attachment.
void reverse_ties(Value& set, Tree tree, std::size_t count) {
  const auto& members = set.as<Set>();
  if (!trees::may_tie(members, tree)) {
    return;
  }
  std::vector<Value> reordered(members.begin(), members.end());
  std::ranges::reverse(std::span(reordered).first(count));
  set = sets::of_distinct(reordered);
  if (tree.is_by_key) {
    set.as<Set>().mark_as_function();
  }
}

/// Yields the taller tree, and does not record it.
Tree grow_from(Value& set, Tree tree, std::size_t old_size, std::size_t per_leaf) {
  std::size_t count = old_size;
  while ((count = std::max(count, per_leaf << tree.path_bits()) + 1) <= set.as<Set>().size()) {
    reverse_ties(set, tree, count);
    ++tree.height;
  }
  return tree;
}

}  // namespace

TreeState* TreeState::find(const Value& set) {
  SetAttachment* attachment = set.as<Set>().attachment();
  assert(attachment == nullptr || dynamic_cast<TreeState*>(attachment) != nullptr);
  return static_cast<TreeState*>(attachment);
}

TreeState& TreeState::of(const Value& set) {
  if (find(set) == nullptr) {
    set.as<Set>().attach(std::make_unique<TreeState>());
  }
  return *find(set);
}

Value& TreeState::copy(const Set& set, Copy which) {
  if (const std::pair now(set.size(), set.slots().size()); copied_at_ != now) {
    copies_ = {};
    copied_at_ = now;
  }
  return copies_[static_cast<std::size_t>(which)];
}

std::unique_ptr<SetAttachment> TreeState::for_copy() const {
  auto copy = std::make_unique<TreeState>();
  copy->tree = tree;
  copy->is_overfull = is_overfull;
  copy->index = index;
  return copy;
}

void TreeState::forget_positions() noexcept {
  index.clear();
  copies_ = {};
}

namespace trees {

Tree of(const Value& set) {
  TreeState* state = TreeState::find(set);
  if (state == nullptr) {
    return {};
  }
  if (state->tree.is_by_key && !set.as<Set>().is_known_function()) [[unlikely]] {
    // Code that the order does not watch has added a member, which may not be a pair.
    record(set, {});
    state->is_overfull = false;
  }
  return state->tree;
}

void record(const Value& set, Tree tree) {
  assert(tree.height >= 0);
  const bool is_overfull = set.as<Set>().size() > tree.capacity();
  if (tree == Tree() && !is_overfull && TreeState::find(set) == nullptr) {
    return;
  }
  TreeState& state = TreeState::of(set);
  if (state.tree != tree) {
    state.forget_positions();
    state.tree = tree;
  }
  state.is_overfull = is_overfull;
}

const Value& caught_up(const Value& set) {
  const Tree tree = of(set);
  if (set.as<Set>().size() <= tree.capacity()) [[likely]] {
    return set;
  }
  TreeState& state = TreeState::of(set);
  if (state.is_overfull) {
    return set;
  }
  Value& kept = state.copy(set.as<Set>(), TreeState::Copy::Grown);
  if (kept.is_undefined()) {
    Value grown = set;
    grow(grown, tree, 0);
    if (grown.is_same(set)) {
      return set;
    }
    kept = std::move(grown);
  }
  return kept;
}

void grow(Value& set, Tree tree, std::size_t old_size) {
  tree = grow_from(set, tree, old_size, tree.per_leaf());
  record(set, tree);
}

void shrink(const Value& set, Tree tree, std::size_t old_size) {
  for (std::size_t count = old_size; count-- > set.as<Set>().size();) {
    tree.height -= tree.is_sparse_with(count) ? 1 : 0;
  }
  record(set, tree);
}

void deepen(Value& set) {
  Tree tree = of(set);
  reverse_ties(set, tree, set.as<Set>().size());
  ++tree.height;
  record(set, tree);
}

void fill_backwards(Value& set, Tree tree) {
  reverse_ties(set, tree, set.as<Set>().size());
  record(set, tree);
}

void grow_backwards(Value& set, std::size_t per_leaf) {
  // Putting each first gives the mirror image of putting each last.
  const Tree tree = grow_from(set, {}, 0, per_leaf);
  fill_backwards(set, tree);
}

bool may_tie(const Set& set, Tree tree) {
  const auto are_all = [&](auto is_of_kind) {
    return std::ranges::all_of(
        set, [&](const Value& member) { return is_of_kind(tree.entry_of(member)); });
  };
  return set.size() > 1 && !are_all(WeakHash::is_unique) && !are_all(std::mem_fn(&Value::is_atom));
}

}  // namespace trees
}  // namespace polysetl::compat
