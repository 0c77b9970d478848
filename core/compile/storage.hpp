#pragma once

#include <optional>
#include <span>
#include <unordered_map>
#include <unordered_set>

#include "core/ir/ir.hpp"

// Decides, for a whole batch of functions, where variables live. Most get a register. One that a
// nested function uses gets a cell, and each call of its owner makes a block of them, whose first
// cell holds the enclosing block. A static variable is a global, unless only the main program uses
// it.
namespace polysetl::compiler {

class Storage {
 public:
  static constexpr std::uint32_t kEnclosingCell = 0;

  Storage(const ir::Module& module, std::span<ir::Function* const> functions);

  [[nodiscard]] std::optional<std::uint32_t> cell_of(const ir::Variable& variable) const;
  /// Zero if none of its variables is captured.
  [[nodiscard]] std::uint32_t cell_count(const ir::Function& function) const;
  /// The nearest enclosing function that has cells, or null.
  [[nodiscard]] const ir::Function* environment_owner(const ir::Function& function) const;
  /// False for a static variable that only its owner uses, which can have a register instead.
  [[nodiscard]] bool is_global(const ir::Variable& variable) const;

 private:
  void capture(const ir::Variable& variable);

  bool is_open_;
  std::unordered_map<const ir::Variable*, std::uint32_t> cells_;
  std::unordered_map<const ir::Function*, std::uint32_t> cell_counts_;
  std::unordered_set<const ir::Variable*> used_elsewhere_;
};

}  // namespace polysetl::compiler
