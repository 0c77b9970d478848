#include <map>

#include "balm/types.hpp"
#include "core/value/compare.hpp"
#include "core/value/number.hpp"
#include "dialects/setlb/lower/lowering.hpp"

// The CASE statement of Newsletter 172.
namespace polysetl::setlb {

std::optional<Value> Lowering::tag_value(const Node& tag) {
  if (tag.kind == Kind::Name && find_label(tag.text) != nullptr) {
    error(tag, fmt::format("{} is a label, and so cannot be a tag", tag.text));
    return std::nullopt;
  }
  if (tag.kind == Kind::Name) {
    const Value* atom = find_constant(tag.text);
    return atom != nullptr ? std::optional(*atom) : std::nullopt;
  }
  if (tag.kind == Kind::Prefix && tag.text == "-" && Unary(tag).operand().kind == Kind::Literal &&
      Unary(tag).operand().value.is_number()) {
    const Value& number = Unary(tag).operand().value;
    return number.is_integer() ? integers::negate(number) : Value::real(-number.as_real());
  }
  if (tag.kind == Kind::Literal && !tag.value.is_set() && !tag.value.is_tuple()) {
    return tag.value;
  }
  error(tag, "a tag must be a name or an atomic constant");
  return std::nullopt;
}

Expr Lowering::lower_case(const Node& node) {
  const ir::Builder build = at(node);
  const auto is_before = [](const Value& left, const Value& right) {
    return compare(left, right) < 0;
  };
  std::map<Value, const Node*, decltype(is_before)> seen;
  const Node* first_typed = nullptr;
  Value sample;
  const auto check = [&](const Node& tag, const Value& value) {
    if (first_typed == nullptr && !value.is_undefined()) {
      first_typed = &tag;
      sample = value;
    }
    if (!value.is_undefined() && !balm::type_code_of(value).is_same(balm::type_code_of(sample))) {
      error(tag,
            fmt::format("the tags of a CASE must have one type, but this is {}",
                        globals_.semantics.describe_type(value)),
            {{"this tag is " + globals_.semantics.describe_type(sample), first_typed->span}});
    } else if (const auto [earlier, is_new] = seen.try_emplace(value, &tag); !is_new) {
      error(tag, "this tag is given twice", {{"it is first given here", earlier->second->span}});
    }
  };

  const Case statement(node);
  const Expr subject = lower(statement.subject());
  const ir::Label quit = exits_.emplace_back(Exits{build.label(), build.label()}).quit;
  std::vector<Expr> cases;
  for (const Node* when : statement.branches()) {
    std::vector<Expr> constants;
    for (const Node* tag : When(*when).tags()) {
      if (const std::optional<Value> value = tag_value(*tag)) {
        check(*tag, *value);
        constants.push_back(build.constant(*value));
      }
    }
    cases.push_back(build.switch_case(constants, lower_within(*when, When(*when).body())));
  }
  const Node* last = statement.otherwise();
  const Expr otherwise = last != nullptr ? lower_within(*last, When(*last).body()) : nullptr;
  exits_.pop_back();
  if (otherwise != nullptr) {
    return build.block(quit, build.switch_on(subject, otherwise, cases));
  }
  return build.block(quit, build.let(subject, [&](Expr value) {
    return build.switch_on(value, call_word(statement.subject(), "CASE.", {value}), cases);
  }));
}

}  // namespace polysetl::setlb
