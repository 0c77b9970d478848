#include "compat/set_order/ranked_order.hpp"

#include <cassert>
#include <optional>

#include "core/value/compare.hpp"
#include "core/value/generator.hpp"
#include "core/value/map.hpp"
#include "core/value/set_algebra.hpp"
#include "core/value/stack_room.hpp"

namespace polysetl::compat {
namespace {

Value loop_over_relation(RankedOrder& order, const Value& set) {
  return make_generator([&order, set, entries = order.walk(set.as<Set>().relation().directory()),
                         key = Value(), images = std::optional<Walk>()]() mutable {
    const Value* image = images ? images->next() : nullptr;
    if (image == nullptr) {
      const Value* entry = entries.next();
      if (entry == nullptr) {
        return Value::hole();
      }
      key = key_of(*entry);
      images = order.walk(*set.as<Set>().relation().images(key));
      image = images->next();
    }
    return tuples::pair(key, *image);
  });
}

/// A set with slots that has one pair for each of the map's keys.
Value one_pair_for_each_key(const Value& map) {
  const auto& pairs = map.as<Set>();
  if (pairs.is_relation()) {
    return pairs.relation().directory();
  }
  if (pairs.keys_differ()) {
    return map;
  }
  const Value keys = maps::domain(pairs);
  Value entries = Set::make(keys.as<Set>().size());
  for (const Value& key : keys.as<Set>()) {
    Set::add_new_key(entries, tuples::pair(key, Value::boolean(true)));
  }
  return entries;
}

/// Yields a map's keys, perhaps each with its image set.
Value loop_over_keys(RankedOrder& order, const Value& map, LoopItems items) {
  return make_generator(
      [&order, map, items, entries = order.walk(one_pair_for_each_key(map))]() mutable -> Value {
        const Value* entry = entries.next();
        if (entry == nullptr) {
          return Value::hole();
        }
        const Value& key = key_of(*entry);
        return items == LoopItems::Keys ? key : tuples::pair(key, order.images_of(map, key));
      });
}

/// All that a `ComparingOrder` remembers about a set.
struct IndexAttachment final : SetAttachment {
  explicit IndexAttachment(SortedIndex index) : index(std::move(index)) {}

  [[nodiscard]] std::unique_ptr<SetAttachment> for_copy() const override {
    return std::make_unique<IndexAttachment>(index);
  }
  void forget_positions() noexcept override { index.clear(); }

  SortedIndex index;
};

}  // namespace

Value RankedOrder::images_of(const Value& map, const Value& key) {
  return maps::images(map.as<Set>(), {&key, 1});
}

Value RankedOrder::start_loop(const Value& set, LoopItems items) {
  if (items == LoopItems::Keys || items == LoopItems::ImageSets) {
    return loop_over_keys(*this, set, items);
  }
  if (set.as<Set>().is_relation()) {
    return loop_over_relation(*this, set);
  }
  Walk members = walk(set);
  // The machine's own loop is quicker than a generator. But a history can tell whether a set is
  // shared, so under one the loop must go on holding the set itself.
  if (members.sorted().is_same(set) || (members.sorted().is_set() && history() == nullptr)) {
    return members.sorted();
  }
  return make_generator([members = std::move(members)]() mutable -> Value {
    const Value* member = members.next();
    return member != nullptr ? *member : Value::hole();
  });
}

Value RankedOrder::choose(Value& set) {
  if (!set.as<Set>().is_relation()) {
    return first(set);
  }
  const Relation& relation = set.as<Set>().relation();
  const Value entry = first(relation.directory());
  return tuples::pair(key_of(entry), first(*relation.images(key_of(entry))));
}

Value RankedOrder::in_order(const Value& set) {
  Value loop = RankedOrder::start_loop(set, LoopItems::Members);
  if (loop.is_set()) {
    return loop;
  }
  Value members = Set::make(set.as<Set>().size());
  auto* generator = static_cast<Extension*>(loop.object());
  for (Value member; !(member = *generator->step()).is_hole();) {
    Set::add_new(members, std::move(member));
  }
  assert(members.as<Set>().size() == set.as<Set>().size() && "an index is out of date");
  return members;
}

Value RankedOrder::arrange_for_printing(const Value& set) {
  const Value members = in_order(set);
  return sets::to_tuple(members.as<Set>());
}

int ComparingOrder::compare_members(const Value& left, const Value& right) const {
  if (left.is_same(right)) {
    return 0;
  }
  if (const int order = three_way(rank_of(left), rank_of(right)); order != 0) {
    return order;
  }
  return with_stack_room([&] { return break_tie(left, right); });
}

int ComparingOrder::compare_tuples(const Tuple& left, const Tuple& right) const {
  for (std::size_t index = 0; index < left.size() && index < right.size(); ++index) {
    if (const int order = compare_members(left[index], right[index]); order != 0) {
      return order;
    }
  }
  return three_way(left.size(), right.size());
}

SortedIndex& ComparingOrder::index_of(const Set& set) const {
  if (set.attachment() == nullptr) {
    set.attach(std::make_unique<IndexAttachment>(SortedIndex(this)));
  }
  assert(dynamic_cast<IndexAttachment*>(set.attachment()) != nullptr);
  SortedIndex& index = static_cast<IndexAttachment*>(set.attachment())->index;
  index.catch_up(set, [this](const Value& member) { return rank_of(member); });
  return index;
}

Walk ComparingOrder::walk_by_comparing(const Value& set) const {
  if (set.as<Set>().attachment() == nullptr) {
    const auto rank = [this](const Value& member) { return rank_of(member); };
    if (Value sorted = sort_if_few(set, rank, true); sorted.is_set()) {
      return {set, std::move(sorted)};
    }
  }
  return {set, index_of(set.as<Set>())};
}

Value ComparingOrder::first(const Value& set) {
  const auto& members = set.as<Set>();
  if (members.size() <= kFewToSort) {
    return *std::ranges::min_element(members, [this](const Value& left, const Value& right) {
      return compare_members(left, right) < 0;
    });
  }
  return index_of(members).first(members);
}

}  // namespace polysetl::compat
