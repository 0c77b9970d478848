#include <fmt/core.h>

#include <algorithm>

#include "balm/types.hpp"
#include "core/value/stack_room.hpp"
#include "dialects/balm/lowering.hpp"

namespace polysetl::balm {

using ir::Expr;

/// Yields null if the form is no control word's.
Expr Lowering::lower_control(const Form& form) {
  const ir::Builder build = build_.at(form.span);
  const std::string_view name = form.name;
  if (name == "DO" || name == kCommaForm) {
    return lower_sequence(form.operands, form.span);
  }
  if (name == "BEGIN" || name == "PROC") {
    return name == "BEGIN" ? lower_begin(form) : lower_procedure(form, "PROC");
  }
  if (name == "THEN" || name == "ELSE" || name == "ELSEIF" || name == "REPEAT") {
    throw SourceError(form.span, fmt::format("this {} has no {}", name,
                                             name == "REPEAT" ? "WHILE or FOR" : "IF"));
  }
  if (name != "IF" && name != "WHILE" && name != "FOR" && name != "GOTO" && name != "RETURN") {
    return nullptr;
  }
  require_count(form, 1);
  if (name == "IF") {
    return lower_if(form.operands[0], form.span, build.constant(nil()));
  }
  if (name != "RETURN") {
    return name == "GOTO" ? lower_goto(form) : lower_loop(form);
  }
  if (blocks_.empty() && !is_procedure_) {
    throw SourceError(form.span, "RETURN belongs inside a BEGIN or a PROC");
  }
  const Expr value = lower(form.operands[0], form.span);
  return blocks_.empty() ? build.return_value(value) : build.exit(blocks_.back().end, value);
}

/// Here, and only here, `=` compares.
Expr Lowering::lower_test(const Value& form, Span around) {
  if (name_of_form(form) != "=") {
    return lower_truth(form, around);
  }
  const Form test = take_apart(form, around);
  require_count(test, 2);
  const std::vector<Expr> both = lower_operands(test);
  return build_.at(test.span).binary(Op::Equal, both[0], both[1]);
}

/// The chain groups to the left, so it is lowered from its end.
Expr Lowering::lower_if(const Value& chain, Span around, Expr otherwise) {
  const std::string_view name = name_of_form(chain);
  if (name != "THEN" && name != "ELSE" && name != "ELSEIF") {
    throw SourceError(places_.of(chain, around), "expected a condition, THEN and a value here");
  }
  const Form link = take_apart(chain, around);
  require_count(link, 2);
  if (name == "THEN") {
    const Expr test = lower_test(link.operands[0], link.span);
    return build_.at(link.span).choose(test, lower(link.operands[1], link.span), otherwise);
  }
  return with_stack_room([&] {
    return lower_if(link.operands[0], link.span,
                    name == "ELSE" ? lower(link.operands[1], link.span)
                                   : lower_if(link.operands[1], link.span, otherwise));
  });
}

Expr Lowering::lower_loop(const Form& form) {
  const ir::Builder build = build_.at(form.span);
  const auto part = [&](const Value& list, std::string_view name, std::size_t least,
                        std::size_t most) {
    Form found = name_of_form(list) == name ? take_apart(list, form.span) : Form();
    if (found.operands.size() < least || found.operands.size() > most) {
      throw SourceError(form.span,
                        form.name == "FOR"
                            ? "expected FOR I=(FIRST, LAST) REPEAT …, with perhaps a step third"
                            : "expected WHILE condition REPEAT …");
    }
    return found;
  };
  const Form loop = part(form.operands[0], "REPEAT", 2, 2);
  const Expr body = lower_statement(loop.operands[1], loop.span);
  if (form.name == "WHILE") {
    return build.sequence(
        {build.repeat_while(lower_test(loop.operands[0], loop.span), body), build.constant(nil())});
  }
  const Form heading = part(loop.operands[0], "=", 2, 2);
  const std::vector<Expr> bounds = lower_operands(part(heading.operands[1], kCommaForm, 2, 3));
  return build.sequence(
      {build_.at(heading.span)
           .count(lower_variable(heading.operands[0], heading.span), bounds[0], bounds[1],
                  bounds.size() == 3 ? bounds[2] : build.integer(1), body),
       build.constant(nil())});
}

Expr Lowering::lower_sequence(Values items, Span span) {
  std::vector<Expr> steps;
  for (const Value& item : items) {
    steps.push_back(lower_statement(item, span));
  }
  return steps.empty() ? build_.constant(nil()) : build_.at(span).sequence(steps);
}

/// The variables that the first item of a BEGIN or PROC lists.
std::vector<Expr> Lowering::lower_names(const Form& form) {
  const Value first = form.operands.empty() ? nil() : form.operands[0];
  const Value list = name_of_form(first) == kCommaForm ? tail_of(first) : first;
  std::vector<Expr> variables;
  for (const Value& name : items_of_list(list).value_or(std::vector{first})) {
    if (identifier_name(name).empty() || name_of_form(first) == "=") {
      throw SourceError(
          places_.of(first, form.span),
          fmt::format("{0} starts with its variables, as in {0}(X, Y), or {0}(),", form.name));
    }
    ir::Variable& variable = globals_.variable(identifier_name(name));
    if (std::ranges::any_of(variables,
                            [&](Expr earlier) { return &earlier->variable() == &variable; })) {
      throw SourceError(places_.of(first, form.span),
                        fmt::format("{} is listed twice", variable.name));
    }
    variables.push_back(build_.at({}).variable(variable));
  }
  return variables;
}

Expr Lowering::lower_begin(const Form& form) {
  const ir::Builder build = build_.at(form.span);
  const std::vector<Expr> locals = lower_names(form);
  const Values items = Values(form.operands).subspan(form.operands.empty() ? 0 : 1);
  const auto label_name = [](const Value& item) {
    return identifier_name(item) == "STOP" ? "" : identifier_name(item);
  };
  const ir::Label end = blocks_.emplace_back(Block{build.label()}).end;
  for (const Value& item : items) {
    const std::string name(label_name(item));
    if (!name.empty() &&
        !blocks_.back()
             .labels.emplace(name, Label{build.label(), make_extension<LabelValue>(name)})
             .second) {
      throw SourceError(form.span, fmt::format("the label {} is defined twice", name));
    }
  }
  std::vector<Expr> steps;
  steps.reserve(locals.size() + items.size() + 1);
  for (const Expr local : locals) {
    steps.push_back(build.at({}).assign(local, build.constant(nil())));
  }
  for (const Value& item : items) {
    const std::string_view name = label_name(item);
    steps.push_back(name.empty() ? lower_statement(item, form.span)
                                 : build.mark(find_label(name)->mark));
  }
  steps.push_back(build.constant(nil()));
  blocks_.pop_back();
  return build.block(end, build.scope(locals, build.sequence(steps)));
}

const Lowering::Label* Lowering::find_label(std::string_view name) const {
  const auto block = std::find_if(blocks_.rbegin(), blocks_.rend(),
                                  [&](const Block& open) { return open.labels.contains(name); });
  return block != blocks_.rend() ? &block->labels.find(name)->second : nullptr;
}

Expr Lowering::lower_goto(const Form& form) {
  const ir::Builder build = build_.at(form.span);
  if (const Label* label = find_label(identifier_name(form.operands[0]))) {
    return build.go_to(label->mark);
  }
  std::vector<Expr> cases;
  for (const Block& block : blocks_) {
    for (const auto& entry : block.labels) {
      cases.push_back(
          build.switch_case({build.constant(entry.second.value)}, build.go_to(entry.second.mark)));
    }
  }
  return build.let(lower(form.operands[0], form.span), [&](Expr label) {
    return build.switch_on(label, build.call(*globals_.find_native("GOTO"), {label}), cases);
  });
}

Expr Lowering::lower_procedure(const Form& form, std::string name) {
  const CommandCode::Routine routine = code_.add_routine(std::move(name), form.span);
  ir::Function& function = *routine.function;
  for (const Expr parameter : lower_names(form)) {
    function.parameters.push_back({&parameter->variable()});
  }
  Lowering inner(globals_, places_, code_, function);
  inner.is_procedure_ = true;
  function.body =
      inner.lower_sequence(Values(form.operands).subspan(form.operands.empty() ? 0 : 1), form.span);
  return build_.at(form.span).constant(routine.procedure);
}

}  // namespace polysetl::balm
