#include <algorithm>

#include "core/value/procedure.hpp"
#include "dialects/setl/lower/lowering.hpp"

namespace polysetl::setl {
namespace {

/// Whether the last argument is a tuple, marked with `(*)`, of further arguments.
bool is_spread(NodeSpan arguments) {
  return !arguments.empty() && arguments.back()->kind == Kind::Variadic;
}

/// Makes a call that reads the arguments which are plain variables after all the others have been
/// evaluated. The IR does that only within short lists, so the others may need temporaries.
Expr with_variables_last(const ir::Builder& build, std::vector<Expr> arguments,
                         const std::function<Expr(ir::Exprs)>& make_call) {
  const auto first_variable = std::ranges::find(arguments, ir::Kind::Variable, &ir::Node::kind);
  if (arguments.size() <= ir::Rules::kGroupSize ||
      std::none_of(first_variable, arguments.end(), std::mem_fn(&ir::Node::has_effects))) {
    return make_call(arguments);
  }
  std::vector<Expr> temporaries;
  std::vector<Expr> steps;
  for (Expr& argument : arguments) {
    if (!argument->is(ir::Kind::Variable, ir::Kind::Constant, ir::Kind::Argument)) {
      steps.push_back(build.assign(temporaries.emplace_back(build.temporary()), argument));
      argument = temporaries.back();
    }
  }
  steps.push_back(make_call(arguments));
  return build.scope(temporaries, build.sequence(steps));
}

}  // namespace

Expr Lowering::lower_call(const Node& call, const Node& callee, NodeSpan arguments) {
  const bool is_named = callee.kind == Kind::Name || callee.kind == Kind::Dot;
  if (const Definition* definition = is_named ? meaning(callee) : nullptr) {
    return definition->role == Role::Routine ? call_routine(call, *definition, arguments) : nullptr;
  }
  // After a built-in value such as `date`, parentheses with something in them are a subscript.
  const Builtin* builtin = builtin_named(callee);
  return builtin != nullptr && (builtin->form == Form::Procedure || arguments.empty())
             ? call_builtin(call, *builtin, arguments)
             : nullptr;
}

Expr Lowering::lower_application(const Node& node) {
  const auto [base, arguments] = view::Suffixed(node);
  if (const Expr call = lower_call(node, base, arguments)) {
    return call;
  }
  if (!arguments.empty()) {
    return lower_part(node, lower(base));
  }
  return base.kind == Kind::Name && base.text == "nargs" ? lower(base) : lower_call_statement(node);
}

Expr Lowering::call_routine(const Node& call, const Definition& routine, NodeSpan arguments) {
  if (routine.node == nullptr) {
    return call_lowered(call, routine, lower_all(arguments));
  }
  const Signature signature(*routine.node);
  if (signature.is_variadic) {
    return call_variadic(call, routine, arguments);
  }
  const std::size_t count = signature.parameters.size();
  if (call.kind != Kind::Apply && count > 0) {
    return error(call, wrong_count_message(routine.name, count, count, 0),
                 {{fmt::format("to use it as a value, write 'routine {}'", routine.name)}});
  }
  if (!check_count(call, routine.name, count, count, arguments.size())) {
    return at(call).undefined();
  }
  std::vector<Expr> lowered;
  for (std::size_t index = 0; index < count; ++index) {
    lowered.push_back(
        lower_argument(*arguments[index], common::mode_of(*signature.parameters[index])));
  }
  return call_lowered(call, routine, lowered);
}

Expr Lowering::call_lowered(const Node& call, const Definition& routine,
                            const std::vector<Expr>& arguments) {
  const ir::Builder build = at(call);
  return with_variables_last(build, arguments, [&](ir::Exprs ready) {
    return translation_.is_called_by_name(routine)
               ? build.call_value(build.variable(translation_.latest_procedure(routine.name)),
                                  ready)
               : build.call(translation_.function_of(routine), ready);
  });
}

/// It is given its fixed arguments, a tuple of the rest, and the count of them all.
Expr Lowering::call_variadic(const Node& call, const Definition& routine, NodeSpan arguments) {
  const ir::Builder build = at(call);
  const Nodes parameters = Signature(*routine.node).parameters;
  const std::size_t fixed = parameters.size() - 1;
  const bool spreads = is_spread(arguments);
  if (!check_count(call, routine.name, fixed + (spreads ? 1 : 0), Native::kAnyNumber,
                   arguments.size())) {
    return build.undefined();
  }
  std::vector<Expr> lowered;
  for (std::size_t index = 0; index < fixed; ++index) {
    lowered.push_back(lower_argument(*arguments[index], common::mode_of(*parameters[index])));
  }
  const Mode mode = common::mode_of(*parameters.back());
  const NodeSpan single = arguments.first(arguments.size() - (spreads ? 1 : 0));
  std::vector<Expr> rest;
  for (const Node* argument : single.subspan(fixed)) {
    rest.push_back(mode == Mode::In ? lower(*argument) : lower_target(*argument));
  }
  const Expr count = build.integer(static_cast<std::int64_t>(single.size()));
  const auto finish = [&](Expr tuple, Expr total) {
    lowered.insert(lowered.end(), {tuple, total});
    return call_lowered(call, routine, lowered);
  };
  if (!spreads && mode == Mode::In) {
    lowered.insert(lowered.end(), rest.begin(), rest.end());
    return with_variables_last(build, lowered, [&](ir::Exprs ready) {
      lowered.assign(ready.begin(), ready.begin() + static_cast<std::ptrdiff_t>(fixed));
      return finish(build.tuple(ready.subspan(fixed)), count);
    });
  }
  if (!spreads) {
    return finish(build.argument(mode, build.tuple(rest)), count);
  }
  const Node& spread = view::operand(*arguments.back());
  const auto count_with = [&](Expr tuple) {
    return build.binary(Op::Add, count, build.unary(Op::Size, tuple));
  };
  if (mode == Mode::In) {
    return build.let(lower(spread), [&](Expr tuple) {
      return finish(build.binary(Op::Add, build.tuple(rest), tuple), count_with(tuple));
    });
  }
  if (!rest.empty()) {
    return error(spread, "a tuple that is passed with (*) and written must stand for all the rest");
  }
  return finish(lower_argument(spread, mode),
                mode == Mode::Out ? count : count_with(lower(spread)));
}

const Native& Lowering::native_of(const Node& use, const Builtin& builtin) {
  if (!builtin.refused_feature.empty() && translation_.purpose == Purpose::Check) {
    diagnostics_.warning(use.focus, builtin.refusal());
  }
  return translation_.native(builtin);
}

Expr Lowering::call_builtin(const Node& call, const Builtin& builtin, NodeSpan arguments) {
  const Native& native = native_of(call, builtin);
  if (is_spread(arguments) && !builtin.has_write_parameters()) {
    return call_value(call, at(call).constant(Procedure::make(native)), arguments);
  }
  if (!check_count(call, builtin.name, native.least, native.most, arguments.size())) {
    return at(call).undefined();
  }
  std::vector<Expr> lowered;
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    lowered.push_back(lower_argument(*arguments[index], builtin.mode_of(index)));
  }
  return with_variables_last(at(call), lowered,
                             [&](ir::Exprs ready) { return at(call).call(native, ready); });
}

Expr Lowering::call_value(const Node& call, Expr callee, NodeSpan arguments) {
  if (!is_spread(arguments)) {
    return with_variables_last(at(call), lower_all(arguments),
                               [&](ir::Exprs ready) { return at(call).call_value(callee, ready); });
  }
  std::vector<Expr> lowered = lower_all(arguments.first(arguments.size() - 1));
  lowered.insert(lowered.begin(), callee);
  lowered.push_back(lower(view::operand(*arguments.back())));
  return at(call).call(spreading_call(), lowered);
}

Expr Lowering::lower_routine_value(const Node& node) {
  const Node& name = view::operand(node);
  const Definition* routine = meaning(name);
  if (routine == nullptr || routine->role != Role::Routine) {
    return error(name, fmt::format("'{}' is not a procedure of this program", name.text));
  }
  if (!Signature(*routine->node).only_reads()) {
    return error(name,
                 fmt::format("'{}' has write parameters, so it can only be called", name.text));
  }
  return value_of(*routine);
}

Expr Lowering::value_of(const Definition& routine) {
  const Expr closure = build_.closure(translation_.function_of(routine));
  if (!Signature(*routine.node).is_variadic) {
    return closure;
  }
  ir::Variable& holder = translation_.variable_of(routine, build_.function());
  return build_.sequence(
      {build_.at({}).assign(build_.variable(holder), closure),
       build_.constant(Procedure::make(translation_.variadic_adapter(routine, holder)))});
}

}  // namespace polysetl::setl
