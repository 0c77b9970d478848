#include "compat/set_order/original_order.hpp"

#include "compat/set_order/keyed.hpp"
#include "compat/set_order/ordered_sets.hpp"

namespace polysetl::compat {

using ordered_maps::Shrinks;
using relations::Addition;

[[gnu::always_inline]] inline void OriginalOrder::use_as_set(Value& set) {
  if (Tree::marked_on(set).is_by_key()) [[unlikely]] {
    keyed::to_set(lister_, set);
  }
}

[[gnu::always_inline]] inline bool OriginalOrder::use_as_map(Value& set) {
  return Tree::marked_on(set).is_by_key() || keyed::from_set(lister_, set);
}

Value OriginalOrder::make_set(Values members) {
  return members.empty() ? empty_ : ordered_sets::make(members);
}

void OriginalOrder::insert(Value& set, Value member) {
  if (Tree::marked_on(set).is_by_key() && is_whole_pair(member)) {
    return keyed::add(set, member.as<Tuple>()[0], member.as<Tuple>()[1], Addition::OfPair);
  }
  use_as_set(set);
  ordered_sets::insert(set, std::move(member));
}

void OriginalOrder::erase(Value& set, const Value& member) {
  if (!Tree::marked_on(set).is_by_key()) {
    ordered_sets::erase(set, member);
  } else if (is_whole_pair(member)) {
    keyed::remove(set, member.as<Tuple>()[0], member.as<Tuple>()[1], Shrinks::No);
  }
}

Value OriginalOrder::take_any(Value& set) {
  use_as_set(set);
  return ordered_sets::take_first(lister_, set);
}

Value OriginalOrder::unary(Op op, Value& set) {
  switch (op) {
    case Op::Arb:
      use_as_set(set);
      return ordered_sets::first(lister_, set);
    case Op::Domain:
      return use_as_map(set) ? keyed::domain(set) : Value::hole();
    case Op::Range:
      return use_as_map(set) ? keyed::range(lister_, set) : Value::hole();
    case Op::Powerset:
      use_as_set(set);
      return ordered_sets::subsets(lister_, set, std::nullopt);
    default:
      return Value::hole();
  }
}

Value OriginalOrder::subsets_of_size(Value& set, const Value& count) {
  if (!set.is_set() || !count.is_small() || count.as_small() < 0) {
    return Value::hole();
  }
  use_as_set(set);
  return ordered_sets::subsets(lister_, set, count.as_small());
}

Value OriginalOrder::binary(Op op, Value& left, Value& right, Reuse reuse) {
  if (op == Op::SubsetsOfSize) [[unlikely]] {
    return left.is_set() ? subsets_of_size(left, right) : subsets_of_size(right, left);
  }
  if (right.is_undefined()) {
    return Value::hole();
  }
  switch (op) {
    case Op::With:
      if (!is_whole_pair(right)) {
        use_as_set(left);
      }
      return updated(left, reuse.left, [&](Value& set) { insert(set, right); });
    case Op::Without:
      return updated(left, reuse.left, [&](Value& set) { erase(set, right); });
    case Op::WithoutKey:
      return use_as_map(left)
                 ? updated(left, reuse.left, [&](Value& map) { keyed::remove_key(map, right); })
                 : Value::hole();
    case Op::Equal:
    case Op::NotEqual:
    case Op::In:
      return Value::hole();
    default:
      return right.is_set() ? combine(op, left, right, reuse) : Value::hole();
  }
}

[[gnu::always_inline]] inline Value OriginalOrder::combine(Op op, Value& left, Value& right,
                                                           Reuse reuse) {
  use_as_set(left);
  use_as_set(right);
  if (op == Op::Multiply) {
    return ordered_sets::intersect(left, right);
  }
  if (op == Op::Subtract) {
    return updated(left, reuse.left, [&](Value& set) { ordered_sets::subtract(set, right); });
  }
  if (op != Op::Add && op != Op::Modulo && op != Op::Remainder) {
    return Value::hole();
  }
  // The original starts from the larger, unless the result replaces an unshared operand.
  const bool starts_from_right = !(reuse.replaces_left && left.is_unshared()) &&
                                 ((reuse.replaces_right && right.is_unshared()) ||
                                  right.as<Set>().size() > left.as<Set>().size());
  const Value& other = starts_from_right ? left : right;
  const auto apply = [&](Value& set) {
    op == Op::Add ? ordered_sets::unite(lister_, set, other)
                  : ordered_sets::toggle(lister_, set, other);
  };
  return starts_from_right ? updated(right, reuse.right, apply) : updated(left, reuse.left, apply);
}

[[gnu::always_inline]] inline const Value* OriginalOrder::key_for(Op part, Value& map, Values keys,
                                                                  Value& packed) {
  if (part == Op::Slice || keys.empty() || (is_flat(part) && keys.size() != 1) ||
      !use_as_map(map)) {
    return nullptr;
  }
  if (keys.size() > 1) {
    packed = tuples::make(keys);
    return &packed;
  }
  return keys[0].is_undefined() ? nullptr : keys.data();
}

Value OriginalOrder::images_of(const Value& map, const Value& key) const {
  Value images = keyed::images(map, key);
  return images.is_set() ? std::move(images) : Value(empty_);
}

Value OriginalOrder::look_up(const Value& map, const Value& key) const {
  return Tree::marked_on(map).is_by_key() ? keyed::image(map, key) : Value::hole();
}

Value OriginalOrder::get_part(Op part, Value& map, Values keys, bool may_take) {
  Value packed;
  const Value* key = key_for(part, map, keys, packed);
  if (key == nullptr) {
    return Value::hole();
  }
  if (!is_element(part)) {
    return images_of(map, *key);
  }
  return may_take ? keyed::take_image(map, *key) : keyed::image(map, *key);
}

Value OriginalOrder::take(Value& map, const Value& key) {
  return use_as_map(map) ? keyed::take_image(map, key) : Value::hole();
}

bool OriginalOrder::assign(Value& map, const Value& key, const Value& image) {
  if (!use_as_map(map)) [[unlikely]] {
    return false;
  }
  keyed::assign_image(map, key, image);
  return true;
}

bool OriginalOrder::put_part(Op part, Value& map, Values keys, Value& value) {
  Value packed;
  const Value* key = key_for(part, map, keys, packed);
  if (key == nullptr || !(is_element(part) || value.is_set())) {
    return false;
  }
  if (is_element(part)) {
    keyed::assign_image(map, *key, std::move(value));
  } else {
    use_as_set(value);
    keyed::assign_images(map, *key, value);
  }
  return true;
}

SetOrder::ImageUpdate OriginalOrder::update_images(Op op, Value& map, Values keys, Value& operand) {
  Value packed;
  const Value* key = key_for(Op::Images, map, keys, packed);
  if (key == nullptr) {
    return Tree::marked_on(map).is_by_key() ? ImageUpdate::ByWholeSet : ImageUpdate::ByPairs;
  }
  const auto change = [&](const Value& image) {
    if (op == Op::With || op == Op::Add) {
      keyed::add(map, *key, image, Addition::ToImageSet);
    } else {
      keyed::remove(map, *key, image, Shrinks::Yes);
    }
  };
  if (op == Op::TakeAny) {
    operand = keyed::take_first_image(lister_, map, *key);
  } else if (op == Op::Add || op == Op::Subtract) {
    // A union that starts from a larger operand, or a difference with one, is as quick done whole.
    const std::size_t count = keyed::count_images(map, *key);
    if (!operand.is_set() || operand.as<Set>().empty() || operand.as<Set>().size() > count) {
      return ImageUpdate::ByWholeSet;
    }
    use_as_set(operand);
    if (op == Op::Add && count > 1) {
      relations::unite_images(lister_, map, *key, operand);
    } else {
      lister_.list(operand);
      std::ranges::for_each(operand.as<Set>(), change);
    }
  } else if (operand.is_undefined()) {
    return ImageUpdate::ByWholeSet;
  } else {
    change(operand);
  }
  return ImageUpdate::Done;
}

Value OriginalOrder::start_loop(Op each, const Value& source) {
  if (!source.is_set()) {
    return is_cursor(source) ? source : Value::hole();
  }
  if (each == Op::EachMember) {
    return loop_over(lister_, source, Items::Members);
  }
  Value loop = loop_by_key(source, each == Op::EachPair ? Items::Members : Items::ImageSets);
  if (loop.is_hole()) {
    // The core may loop over the places, which must then stay as they are.
    lister_.list(source);
  }
  return loop;
}

Value OriginalOrder::loop_by_key(const Value& set, Items items) {
  if (!set.is_set()) {
    return Value::hole();
  }
  const Value map = Tree::marked_on(set).is_by_key() ? set : keyed::twin_of(lister_, set);
  return map.is_set() ? loop_over(lister_, map, items) : Value::hole();
}

void OriginalOrder::arrange_looped_subset(const Value& subset) {
  constexpr std::size_t kMembersPerLeaf = 2;
  trees::grow_backwards(subset, kMembersPerLeaf);
}

Value OriginalOrder::arrange_for_printing(const Value& set) {
  if (relations::is_relation(set)) {
    return sets::to_tuple(relations::pairs_in_order(lister_, set).as<Set>());
  }
  lister_.list(set);
  return sets::to_tuple(set.as<Set>());
}

}  // namespace polysetl::compat
