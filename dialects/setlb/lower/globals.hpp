#pragma once

#include <string>

#include "core/dialect.hpp"
#include "core/ir/ir.hpp"
#include "dialects/setlb/runtime/natives.hpp"

namespace polysetl::setlb {

/// All that the sources of one deck share.
struct Globals {
  Globals(Interpreter& interpreter, Purpose purpose);

  ir::Variable& variable(const std::string& name);
  /// Makes the variable that VARDEF sets, unless it has been made.
  void prepare_aliases();

  Interpreter& interpreter;
  DeckSemantics semantics;
  ir::Module module;
  Natives natives;
  /// Null if code that comes later may use the variables.
  ir::Function* owner = nullptr;
  syntax::NameTable<ir::Variable*> variables;
  syntax::NameTable<Value> declared_tags;
  /// Null in a deck that never mentions VARDEF.
  ir::Variable* vardef = nullptr;
};

}  // namespace polysetl::setlb
