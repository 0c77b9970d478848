#include <algorithm>

#include "core/value/tuple.hpp"
#include "core/vm/operators.hpp"
#include "core/vm/parts.hpp"
#include "support/evaluator/activation.hpp"

namespace polysetl::testing {

/// A jump out of an operand abandons whatever was waiting for its value.
Value Activation::evaluate(const Node& node) {
  Outcome outcome = execute(node);
  if (outcome.jump != nullptr) {
    throw Outcome(outcome);
  }
  return std::move(outcome.value);
}

Value Activation::compute(const Node& node) {
  switch (node.kind) {
    case Kind::Constant:
      return node.constant();
    case Kind::Variable:
      return variable(node.variable());
    case Kind::Skip:
      return {};
    case Kind::Primitive:
      return node.children.size() == 1 ? evaluate_unary(node)
                                       : apply_operator(node, evaluate_list(node.children));
    case Kind::Tuple:
      return tuples::make(evaluate_list(node.children));
    case Kind::Set: {
      std::vector<Value> members = evaluate_list(node.children);
      return make_set(at(node, Op::MakeSet), members);
    }
    case Kind::Record:
      return Record::make(node.shape());
    case Kind::Part:
    case Kind::Member:
      return evaluate_part(node);
    case Kind::Closure:
      return Procedure::make(node.function().code, environment_of(node.function().parent));
    case Kind::Assign:
      return evaluate_assign(node);
    case Kind::Update:
      return evaluate_update(node);
    case Kind::Extract:
      return evaluate_extract(node);
    default:
      return evaluate_call(node);
  }
}

bool Activation::is_read_last(const Node& node) const {
  return definition_.rules.reads_variables_last && is_variable_or_own_field(node);
}

/// From left to right, except that a variable may have to wait for the end of its group.
std::vector<Value> Activation::evaluate_list(ir::Exprs nodes) {
  std::vector<Value> values(nodes.size());
  std::vector<std::size_t> waiting;
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    if (is_read_last(*nodes[index])) {
      waiting.push_back(index);
    } else {
      values[index] = evaluate(*nodes[index]);
    }
    if ((index + 1) % ir::Rules::kGroupSize == 0 || index + 1 == nodes.size()) {
      for (const std::size_t late : std::exchange(waiting, {})) {
        values[late] = evaluate(*nodes[late]);
      }
    }
  }
  return values;
}

/// If a primitive has changed an operand that is a variable, the variable gets the new value.
void Activation::write_back(const Node& operand, const Value& before, const Value& after) {
  if (is_variable_or_own_field(operand) && !after.is_same(before)) {
    store(evaluate_place(operand), after);
  }
}

Value Activation::evaluate_unary(const Node& primitive) {
  const Value before = evaluate(primitive.operand());
  Value operand = before;
  Value result = apply_unary(at(primitive, primitive.op), primitive.op, operand);
  write_back(primitive.operand(), before, operand);
  return result;
}

/// `node` is a binary Primitive or an Update, and `target` is where its result will go, if that is
/// known. When one variable is both operands, only a change to the left one counts.
Value Activation::apply_operator(const Node& node, std::vector<Value> operands,
                                 const Node* target) {
  const Node& left = *node.children.front();
  const Node& right = *node.children.back();
  // An order of sets may ask whether a union replaces a variable that alone holds an operand. For
  // the answer to be true, this evaluator must not keep its usual copies of that one.
  const auto is_replaced = [&](const Node& operand) {
    return target != nullptr && (node.op == Op::Add || node.op == Op::Modulo) &&
           std::ranges::all_of(operands, &Value::is_set) && is_variable_or_own_field(operand) &&
           is_same_place(operand, *target);
  };
  const Reuse reuse{.replaces_left = is_replaced(left), .replaces_right = is_replaced(right)};
  const Value left_before = reuse.replaces_left ? Value() : operands[0];
  const Value right_before = reuse.replaces_right ? Value() : operands[1];
  if (reuse.replaces_left || reuse.replaces_right) {
    assign(*target, Value());
  }
  Value result = apply_binary(at(node, node.op), node.op, operands[0], operands[1], reuse);
  write_back(left, left_before, operands[0]);
  if (!is_same_place(left, right)) {
    write_back(right, right_before, operands[1]);
  }
  return result;
}

/// The keys are a list, and a whole that is read last waits for all of them.
Value Activation::evaluate_part(const Node& part) {
  Value whole = is_read_last(part.whole()) ? Value() : evaluate(part.whole());
  std::vector<Value> keys = evaluate_list(part.keys());
  const Value before = is_read_last(part.whole()) ? evaluate(part.whole()) : whole;
  whole = before;
  Value value = get(part, whole, std::move(keys));
  write_back(part.whole(), before, whole);
  return value;
}

Value Activation::get(const Node& part, Value& whole, std::vector<Value> keys) {
  return part.is(Kind::Member) ? get_member(at(part), whole, part.site())
                               : get_part(at(part, part.op), part.op, whole, keys);
}

}  // namespace polysetl::testing
