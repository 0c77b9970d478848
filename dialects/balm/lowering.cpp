#include "dialects/balm/lowering.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "core/value/stack_room.hpp"

namespace polysetl::balm {
namespace {

struct Primitive {
  std::string_view name;
  Op op;
};

constexpr auto kPrimitives = std::to_array<Primitive>({
    {"+", Op::Add},
    {"-", Op::Subtract},
    {"*", Op::Multiply},
    {"/", Op::Divide},
    {"**", Op::Power},
    {"EQ", Op::Equal},
    {"NE", Op::NotEqual},
    {"LT", Op::Less},
    {"LE", Op::LessEqual},
    {"GT", Op::Greater},
    {"GE", Op::GreaterEqual},
});

bool is_part(std::string_view name) {
  return name == "HD" || name == "TL" || name == kIndexForm;
}

}  // namespace

using ir::Expr;

Lowering::Form Lowering::take_apart(const Value& list, Span around) const {
  const Span span = places_.of(list, around);
  std::optional<std::vector<Value>> operands = items_of_list(tail_of(list));
  if (!operands) {
    throw SourceError(span, "a list that does not end in NIL is not an expression");
  }
  return {name_of_form(list), std::move(*operands), span};
}

void Lowering::require_count(const Form& form, std::size_t count) {
  if (form.operands.size() != count) {
    throw SourceError(form.span,
                      wrong_count_message(form.name, count, count, form.operands.size()));
  }
}

Expr Lowering::lower_statement(const Value& form, Span around) {
  return build_.at(places_.of(form, around)).statement(lower(form, around));
}

Expr Lowering::lower(const Value& form, Span around) {
  if (is_cons(form)) {
    return with_stack_room([&] { return lower_list(form, around); });
  }
  const std::string_view name = identifier_name(form);
  return name.empty() ? build_.at(around).constant(form) : lower_name(name, around);
}

Expr Lowering::lower_name(std::string_view name, Span span) {
  const ir::Builder build = build_.at(span);
  if (name == "STOP") {
    return build.call(*globals_.find_native(name), {});
  }
  const Label* label = find_label(name);
  return label != nullptr ? build.constant(label->value) : build.variable(globals_.variable(name));
}

std::vector<Expr> Lowering::lower_operands(const Form& form) {
  std::vector<Expr> operands;
  for (const Value& operand : form.operands) {
    operands.push_back(lower(operand, form.span));
  }
  return operands;
}

Expr Lowering::lower_list(const Value& list, Span around) {
  const Form form = take_apart(list, around);
  if (const Expr known = lower_operator(form)) {
    return known;
  }
  if (const Expr known = lower_control(form)) {
    return known;
  }
  const Expr callee = lower(head_of(list), form.span);
  return build_.at(form.span).call_value(callee, lower_operands(form));
}

/// Anything but NIL is true.
Expr Lowering::lower_truth(const Value& form, Span around) {
  const Expr value = lower(form, around);
  return value->kind == ir::Kind::Primitive && is_comparison(value->op)
             ? value
             : build_.at(value->span).binary(Op::NotEqual, value, build_.constant(nil()));
}

/// Yields null if the form is no operator's.
Expr Lowering::lower_operator(const Form& form) {
  const ir::Builder build = build_.at(form.span);
  const std::string_view name = form.name;
  const auto operand = [&](std::size_t index) { return lower(form.operands[index], form.span); };
  if (name == "-" && form.operands.size() == 1) {
    return build.unary(Op::Negate, operand(0));
  }
  if (const auto* found = std::ranges::find(kPrimitives, name, &Primitive::name);
      found != kPrimitives.end()) {
    require_count(form, 2);
    const std::vector<Expr> both = lower_operands(form);
    return build.binary(found->op, both[0], both[1]);
  }
  if (is_part(name) || name == ":") {
    require_count(form, globals_.find_native(name)->least);
    return build.call(*globals_.find_native(name), lower_operands(form));
  }
  if (name == "NOT" || name == "NULL" || name == "QUOTE") {
    require_count(form, 1);
    return name == "QUOTE" ? build.constant(form.operands[0])
                           : build.binary(Op::Equal, operand(0), build.constant(nil()));
  }
  if (name != "AND" && name != "OR" && name != "=" && name != "MEANS") {
    return nullptr;
  }
  require_count(form, 2);
  if (name == "MEANS") {
    return build.call(*globals_.find_native(name),
                      {build.constant(form.operands[0]), build.constant(form.operands[1])});
  }
  if (name == "AND") {
    return build.choose(lower_truth(form.operands[0], form.span), operand(1),
                        build.constant(nil()));
  }
  return name == "=" ? lower_assignment(form) : build.let(operand(0), [&](Expr first) {
    return build.choose(build.binary(Op::Equal, first, build.constant(nil())), operand(1), first);
  });
}

Expr Lowering::lower_variable(const Value& name, Span span) {
  const std::string_view text = identifier_name(name);
  if (text.empty() || find_label(text) != nullptr) {
    throw SourceError(span, text.empty()
                                ? "only a name, HD L, TL L or V[I] can be assigned; EQ compares"
                                : fmt::format("{} is a label, and cannot be assigned", text));
  }
  // A trace shows the text of what is assigned, and a name has no place of its own.
  const std::size_t offset =
      upper_case(span.source != nullptr ? utf8::prefix(span.text(), 200) : "").find(text);
  const auto begin = static_cast<std::uint32_t>(span.begin + offset);
  const Span own{span.source, begin, static_cast<std::uint32_t>(begin + text.size())};
  return build_.at(offset != std::string::npos ? own : span).variable(globals_.variable(text));
}

Expr Lowering::lower_assignment(const Form& form) {
  const ir::Builder build = build_.at(form.span);
  const Value& target = form.operands[0];
  const Value& source = form.operands[1];
  if (is_part(name_of_form(target))) {
    const Form part = take_apart(target, form.span);
    require_count(part, globals_.find_native(part.name)->least);
    std::vector<Expr> arguments = lower_operands(part);
    arguments.push_back(lower(source, form.span));
    return build.call(*globals_.find_native(std::string(part.name) + '='), arguments);
  }
  const Expr variable = lower_variable(target, form.span);
  return build.assign(
      variable, name_of_form(source) == "PROC"
                    ? lower_procedure(take_apart(source, form.span), variable->variable().name)
                    : lower(source, form.span));
}

}  // namespace polysetl::balm
