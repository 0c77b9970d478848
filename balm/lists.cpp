#include "balm/lists.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "core/value/compare.hpp"

namespace polysetl::cdc {
namespace {

/// Groups of blocks that are so far taken to be equal.
class Equivalence {
 public:
  /// Yields false if they were in one group already.
  bool merge(const Object* left, const Object* right) {
    left = root_of(left);
    right = root_of(right);
    if (left != right) {
      parents_[left] = right;
    }
    return left != right;
  }

 private:
  const Object* root_of(const Object* block) {
    const Object* root = block;
    for (auto found = parents_.find(root); found != parents_.end(); found = parents_.find(root)) {
      root = found->second;
    }
    while (block != root) {
      block = std::exchange(parents_[block], root);
    }
    return root;
  }

  std::unordered_map<const Object*, const Object*> parents_;
};

}  // namespace

Value cons(CycleCollector& collector, Value head, Value tail) {
  Value pair = collector.make_cells(kPair, 2);
  head_of(pair) = std::move(head);
  tail_of(pair) = std::move(tail);
  return pair;
}

Value make_list(CycleCollector& collector, Values items, Value tail) {
  std::for_each(items.rbegin(), items.rend(),
                [&](const Value& item) { tail = cons(collector, item, std::move(tail)); });
  return tail;
}

Value make_vector(CycleCollector& collector, Values items) {
  Value vector = collector.make_cells(kVector, items.size());
  std::ranges::copy(items, Cells::of(vector).begin());
  return vector;
}

std::optional<std::vector<Value>> items_of_list(const Value& list) {
  std::vector<Value> items;
  // In a circle, the walk comes back to a mark that is moved up at each power of two.
  const Object* mark = nullptr;
  const Value* rest = &list;
  for (; is_cons(*rest) && rest->object() != mark; rest = &tail_of(*rest)) {
    items.push_back(head_of(*rest));
    mark = std::has_single_bit(items.size()) ? rest->object() : mark;
  }
  return rest->is_false() ? std::optional(std::move(items)) : std::nullopt;
}

bool equal_structures(const Value& left, const Value& right) {
  // Small structures are done before a cycle is worth watching for.
  constexpr std::size_t kUnwatchedSteps = 1000;
  Equivalence assumed;
  std::vector<std::pair<const Value*, const Value*>> pending = {{&left, &right}};
  for (std::size_t steps = 0; !pending.empty(); ++steps) {
    const auto [one, other] = pending.back();
    pending.pop_back();
    if (!is_structure(*one) || !is_structure(*other) || one->is_same(*other)) {
      if (!equal(*one, *other)) {
        return false;
      }
      continue;
    }
    const Values ones = Cells::of(*one);
    const Values others = Cells::of(*other);
    if (is_cons(*one) != is_cons(*other) || ones.size() != others.size()) {
      return false;
    }
    if (steps < kUnwatchedSteps || assumed.merge(one->object(), other->object())) {
      for (std::size_t index = ones.size(); index-- > 0;) {
        pending.emplace_back(&ones[index], &others[index]);
      }
    }
  }
  return true;
}

Value copy_structure(CycleCollector& collector, const Value& value,
                     const std::function<bool(Value&)>& is_copied) {
  std::unordered_map<const Object*, Value> copies;
  Value result = value;
  std::vector<Value*> pending = {&result};
  while (!pending.empty()) {
    Value& slot = *pending.back();
    pending.pop_back();
    if (!is_copied(slot)) {
      continue;
    }
    const auto [copy, is_new] = copies.try_emplace(slot.object());
    if (is_new) {
      copy->second = collector.make_cells(slot.as<Cells>().kind(), Cells::of(slot).size());
      std::ranges::copy(Cells::of(slot), Cells::of(copy->second).begin());
      for (Value& part : Cells::of(copy->second)) {
        pending.push_back(&part);
      }
    }
    slot = copy->second;
  }
  return result;
}

const Value& Identifiers::named(std::string_view name) {
  auto found = table_.find(name);
  if (found == table_.end()) {
    // The table and the identifier each keep a copy of the name.
    constexpr std::size_t kBytesOfEntry = 80;
    const std::size_t bytes = 2 * name.size() + kBytesOfEntry;
    charge_heap(bytes);
    charged_ += bytes;
    found = table_.emplace(name, make_extension<Identifier>(std::string(name))).first;
  }
  return found->second;
}

const Value& Identifiers::generate() {
  std::string name;
  do {
    name = fmt::format("G{:04}", ++generated_);
  } while (table_.contains(name));
  return named(name);
}

}  // namespace polysetl::cdc
