#pragma once

#include <map>
#include <string>
#include <vector>

#include "dialects/common/lower/lowering.hpp"
#include "dialects/setl/lower/translation.hpp"

namespace polysetl::setl {

using ir::Expr;

/// Lowers the code of one procedure or unit to IR, once its names are resolved. It holds only what
/// SETL does not share with SETL2. Each group of its methods has the source file named above it.
class Lowering final : common::Lowering {
 public:
  /// `routine` is the Procedure or unit whose code is to go into `function`.
  Lowering(Translation& translation, ir::Function& function, const Node& routine);

  // statements.cpp
  /// Yields the function's body, and gives it its parameters.
  Expr lower_routine();

  // calls.cpp
  /// A procedure as a value.
  Expr value_of(const Definition& routine);

 private:
  using Role = Definition::Role;

  // statements.cpp
  void add_parameters();
  Expr lower_statement(const Node& node) override;
  Expr lower_value_block(const Node& node);
  ir::Label label_named(const std::string& name);

  // expressions.cpp
  [[nodiscard]] const Definition* meaning(const Node& node) const {
    return translation_.resolver.meaning(node);
  }
  const Native& internal(std::string_view name) override {
    return translation_.library.native(name);
  }
  Expr lower_expression(const Node& node) override;
  Expr lower_assignment(const Node& node);
  Expr lower_name(const Node& node);
  Expr lower_defined(const Node& use, const Definition& definition);
  Expr lower_field(const Node& dot, Expr whole);
  std::vector<Expr> lower_in_turn(const Nodes& nodes);
  Expr lower_place(const Node& node) override;
  Expr iterate(const Node& iterators, Iteration iteration, const LoopUser& use) override;

  // operators.cpp
  Expr lower_prefix(const Node& node);
  Expr combine(const Node& symbol, Expr left, Expr right) override;
  Expr apply_named_operator(const Node& symbol, const std::vector<Expr>& operands);
  [[nodiscard]] Op update_op_of(const Node& update) const override;

  // calls.cpp
  /// Null unless `callee` names a procedure.
  Expr lower_call(const Node& call, const Node& callee, NodeSpan arguments);
  Expr lower_application(const Node& node);
  Expr call_routine(const Node& call, const Definition& routine, NodeSpan arguments);
  Expr call_lowered(const Node& call, const Definition& routine,
                    const std::vector<Expr>& arguments);
  Expr call_variadic(const Node& call, const Definition& routine, NodeSpan arguments);
  Expr call_builtin(const Node& call, const Builtin& builtin, NodeSpan arguments);
  Expr call_value(const Node& call, Expr callee, NodeSpan arguments);

  Translation& translation_;
  const Node& routine_;
  /// What `nargs` yields.
  Expr argument_count_;
  /// Where a `yield` leaves its value, for each `expr` that is open.
  std::vector<Expr> yielded_;
  std::map<std::string, ir::Label> labels_;
};

}  // namespace polysetl::setl
