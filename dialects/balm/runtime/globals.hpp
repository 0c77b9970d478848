#pragma once

#include <string_view>

#include "balm/semantics.hpp"
#include "core/ir/ir.hpp"
#include "core/syntax/scope.hpp"

namespace polysetl::balm {

/// The variables of a program. Every variable is global, and bound dynamically.
class Globals {
 public:
  explicit Globals(Interpreter& interpreter);
  Globals(const Globals&) = delete;
  Globals& operator=(const Globals&) = delete;
  ~Globals() { refund_heap(charged_bytes_); }

  ir::Variable& variable(std::string_view name);
  /// Makes a native that a program reaches through the variable of its name.
  void add_procedure(Native native);
  [[nodiscard]] const Native& native(const std::string& name) const { return natives_.at(name); }

  cdc::SrtlSemantics semantics;
  /// It holds the variables, and any code that is only being checked or shown.
  ir::Module module;

 private:
  syntax::NameTable<ir::Variable*> variables_;
  syntax::NameTable<Native> natives_;
  std::size_t charged_bytes_ = 0;
};

}  // namespace polysetl::balm
