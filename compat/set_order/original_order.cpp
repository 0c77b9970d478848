#include "compat/set_order/original_order.hpp"

#include "compat/set_order/original_maps.hpp"
#include "compat/set_order/original_sets.hpp"
#include "core/value/map.hpp"
#include "core/value/set_algebra.hpp"
#include "core/vm/loops.hpp"

namespace polysetl::compat {

using original_maps::Given;
using original_maps::is_by_key;

Walk OriginalOrder::walk(const Value& set) {
  const Value& members = trees::caught_up(set);
  const Tree tree = trees::of(members);
  const auto rank_of = [&](const Value& member) {
    return tree.rank_of(hash_(tree.entry_of(member)));
  };
  if (Value sorted = sort_if_few(members, rank_of, false); sorted.is_set()) {
    return {members, std::move(sorted)};
  }
  SortedIndex& index = TreeState::of(members).index;
  index.catch_up(members.as<Set>(), rank_of);
  return {members, index};
}

Value OriginalOrder::first(const Value& set) {
  return *walk(set).next();
}

void OriginalOrder::use_as_set(Value& set) {
  if (!is_by_key(set)) [[likely]] {
    set = trees::caught_up(set);
    return;
  }
  const Value pairs = in_order(set);
  set = Set::copy_of(pairs.as<Set>(), 0);
  trees::grow_backwards(set);
}

bool OriginalOrder::use_as_map(Value& set) {
  if (is_by_key(set)) [[likely]] {
    return true;
  }
  set = trees::caught_up(set);
  // A pair that lacks its image has no place in an image set, so such a map keeps its order.
  if (!maps::all_whole_pairs(set.as<Set>())) {
    return false;
  }
  const int height = set.as<Set>().empty() ? 0 : trees::of(set).height;
  // The pairs come in the set's order, which matters only for ties of keys or of images.
  if (!set.as<Set>().keys_differ() || trees::may_tie(set.as<Set>(), {.is_by_key = true})) {
    set = in_order(set);
  }
  original_maps::arrange(set, height);
  return true;
}

Value OriginalOrder::copy_by_key(const Value& set) {
  const auto make_copy = [&] {
    Value copy = set;
    return use_as_map(copy) ? copy : Value();
  };
  if (is_by_key(set) || set.as<Set>().size() <= kFewToSort) {
    return make_copy();
  }
  const auto kept = [&]() -> Value& {
    return TreeState::of(set).copy(set.as<Set>(), TreeState::Copy::ByKey);
  };
  if (kept().is_undefined()) {
    Value copy = make_copy();
    kept() = std::move(copy);
  }
  return kept();
}

Value OriginalOrder::start_loop(const Value& set, LoopItems items) {
  if (items == LoopItems::Members) {
    return RankedOrder::start_loop(set, items);
  }
  if (const Value map = copy_by_key(set); map.is_set()) {
    return RankedOrder::start_loop(map, items);
  }
  return items == LoopItems::Pairs ? RankedOrder::start_loop(set, items)
                                   : start_loop_by_insertion(in_order(set), items);
}

Value OriginalOrder::choose(Value& set) {
  use_as_set(set);
  return first(set);
}

Value OriginalOrder::images_of(const Value& map, const Value& key) {
  Value images = maps::images(map.as<Set>(), {&key, 1});
  if (images.as<Set>().empty()) {
    return empty_;
  }
  // The original keeps a lone image by itself, and makes a new set of it each time.
  return images.as<Set>().size() == 1 ? Set::copy_of(images.as<Set>(), 0) : std::move(images);
}

Value OriginalOrder::make_set(Values members, Origin origin) {
  if (origin == Origin::Display) {
    return members.empty() ? empty_ : original_sets::make(members);
  }
  constexpr std::size_t kMembersPerLeaf = 2;
  Value subset = sets::of_distinct(members);
  trees::grow_backwards(subset, kMembersPerLeaf);
  return subset;
}

void OriginalOrder::insert(Value& set, const Value& member) {
  if (is_by_key(set)) {
    original_maps::add(set, member.as<Tuple>()[0], member.as<Tuple>()[1], Given::Pair);
  } else {
    original_sets::insert(set, member);
  }
}

void OriginalOrder::erase(Value& set, const Value& member) {
  if (!is_by_key(set)) {
    original_sets::erase(set, member);
  } else if (is_whole_pair(member)) {
    original_maps::remove(set, member.as<Tuple>()[0], member.as<Tuple>()[1], Given::Pair);
  }
}

Value OriginalOrder::unary(Op op, Value& set) {
  switch (op) {
    case Op::Domain:
      return use_as_map(set) ? original_maps::domain(set) : Value::hole();
    case Op::Range: {
      if (!use_as_map(set)) {
        return Value::hole();
      }
      const Value pairs = in_order(set);
      return maps::range(pairs.as<Set>());
    }
    case Op::Powerset:
      return subsets(set, {});
    case Op::TakeAny: {
      // `from` leaves an empty set shared.
      use_as_set(set);
      Value member = set.as<Set>().empty() ? Value() : first(set);
      if (!member.is_undefined()) {
        original_sets::erase(set, member);
      }
      return member;
    }
    case Op::Arb:
      use_as_set(set);
      return Value::hole();
    default:
      return Value::hole();
  }
}

/// All of them if `size` is undefined.
Value OriginalOrder::subsets(Value& set, const Value& size) {
  use_as_set(set);
  const Value sorted = in_order(set);
  const auto& members = sorted.as<Set>();
  return original_sets::arrange_subsets(
      size.is_small() ? sets::subsets_of_size(members, size.as_small()) : sets::powerset(members),
      members.size());
}

Value OriginalOrder::binary(Op op, Value& left, Value& right, Reuse reuse) {
  if (op == Op::SubsetsOfSize) [[unlikely]] {
    Value& set = left.is_set() ? left : right;
    const Value& size = left.is_set() ? right : left;
    const bool is_sound = set.is_set() && size.is_small() && size.as_small() >= 0;
    return is_sound ? subsets(set, size) : Value::hole();
  }
  if (right.is_undefined() || is_membership(op) || !watches(op)) {
    return Value::hole();
  }
  switch (op) {
    case Op::With:
      if (!is_by_key(left) || !is_whole_pair(right)) {
        use_as_set(left);
      }
      return updated(left, reuse.left, [&](Value& set) { insert(set, right); });
    case Op::Without:
      if (!is_by_key(left)) {
        use_as_set(left);
      }
      return updated(left, reuse.left, [&](Value& set) { erase(set, right); });
    case Op::WithoutKey:
      if (!use_as_map(left)) {
        return Value::hole();
      }
      return updated(left, reuse.left, [&](Value& map) { original_maps::remove_key(map, right); });
    default:
      return right.is_set() ? combine(op, left, right, reuse) : Value::hole();
  }
}

Value OriginalOrder::combine(Op op, Value& left, Value& right, Reuse reuse) {
  use_as_set(left);
  use_as_set(right);
  if (op == Op::Multiply) {
    return original_sets::intersect(left, right);
  }
  if (op == Op::Subtract) {
    return updated(left, reuse.left, [&](Value& set) { original_sets::subtract(set, right); });
  }
  if (op != Op::Add && op != Op::Modulo && op != Op::Remainder) {
    return Value::hole();
  }
  // The original starts from the larger, unless the result replaces an unshared operand.
  const bool starts_from_right = !(reuse.replaces_left && left.is_unshared()) &&
                                 ((reuse.replaces_right && right.is_unshared()) ||
                                  right.as<Set>().size() > left.as<Set>().size());
  const Value other = in_order(starts_from_right ? left : right);
  const auto apply = [&](Value& set) {
    op == Op::Add ? original_sets::unite(set, other) : original_sets::toggle(set, other);
  };
  return starts_from_right ? updated(right, reuse.right, apply) : updated(left, reuse.left, apply);
}

Value OriginalOrder::key_for(Op part, Value& set, Values keys) {
  if (part == Op::Slice || keys.empty() || (is_flat(part) && keys.size() != 1) ||
      !use_as_map(set)) {
    return {};
  }
  return keys.size() > 1 ? tuples::make(keys) : keys[0];
}

Value OriginalOrder::get_part(Op part, Value& set, Values keys) {
  const Value key = key_for(part, set, keys);
  return key.is_undefined() || is_element(part) ? Value::hole() : images_of(set, key);
}

bool OriginalOrder::put_part(Op part, Value& set, Values keys, Value& value) {
  const Value key = key_for(part, set, keys);
  if (key.is_undefined()) {
    // The machine may change a member in place, and with it the member's hash.
    if (TreeState* state = TreeState::find(set)) {
      state->forget_positions();
    }
    return false;
  }
  if (is_element(part)) {
    original_maps::assign(set, key, std::move(value));
    return true;
  }
  if (!value.is_set()) {
    return false;
  }
  use_as_set(value);
  original_maps::assign_images(set, key, value);
  return true;
}

bool OriginalOrder::update_images(Op part, Value& set, Values keys, Op op, Value& operand) {
  const Value key = key_for(part, set, keys);
  const bool takes_set = op == Op::Add || op == Op::Subtract;
  if (key.is_undefined() ||
      (op != Op::TakeAny && (takes_set ? !operand.is_set() : operand.is_undefined()))) {
    return false;
  }
  if (takes_set) {
    combine_images(op, set, key, operand);
  } else if (op == Op::With) {
    original_maps::add(set, key, operand, Given::Image);
  } else if (op == Op::Without) {
    original_maps::remove(set, key, operand, Given::Image);
  } else if (maps::contains_key(set.as<Set>(), {&key, 1})) {
    operand = first(images_of(set, key));
    original_maps::remove(set, key, operand, Given::Image);
  } else {
    operand = {};
  }
  return true;
}

/// Does `map{key} +:= operand` or `map{key} -:= operand`.
void OriginalOrder::combine_images(Op op, Value& map, const Value& key, Value& operand) {
  use_as_set(operand);
  Value images = images_of(map, key);
  const std::size_t count = images.as<Set>().size();
  // With a larger operand, computing the whole image set costs no more than the operand's size.
  if (count <= 1 || operand.as<Set>().size() > count) {
    images = combine(op, images, operand, {.left = true});
    return original_maps::assign_images(map, key, images);
  }
  // Holding the image set would make the update copy it.
  images = {};
  if (op == Op::Add) {
    return original_maps::unite_images(map, key, in_order(operand));
  }
  for (const Value& image : operand.as<Set>()) {
    original_maps::remove(map, key, image, Given::Image);
  }
}

}  // namespace polysetl::compat
