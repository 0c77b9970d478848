#include "core/value/stack_room.hpp"
#include "core/value/tuple.hpp"
#include "core/vm/operators.hpp"
#include "core/vm/parts.hpp"
#include "support/evaluator/activation.hpp"

// A place is changed by copying its variable, changing the copy, and assigning that. So no other
// code ever sees a value that is half changed, and a failure changes nothing.
namespace polysetl::testing {

/// The keys are evaluated from the variable inwards, except that a lone key which is read last
/// waits for all the others. The variable is not read yet.
Activation::Place Activation::evaluate_place(const Node& node) {
  Place place{&node};
  for (; !place.root->is(Kind::Variable); place.root = &place.root->whole()) {
    place.steps.insert(place.steps.begin(), {place.root, {}});
  }
  std::vector<Place::Step*> waiting;
  for (Place::Step& step : place.steps) {
    if (const ir::Exprs keys = step.node->keys(); keys.size() == 1 && is_read_last(*keys.front())) {
      waiting.push_back(&step);
    } else {
      step.keys = evaluate_list(keys);
    }
  }
  for (Place::Step* step : waiting) {
    step->keys = evaluate_list(step->node->keys());
  }
  return place;
}

Value Activation::read(const Place& place) {
  Value value = variable(place.root->variable());
  for (const auto& [part, keys] : place.steps) {
    Value whole = value;
    const Value before = std::exchange(value, get(*part, whole, keys));
    write_back(part->whole(), before, whole);
  }
  return value;
}

/// Gets each part on the way in, calls `change` for the last, and puts each back on the way out.
void Activation::modify(const Place& place, const std::function<void(Value&)>& change) {
  std::vector<Value> values = {variable(place.root->variable())};
  for (const auto& [part, keys] : place.steps) {
    Value value = get(*part, values.back(), keys);
    values.push_back(std::move(value));
  }
  change(values.back());
  for (std::size_t index = place.steps.size(); index-- > 0;) {
    put(place.steps[index], values[index], std::move(values[index + 1]));
  }
  variable(place.root->variable()) = std::move(values[0]);
}

void Activation::put(Place::Step step, Value& whole, Value value) {
  const Node& part = *step.node;
  if (part.is(Kind::Member)) {
    member_slot(at(part), whole, part.site()) = std::move(value);
  } else {
    put_part(at(part, put_of(part.op)), part.op, whole, step.keys, std::move(value));
  }
}

void Activation::store(const Place& place, Value value) {
  if (place.steps.empty()) {
    variable(place.root->variable()) = std::move(value);
  } else {
    modify(place.outer(), [&](Value& whole) { put(place.steps.back(), whole, std::move(value)); });
  }
}

/// A tuple of targets is assigned from left to right, and each evaluates its keys in its turn.
void Activation::assign(const Node& target, Value value) {
  if (target.is(Kind::Skip)) {
    return;
  }
  if (!target.is(Kind::Tuple)) {
    return store(evaluate_place(target), std::move(value));
  }
  for (std::size_t index = 0; index < target.children.size(); ++index) {
    const Node& component = *target.children[index];
    if (!component.is(Kind::Skip)) {
      const Value tuple =
          value.is_tuple() ? value : ask_dialect(at(target, Op::Unpack), Op::Unpack, {value});
      with_stack_room([&] { assign(component, tuples::component(tuple.as<Tuple>(), index)); });
    }
  }
}

/// The value comes first, and the keys of the target after it.
Value Activation::evaluate_assign(const Node& assignment) {
  const Node& target = assignment.target();
  const Node& source = assignment.value();
  const bool is_binary = source.is(Kind::Primitive) && source.children.size() == 2;
  if (is_binary && is_image_update(target, source.op) && is_same_place(target, source.left())) {
    std::vector<Value> operands = evaluate_list(source.children);
    return finish_update(assignment, evaluate_place(target), std::move(operands));
  }
  Value value = is_binary ? apply_operator(source, evaluate_list(source.children), &target)
                          : evaluate(source);
  assign(target, value);
  return value;
}

/// The keys are evaluated once, at the start. The place and the operand then follow as the two
/// operands of a primitive do.
Value Activation::evaluate_update(const Node& update) {
  const Place place = evaluate_place(update.target());
  std::vector<Value> operands(2);
  if (!is_read_last(update.target())) {
    operands[0] = read(place);
  }
  operands[1] = evaluate(update.operand());
  if (is_read_last(update.target())) {
    operands[0] = read(place);
  }
  return finish_update(update, place, std::move(operands));
}

/// Applies the operator of `node`, an Update or an Assign, and stores the result.
///
/// If the place is an image set that still equals the left operand, it is enough to add or remove
/// the pairs that differ, which shows in the order of the map. A statement whose operand has no
/// effects must do that. Anything else may assign the whole set instead.
Value Activation::finish_update(const Node& node, const Place& place, std::vector<Value> operands) {
  const Node& target = node.target();
  const Node& operation = node.is(Kind::Update) ? node : node.value();
  const bool takes_a_set = operation.op != Op::With && operation.op != Op::Without;
  const bool is_open = &node != statement_ || operation.children.back()->has_effects;
  if (is_image_update(target, operation.op) && !(is_open && evaluator_.chooses_whole_set(node)) &&
      (!takes_a_set || operands[1].is_set()) && read(place.outer()).is_set() &&
      equal(read(place), operands[0])) {
    update_images_of(place, operation.op, operands[1]);
    return read(place);
  }
  Value value = apply_operator(operation, std::move(operands), &target);
  store(place, value);
  return value;
}

/// Yields what an extraction removes.
Value Activation::update_images_of(const Place& place, Op op, Value operand) {
  Place::Step last = place.steps.back();
  modify(place.outer(), [&](Value& map) {
    update_images(at(*last.node, last.node->op), last.node->op, map, last.keys, op, operand);
  });
  return operand;
}

Value Activation::evaluate_extract(const Node& extraction) {
  const Place place = evaluate_place(extraction.target());
  if (is_image_update(extraction.target(), extraction.op)) {
    return update_images_of(place, extraction.op, {});
  }
  Value item;
  modify(place, [&](Value& source) {
    item = apply_unary(at(extraction, extraction.op), extraction.op, source);
  });
  return item;
}

}  // namespace polysetl::testing
