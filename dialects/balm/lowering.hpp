#pragma once

#include <string>
#include <vector>

#include "core/ir/builder.hpp"
#include "dialects/balm/code_store.hpp"
#include "dialects/balm/forms.hpp"
#include "dialects/balm/globals.hpp"

namespace polysetl::balm {

/// Lowers the expanded forms of one command or procedure. Its methods throw a `SourceError`.
/// Each group of them has the source file named above it.
class Lowering {
 public:
  Lowering(Globals& globals, const Places& places, CommandCode& code, ir::Function& function)
      : globals_(globals),
        places_(places),
        code_(code),
        build_(code.module(), function, function.span) {}

  // lowering.cpp
  ir::Expr lower_statement(const Value& form, Span around);

 private:
  using Expr = ir::Expr;

  /// A list, taken apart.
  struct Form {
    std::string_view name;
    std::vector<Value> operands;
    Span span;
  };

  struct Label {
    ir::Label mark;
    Value value;
  };

  /// A BEGIN, which RETURN leaves.
  struct Block {
    ir::Label end;
    syntax::NameTable<Label> labels = {};
  };

  // lowering.cpp
  [[nodiscard]] Form take_apart(const Value& list, Span around) const;
  Expr lower(const Value& form, Span around);
  Expr lower_name(std::string_view name, Span span);
  Expr lower_list(const Value& list, Span around);
  Expr lower_operator(const Form& form);
  Expr lower_assignment(const Form& form);
  Expr lower_variable(const Value& name, Span span);
  Expr lower_truth(const Value& form, Span around);
  std::vector<Expr> lower_operands(const Form& form);
  static void require_count(const Form& form, std::size_t count);

  // control.cpp
  Expr lower_control(const Form& form);
  Expr lower_test(const Value& form, Span around);
  Expr lower_if(const Value& chain, Span around, Expr otherwise);
  Expr lower_loop(const Form& form);
  Expr lower_sequence(Values items, Span span);
  Expr lower_begin(const Form& form);
  Expr lower_goto(const Form& form);
  Expr lower_procedure(const Form& form, std::string name);
  std::vector<Expr> lower_names(const Form& form);
  [[nodiscard]] const Label* find_label(std::string_view name) const;

  Globals& globals_;
  const Places& places_;
  CommandCode& code_;
  ir::Builder build_;
  /// Innermost last.
  std::vector<Block> blocks_;
  bool is_procedure_ = false;
};

}  // namespace polysetl::balm
