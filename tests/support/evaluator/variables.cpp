#include <algorithm>

#include "support/evaluator/activation.hpp"

// A static variable has one value for the whole run, and binding it saves the old value until the
// binding ends. Any other variable is made afresh by each call. If a nested function names it, it
// goes in a block of cells, whose first cell holds the block of the enclosing function.
namespace polysetl::testing {

Activation::Activation(Evaluator& evaluator, const Definition& definition, Value environment)
    : evaluator_(evaluator),
      interpreter_(evaluator.interpreter_),
      definition_(definition),
      environment_(std::move(environment)) {
  static constexpr CellsKind kCaptured{"environment"};
  if (!definition.captured.empty()) {
    Value cells = interpreter_.collector().make_cells(kCaptured, 1 + definition.captured.size());
    Cells::of(cells)[0] = environment_;
    environment_ = cells;
  }
}

Machine& Activation::at(const Node& node, Op op, std::string_view native) {
  evaluator_.activities_.back() = {definition_.function->code.semantics, node.span, op, native};
  return interpreter_.machine();
}

/// The variables that a function nested directly in `owner` can reach.
Value Activation::environment_of(const ir::Function* owner) {
  Value environment = environment_;
  for (const ir::Function* function = definition_.function;
       function != owner && function != nullptr; function = function->parent) {
    if (!evaluator_.definitions_[&function->code].captured.empty()) {
      environment = Value(Cells::of(environment)[0]);
    }
  }
  return environment;
}

Value& Activation::variable(ir::Variable& variable) {
  if (variable.is_static) {
    return variable.value;
  }
  const auto& captured = evaluator_.definitions_.at(&variable.owner->code).captured;
  const auto found = std::ranges::find(captured, &variable);
  if (found == captured.end()) {
    return locals_[&variable];
  }
  return Cells::of(environment_of(variable.owner))[1 + (found - captured.begin())];
}

Value Activation::run(Arguments arguments) {
  const std::vector<ir::Parameter>& parameters = definition_.function->parameters;
  std::vector<Value> saved;
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    const Value given = parameters[index].mode == Mode::Out ? Value() : arguments[index];
    saved.push_back(std::exchange(variable(*parameters[index].variable), given));
  }
  const AtExit unbind([&] {
    for (std::size_t index = parameters.size(); index-- > 0;) {
      Value& parameter = variable(*parameters[index].variable);
      if (parameters[index].mode != Mode::In) {
        arguments[index] = parameter;
      }
      if (parameters[index].variable->is_static) {
        parameter = saved[index];
      }
    }
  });
  const Outcome outcome = execute(*definition_.body);
  assert(outcome.jump == nullptr || outcome.jump->is(Kind::Return));
  return outcome.value;
}

Activation::Outcome Activation::execute_scope(const Node& scope) {
  std::vector<std::pair<Value*, Value>> saved;
  for (const ir::Expr declared : scope.declared()) {
    if (std::ranges::count(definition_.captured, &declared->variable()) == 0) {
      Value& value = variable(declared->variable());
      saved.emplace_back(&value, std::exchange(value, Value()));
    }
  }
  const AtExit unbind([&] {
    for (; !saved.empty(); saved.pop_back()) {
      *saved.back().first = saved.back().second;
    }
  });
  return execute(scope.body());
}

}  // namespace polysetl::testing
