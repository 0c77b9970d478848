#include "core/compile/variables.hpp"

namespace polysetl::compiler {

Instruction access_variable(const Location& location, Access access, Register value) {
  const auto index = static_cast<std::size_t>(access);
  if (location.kind == Location::Kind::Global) {
    constexpr std::array kGlobal = {Opcode::LoadGlobal, Opcode::TakeGlobal, Opcode::StoreGlobal};
    return {.opcode = kGlobal[index], .a = value, .payload = address_of(location.global->value)};
  }
  if (location.kind == Location::Kind::Cell) {
    constexpr std::array kCell = {Opcode::LoadCell, Opcode::TakeCell, Opcode::StoreCell};
    return {.opcode = kCell[index], .a = value, .b = location.index, .c = location.cell};
  }
  // A move takes the value whenever the register is not read again before it is written.
  return access == Access::Store
             ? Instruction{.opcode = Opcode::Move, .a = location.index, .b = value}
             : Instruction{.opcode = Opcode::Move, .a = value, .b = location.index};
}

void Variables::declare_parameters() {
  const Span span = function_.span;
  emitter_.allocate(function_.parameters.size());
  if (function_.code.takes_environment) {
    given_cells_ = emitter_.allocate();
  }
  if (const std::uint32_t count = storage_.cell_count(function_); count > 0) {
    own_cells_ = emitter_.allocate();
    emitter_.emit({.opcode = Opcode::NewCells, .a = *own_cells_, .count = count}, span);
    if (given_cells_) {
      const Location enclosing{Location::Kind::Cell, *own_cells_, Storage::kEnclosingCell};
      emitter_.emit(access_variable(enclosing, Access::Store, *given_cells_), span);
    }
  }
  for (Register index = 0; index < function_.parameters.size(); ++index) {
    const auto [variable, mode] = function_.parameters[index];
    if (mode == Mode::Out) {
      emitter_.load_constant(index, {}, span);
    }
    if (variable->is_static) {
      bind_dynamically(*variable, index, nullptr);
    } else if (!storage_.cell_of(*variable)) {
      registers_[variable] = index;
    } else {
      const Location cell = locate(*variable, span);
      emitter_.emit(access_variable(cell, Access::Store, index), span);
      if (mode != Mode::In) {
        scopes_.open_protected(nullptr, access_variable(cell, Access::Load, index));
      }
    }
  }
}

void Variables::declare_local(const ir::Variable& variable) {
  if (variable.owner == &function_ && !is_private(variable) && !storage_.cell_of(variable) &&
      !storage_.is_global(variable)) {
    registers_[&variable] = allocate_undefined(function_.span);
  }
}

void Variables::within_scope(const ir::Node& scope, const std::function<void()>& compile_body) {
  const Emitter::Temporaries temporaries(emitter_);
  const std::size_t depth = scopes_.depth();
  // A scope with nothing to undo still needs an entry, for jumps to find their depth by.
  scopes_.open(&scope);
  std::vector<std::pair<const ir::Variable*, std::optional<Register>>> hidden;
  for (const ir::Expr declared : scope.declared()) {
    const ir::Variable& variable = declared->variable();
    hidden.emplace_back(&variable, register_of(*declared));
    if (variable.is_static) {
      bind_dynamically(variable, allocate_undefined(scope.span), &scope);
    } else if (!storage_.cell_of(variable)) {
      registers_[&variable] = allocate_undefined(scope.span);
    }
  }
  compile_body();
  scopes_.close(depth, scope.span);
  for (; !hidden.empty(); hidden.pop_back()) {
    if (const auto [variable, outer] = hidden.back(); outer) {
      registers_[variable] = *outer;
    } else {
      registers_.erase(variable);
    }
  }
}

std::optional<Register> Variables::register_of(const ir::Node& node) const {
  if (!node.is(ir::Kind::Variable)) {
    return std::nullopt;
  }
  const auto found = registers_.find(&node.variable());
  return found != registers_.end() ? std::optional(found->second) : std::nullopt;
}

Location Variables::locate(const ir::Variable& variable, Span span) {
  if (const auto found = registers_.find(&variable); found != registers_.end()) {
    return {Location::Kind::Register, found->second};
  }
  if (const std::optional<std::uint32_t> cell = storage_.cell_of(variable)) {
    return {Location::Kind::Cell, cells_of(*variable.owner, span), *cell};
  }
  assert(variable.is_static && "a temporary is used outside its Scope");
  return {.kind = Location::Kind::Global, .global = &variable};
}

std::optional<Register> Variables::environment_for(const ir::Function& function, Span span) {
  const ir::Function* owner = storage_.environment_owner(function);
  return owner != nullptr ? std::optional(cells_of(*owner, span)) : std::nullopt;
}

/// `owner` is this function, or one that encloses it.
Register Variables::cells_of(const ir::Function& owner, Span span) {
  if (&owner == &function_) {
    return *own_cells_;
  }
  assert(given_cells_ && "a function uses a variable of one that does not enclose it");
  Register cells = *given_cells_;
  for (const ir::Function* reached = storage_.environment_owner(function_); reached != &owner;
       reached = storage_.environment_owner(*reached)) {
    const Location enclosing{Location::Kind::Cell, cells, Storage::kEnclosingCell};
    cells = cells == *given_cells_ ? emitter_.allocate() : cells;
    emitter_.emit(access_variable(enclosing, Access::Load, cells), span);
  }
  return cells;
}

Register Variables::allocate_undefined(Span span) {
  const Register index = emitter_.allocate();
  emitter_.emit({.opcode = Opcode::Clear, .a = index}, span);
  return index;
}

/// Binds a static variable to the value in `holder`, which keeps the old value meanwhile.
/// If nothing that this function calls could see the binding, `holder` simply is the variable.
void Variables::bind_dynamically(const ir::Variable& variable, Register holder,
                                 const ir::Node* scope) {
  const bool is_seen = !optimise_ || effects_.may_use(function_, variable);
  if (!is_seen || !storage_.is_global(variable)) {
    registers_[&variable] = holder;
    return;
  }
  const Instruction swap{
      .opcode = Opcode::SwapGlobal, .a = holder, .payload = address_of(variable.value)};
  emitter_.emit(swap, function_.span);
  scopes_.open_protected(scope, swap);
}

}  // namespace polysetl::compiler
