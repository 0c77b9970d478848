#include <algorithm>

#include "core/value/procedure.hpp"
#include "dialects/setl/lower/lowering.hpp"

namespace polysetl::setl {
namespace {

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
  if (!common::is_name(callee)) {
    return nullptr;
  }
  if (const Definition* definition = meaning(callee)) {
    return definition->role == Role::Routine ? call_routine(call, *definition, arguments) : nullptr;
  }
  // After a built-in value such as `date`, parentheses with something in them are a subscript.
  const Builtin* builtin = translation_.resolver.builtin_named(callee);
  return builtin != nullptr && (builtin->form == Form::Procedure || arguments.empty())
             ? call_builtin(call, *builtin, arguments)
             : nullptr;
}

Expr Lowering::lower_application(const Node& node) {
  const auto [base, arguments] = view::Suffixed(node);
  if (const Expr call = lower_call(node, base, arguments)) {
    return call;
  }
  assert(!arguments.empty() || base.text == "nargs");
  return arguments.empty() ? lower(base) : lower_part(node, lower(base));
}

Expr Lowering::call_routine(const Node& call, const Definition& routine, NodeSpan arguments) {
  if (routine.node == nullptr) {
    return call_lowered(call, routine, lower_all(arguments));
  }
  const Signature signature(*routine.node);
  if (signature.is_variadic) {
    return call_variadic(call, routine, arguments);
  }
  assert(arguments.size() == signature.parameters.size());
  const auto mode_at = [&](std::size_t index) {
    return common::mode_of(*signature.parameters[index]);
  };
  return call_lowered(call, routine, lower_arguments(arguments, mode_at));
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
  std::vector<Expr> lowered = lower_arguments(arguments.first(fixed), [&](std::size_t index) {
    return common::mode_of(*parameters[index]);
  });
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
  assert(rest.empty());
  return finish(lower_argument(spread, mode),
                mode == Mode::Out ? count : count_with(lower(spread)));
}

Expr Lowering::call_builtin(const Node& call, const Builtin& builtin, NodeSpan arguments) {
  const Native& native = translation_.library.native(builtin);
  if (is_spread(arguments) && !builtin.has_write_parameters()) {
    return call_value(call, at(call).constant(Procedure::make(native)), arguments);
  }
  const std::vector<Expr> lowered =
      lower_arguments(arguments, [&](std::size_t index) { return builtin.mode_of(index); });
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
