#pragma once

#include <unordered_map>
#include <vector>

#include "core/ir/builder.hpp"
#include "dialects/little/resolve/names.hpp"
#include "dialects/little/runtime/runtime.hpp"

namespace polysetl::little {

/// Gives each routine its function and each variable its home, when the lowering first asks for
/// it. So what no code names costs nothing.
class Layout {
 public:
  Layout(Runtime& runtime, ir::Module& module) : runtime_(runtime), module_(module) {}

  ir::Function& function_of(const Routine& routine);
  /// A routine that has a function but no body yet, or null when none is left.
  const Routine* take_pending();

  static bool is_in_memory(const Variable& variable) {
    return variable.is_parameter || variable.is_addressed || variable.length.has_value();
  }
  /// The core's variable that holds the word or, for a parameter, the reference.
  ir::Variable& variable_of(const Variable& variable);
  /// For a variable in memory that is no parameter.
  Value reference_to(const Variable& variable);

  /// The code that makes the areas of the variables that have been asked for.
  [[nodiscard]] ir::Expr allocations(const ir::Builder& build) const;

 private:
  Runtime& runtime_;
  ir::Module& module_;
  std::unordered_map<const Routine*, ir::Function*> functions_;
  std::vector<const Routine*> pending_;
  std::unordered_map<const Variable*, ir::Variable*> variables_;
  std::unordered_map<const Variable*, Value> references_;
  /// The keys of `references_`, in the order in which they were added.
  std::vector<const Variable*> in_memory_;
};

}  // namespace polysetl::little
