#include "core/vm/operators.hpp"
#include "core/vm/parts.hpp"
#include "support/evaluator/activation.hpp"

// Arguments are copied in. Those that are handed back are copied out when the callee returns, from
// right to left, and not at all if it fails. A receiver that is a place is handed back if the
// method has changed it.
namespace polysetl::testing {

Value Activation::evaluate_call(const Node& call) {
  const bool has_callee = call.is(Kind::CallValue);
  Value callee = has_callee && !is_read_last(call.callee()) ? evaluate(call.callee()) : Value();
  const std::vector<Passed> passed = evaluate_arguments(call);
  if (has_callee && is_read_last(call.callee())) {
    callee = evaluate(call.callee());
  }
  std::vector<Value> arguments;
  arguments.reserve(passed.size());
  for (const Passed& argument : passed) {
    arguments.push_back(argument.value);
  }
  Value result = invoke(call, callee, arguments);
  for (std::size_t index = passed.size(); index-- > 0;) {
    if (!has_callee || passed[index].mode != Mode::InOutIfChanged || hands_back(callee, index)) {
      hand_back(passed[index], arguments[index]);
    }
  }
  return result;
}

/// The arguments after any receiver are a list like any other. But of a place that is handed back,
/// only the keys are evaluated in their turn. Unless it is a variable that is read with its group,
/// its value is read when the list ends.
std::vector<Activation::Passed> Activation::evaluate_arguments(const Node& call) {
  std::vector<Passed> passed;
  std::vector<std::size_t> until_end_of_group;
  std::vector<std::size_t> until_end_of_list;
  const auto read_all = [&](std::vector<std::size_t>& waiting) {
    for (const std::size_t index : std::exchange(waiting, {})) {
      Passed& argument = passed[index];
      argument.value = argument.place ? read(*argument.place) : evaluate(*argument.node);
    }
  };
  std::size_t listed = 0;
  for (const ir::Expr node : call.arguments()) {
    const bool is_receiver = passed.empty() && call.has_receiver();
    Passed argument{node, Mode::In, is_receiver};
    if (node->is(Kind::Argument)) {
      argument = {&node->target(), node->mode(), false};
    } else if (is_receiver && root_of(*node) != nullptr) {
      argument.mode = Mode::InOutIfChanged;
    }
    if (argument.mode != Mode::In && argument.mode != Mode::Out &&
        root_of(*argument.node) != nullptr) {
      argument.place = evaluate_place(*argument.node);
    }
    if (argument.mode == Mode::Out) {
      argument.value = Value();
    } else if (!is_receiver && is_read_last(*argument.node)) {
      until_end_of_group.push_back(passed.size());
    } else if (argument.mode != Mode::In) {
      until_end_of_list.push_back(passed.size());
    } else {
      argument.value = evaluate(*node);
    }
    passed.push_back(std::move(argument));
    if (!is_receiver && ++listed % ir::Rules::kGroupSize == 0) {
      read_all(until_end_of_group);
    }
  }
  read_all(until_end_of_group);
  read_all(until_end_of_list);
  return passed;
}

Value Activation::invoke(const Node& call, Value& callee, Arguments arguments) {
  switch (call.kind) {
    case Kind::Call:
      return at(call).call(call.function().code, arguments, environment_of(call.function().parent));
    case Kind::CallNative:
      at(call, Op::None, call.native().name);
      return call.native().body(interpreter_, arguments);
    case Kind::CallMethod:
      return invoke_member(call, arguments);
    default:
      return apply_value(call, callee, arguments);
  }
}

/// A member that is a field is applied to the other arguments.
Value Activation::invoke_member(const Node& call, Arguments arguments) {
  Machine& machine = at(call, call.op);
  const Shape::Member member = find_member(machine, arguments[0], call.site());
  if (member.method == nullptr) {
    Value field = arguments[0].as<Record>().fields()[member.field];
    return apply_value(call, field, arguments.subspan(1));
  }
  const std::size_t wanted = static_cast<const Function*>(member.method)->parameter_count - 1;
  if (arguments.size() - 1 != wanted) {
    throw Fault(wrong_count_message(call.site().name, wanted, wanted, arguments.size() - 1));
  }
  return machine.call(*member.method, arguments);
}

Value Activation::apply_value(const Node& call, Value& callee, Arguments arguments) {
  if (!callee.is_procedure()) {
    Machine& machine = at(call, call.op);
    return call.op == Op::Call ? ask_dialect(machine, Op::Call, {callee, arguments})
                               : get_part(machine, call.op, callee, arguments);
  }
  const Code& code = callee.as<Procedure>().code();
  at(call, call.op, code.is_native ? std::string_view(code.name) : std::string_view());
  return interpreter_.call(callee, arguments);
}

void Activation::hand_back(const Passed& argument, const Value& value) {
  if (argument.mode == Mode::In) {
    return;
  }
  if (!argument.place) {
    return assign(*argument.node, value);
  }
  const Place& place = *argument.place;
  // What looked like a part of a variable may have been a call of it.
  const bool was_a_call = !argument.is_receiver && !place.steps.empty() &&
                          variable(place.root->variable()).is_procedure();
  if (argument.mode == Mode::InOut || (!value.is_same(argument.value) && !was_a_call)) {
    store(place, value);
  }
}

}  // namespace polysetl::testing
