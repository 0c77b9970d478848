#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/setl/resolve/code_resolver.hpp"

// Calls of procedures and operators. SETL writes a call just as it writes a subscript, and a call
// with no arguments just as a variable, so only the name's meaning tells them apart.
namespace polysetl::setl {

/// `title(s);` calls the built-in even in a program that has a variable `title`.
void CodeResolver::note_builtin_statement(const Node& statement) {
  const Node& callee = statement.kind == Kind::Apply ? view::Suffixed(statement).base : statement;
  const Builtin* builtin = callee.kind == Kind::Name ? find_builtin(callee.text) : nullptr;
  if (builtin == nullptr || !builtin->is_only_statement) {
    return;
  }
  // At the prompt, the same text shows the variable's value.
  const Definition* own = find(callee.text);
  if (own == nullptr || (!is_at_prompt() && own->role != Definition::Role::Routine &&
                         own->role != Definition::Role::Refinement)) {
    resolver_.builtin_statements_.insert(&callee);
  }
}

/// For an Apply, or for a Name or Dot by itself.
void CodeResolver::visit_application(const Node& node, bool is_statement) {
  const bool is_applied = node.kind == Kind::Apply;
  const Node& callee = is_applied ? view::Suffixed(node).base : node;
  const NodeSpan arguments = is_applied ? view::Suffixed(node).arguments : NodeSpan();
  const bool must_be_call = is_statement || (is_applied && arguments.empty());
  if (!common::is_name(callee) || whole_of(callee) != nullptr) {
    if (must_be_call) {
      reporter_.error(node.focus, "this expression is not a statement");
    }
    if (callee.kind == Kind::Dot) {
      settle(callee, Role::Read);
    }
    visit(callee.kind == Kind::Dot ? whole_of(callee) : &callee);
    return visit_all(arguments);
  }
  // At the prompt, a procedure may call one that a later entry will define.
  if (is_applied && callee.kind == Kind::Name && is_at_prompt() &&
      routine_.kind == Kind::Procedure && names_.find(callee.text) == nullptr &&
      !is_predefined(callee.text) && resolver_.builtin_named(callee) == nullptr) {
    resolver_.meanings_[&callee] = &resolver_.definitions_.emplace_back(
        Definition{Definition::Role::Routine, callee.text, nullptr});
    return visit_all(arguments);
  }
  Definition* definition = settle(callee, Role::Read);
  if (definition != nullptr && definition->role == Definition::Role::Routine) {
    return visit_routine_call(node, *definition, arguments);
  }
  if (const Builtin* builtin = resolver_.builtin_named(callee)) {
    if (builtin->form == Form::Procedure || arguments.empty()) {
      return visit_builtin_call(node, *builtin, arguments);
    }
    // After a built-in value such as `date`, the arguments are a subscript.
    visit_builtin_call(callee, *builtin, {});
  }
  const bool is_refinement =
      definition != nullptr && definition->role == Definition::Role::Refinement;
  if (is_refinement && is_statement && !is_applied) {
    return visit_refinement(node, *definition->node);
  }
  if (must_be_call && (is_statement || callee.text != "nargs")) {
    unknown_procedures_.push_back(&callee);
  } else if (is_refinement) {
    reporter_.error(callee.focus,
                    fmt::format("'{}' is a refinement, which has no value", callee.text));
  }
  if (definition != nullptr && (is_applied || is_statement)) {
    definition->is_called = true;
  }
  visit_all(arguments);
}

void CodeResolver::visit_routine_call(const Node& call, const Definition& routine,
                                      NodeSpan arguments) {
  const Signature signature(*routine.node);
  const std::size_t count = signature.parameters.size();
  const bool spreads = signature.is_variadic && is_spread(arguments);
  if (signature.is_variadic) {
    reporter_.check_count(call.focus, routine.name, spreads ? count : count - 1, Native::kAnyNumber,
                          arguments.size());
  } else if (call.kind != Kind::Apply && count > 0) {
    reporter_.error(call.focus, wrong_count_message(routine.name, count, count, 0),
                    {{fmt::format("to use it as a value, write 'routine {}'", routine.name)}});
  } else {
    reporter_.check_count(call.focus, routine.name, count, count, arguments.size());
  }
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const Mode mode =
        count > 0 ? common::mode_of(*signature.parameters[std::min(index, count - 1)]) : Mode::In;
    const bool is_tuple_of_rest = spreads && index + 1 == arguments.size();
    const Node& argument = is_tuple_of_rest ? view::operand(*arguments[index]) : *arguments[index];
    if (is_tuple_of_rest && mode != Mode::In &&
        (index >= count || (mode == Mode::InOut && has_skip(argument)))) {
      reporter_.error(argument.focus,
                      "a tuple that is passed with (*) and written must stand for all the rest");
    }
    visit_argument(argument, mode);
  }
}

void CodeResolver::warn_if_refused(const Node& use, const Builtin& builtin) {
  if (!builtin.refused_feature.empty() && resolver_.purpose_ == Purpose::Check) {
    reporter_.warning(use.focus, builtin.refusal());
  }
}

void CodeResolver::visit_builtin_call(const Node& call, const Builtin& builtin,
                                      NodeSpan arguments) {
  warn_if_refused(call, builtin);
  if (is_spread(arguments) && !builtin.has_write_parameters()) {
    return visit_values(arguments);
  }
  reporter_.check_count(call.focus, builtin.name, builtin.least(), builtin.most(),
                        arguments.size());
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    visit_argument(*arguments[index], builtin.mode_of(index));
  }
}

/// For arguments that are only read, of which the last may be spread.
void CodeResolver::visit_values(NodeSpan arguments) {
  for (const Node* argument : arguments) {
    visit(argument->kind == Kind::Variadic ? &view::operand(*argument) : argument);
  }
}

void CodeResolver::visit_routine_value(const Node& name) {
  const Definition* routine = settle(name, Role::Read);
  if (routine == nullptr || routine->role != Definition::Role::Routine) {
    reporter_.error(name.focus, fmt::format("'{}' is not a procedure of this program", name.text));
  } else if (!Signature(*routine->node).only_reads()) {
    reporter_.error(name.focus,
                    fmt::format("'{}' has write parameters, so it can only be called", name.text));
  }
}

/// For a Prefix, Infix, Compound or Update.
void CodeResolver::visit_operator(const Node& node) {
  visit_shared_expression(node);
  if (applies(node, Kind::Update, OperatorKind::Plus)) {
    // Like `?:=`, it gives a value to a variable that has none.
    note_assigned(view::Assignment(node).target);
  }
  if (operator_of(node) != OperatorKind::Named) {
    return;
  }
  Definition* definition = find(node.text);
  definition =
      definition != nullptr && definition->role == Definition::Role::Routine ? definition : nullptr;
  if (node.kind != Kind::Update) {
    record_use(node, definition, Role::Call);
  } else if (definition != nullptr) {
    // Its focus takes in the `:=`, so it is no place for an editor to rename.
    resolver_.meanings_[&node] = definition;
  }
  if (definition != nullptr) {
    const std::size_t count = Signature(*definition->node).parameters.size();
    reporter_.check_count(node.focus, node.text, count, count, node.kind == Kind::Prefix ? 1 : 2);
  } else if (const Builtin* builtin = resolver_.builtin_named(node)) {
    warn_if_refused(node, *builtin);
  } else {
    reporter_.error(node.focus, fmt::format("the operator '{}' is not defined here", node.text));
  }
}

/// It waits for the end of the routine, by when it is known which of the names are variables.
void CodeResolver::report_unknown_procedures() {
  if (unknown_procedures_.empty()) {
    return;
  }
  std::vector<std::string> names;
  for (const Definition& definition : resolver_.definitions_) {
    if (definition.role == Definition::Role::Routine) {
      names.push_back(definition.name);
    }
  }
  for (const Builtin& builtin : all_builtins()) {
    names.emplace_back(builtin.name);
  }
  for (const Node* callee : unknown_procedures_) {
    const Definition* definition = resolver_.meaning(*callee);
    std::vector<Note> notes;
    if (definition == nullptr && callee->kind == Kind::Dot) {
      continue;  // Its unit has no such name, and that has been reported.
    }
    if (definition != nullptr && std::ranges::count(undeclared_, definition) > 0 &&
        missing_import(*definition)) {
      continue;  // That will be reported once, with the variables that have no value.
    }
    if (definition != nullptr && definition->is_assigned) {
      notes = {
          {fmt::format("to call the procedure that it holds, write call({}, ...)", callee->text)}};
    } else if (const std::string similar = closest_word(callee->text, names); !similar.empty()) {
      notes = {{fmt::format("did you mean '{}'?", similar)}};
    }
    reporter_.error(callee->focus, fmt::format("there is no procedure '{}'", callee->text),
                    std::move(notes));
  }
}

}  // namespace polysetl::setl
