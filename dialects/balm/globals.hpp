#pragma once

#include <string_view>

#include "balm/semantics.hpp"
#include "core/ir/ir.hpp"
#include "core/syntax/scope.hpp"

namespace polysetl::balm {

/// The variables and code of a program. Every variable is global, and bound dynamically.
class Globals {
 public:
  explicit Globals(Interpreter& interpreter);

  ir::Variable& variable(std::string_view name);
  /// Makes a native that a program reaches through the variable of its name.
  void add_procedure(Native native);
  [[nodiscard]] const Native* find_native(std::string_view name) const;

  SrtlSemantics semantics;
  ir::Module module;

 private:
  syntax::NameTable<ir::Variable*> variables_;
  syntax::NameTable<Native> natives_;
};

}  // namespace polysetl::balm
