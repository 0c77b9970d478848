#pragma once

#include <functional>
#include <optional>
#include <unordered_map>

#include "core/compile/effects.hpp"
#include "core/compile/scopes.hpp"
#include "core/compile/storage.hpp"

// Where each variable is while one function runs, and the instructions that reach it.
//
// A variable in a register is private: no other code can see it, so it may be empty for a while.
// One in a cell or a global is shared. A static variable that is bound dynamically keeps its one
// global, and its old value waits in a register until the binding ends.
namespace polysetl::compiler {

struct Location {
  enum class Kind : std::uint8_t { Register, Cell, Global };

  Kind kind;
  /// The register of the variable, or of the block of cells that has it.
  Register index = 0;
  std::uint32_t cell = 0;
  const ir::Variable* global = nullptr;
};

/// A `Take` may move the value out, and so a `Store` must follow it.
enum class Access : std::uint8_t { Load, Take, Store };

/// The instruction that moves a value between a variable and the register `value`.
Instruction access_variable(const Location& location, Access access, Register value);

class Variables {
 public:
  Variables(const ir::Function& function, const Storage& storage, Effects& effects, bool optimise,
            Emitter& emitter, Scopes& scopes)
      : function_(function),
        storage_(storage),
        effects_(effects),
        optimise_(optimise),
        emitter_(emitter),
        scopes_(scopes) {}

  /// Emits the start of the function, which puts each parameter where it lives.
  void declare_parameters();
  /// Gives a register for the whole call to a variable that no Scope declares, if it can have one.
  void declare_local(const ir::Variable& variable);
  /// Calls `compile_body` while the variables of a Scope node are in force.
  void within_scope(const ir::Node& scope, const std::function<void()>& compile_body);

  /// Nothing unless `node` is a Variable that lives in a register.
  [[nodiscard]] std::optional<Register> register_of(const ir::Node& node) const;
  [[nodiscard]] bool is_private(const ir::Variable& variable) const {
    return registers_.contains(&variable);
  }
  [[nodiscard]] bool is_global(const ir::Variable& variable) const {
    return !is_private(variable) && storage_.is_global(variable);
  }
  /// These two may emit code, and allocate a register, to reach the cells of an outer function.
  Location locate(const ir::Variable& variable, Span span);
  /// The cells that `function` needs in order to run, if it needs any.
  std::optional<Register> environment_for(const ir::Function& function, Span span);

 private:
  Register cells_of(const ir::Function& owner, Span span);
  Register allocate_undefined(Span span);
  void bind_dynamically(const ir::Variable& variable, Register holder, const ir::Node* scope);

  const ir::Function& function_;
  const Storage& storage_;
  Effects& effects_;
  bool optimise_;
  Emitter& emitter_;
  Scopes& scopes_;
  std::unordered_map<const ir::Variable*, Register> registers_;
  /// The registers of the function's own cells, and of those that it was given.
  std::optional<Register> own_cells_;
  std::optional<Register> given_cells_;
};

}  // namespace polysetl::compiler
