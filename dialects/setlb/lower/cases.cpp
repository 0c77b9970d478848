#include "dialects/setlb/lower/lowering.hpp"

// The CASE statement of Newsletter 172.
namespace polysetl::setlb {

Expr Lowering::lower_case(const Node& node) {
  const ir::Builder build = at(node);
  const Case statement(node);
  const Expr subject = lower(statement.subject());
  const ir::Label quit = exits_.emplace_back(Exits{build.label(), build.label()}).quit;
  std::vector<Expr> cases;
  for (const Node* when : statement.branches()) {
    std::vector<Expr> constants;
    for (const Node* written : When(*when).tags()) {
      constants.push_back(written->kind == Kind::Name
                              ? lower_name(*written)
                              : build.constant(constant_tag(*written).value_or(Value())));
    }
    cases.push_back(build.switch_case(constants, lower_block(When(*when).body())));
  }
  const Node* last = statement.otherwise();
  const Expr otherwise = last != nullptr ? lower_block(When(*last).body()) : nullptr;
  exits_.pop_back();
  if (otherwise != nullptr) {
    return build.block(quit, build.switch_on(subject, otherwise, cases));
  }
  return build.block(quit, build.let(subject, [&](Expr value) {
    return build.switch_on(value, call_word(statement.subject(), "CASE.", {value}), cases);
  }));
}

}  // namespace polysetl::setlb
