#include "core/compile/function_compiler.hpp"

namespace polysetl::compiler {

std::optional<Register> FunctionCompiler::register_of(const Node& node) const {
  if (node.kind != Kind::Variable) {
    return std::nullopt;
  }
  const auto found = registers_.find(&node.variable());
  return found != registers_.end() ? std::optional(found->second) : std::nullopt;
}

/// The register that holds the cells of `owner`, which is this function or one that encloses it.
Register FunctionCompiler::environment_of(const ir::Function* owner, Span span) {
  if (owner == &function_) {
    return *own_cells_;
  }
  Register cells = *given_cells_;
  for (const ir::Function* reached = context_.storage.environment_owner(function_);
       reached != owner; reached = context_.storage.environment_owner(*reached)) {
    const Home enclosing{Home::Kind::Cell, cells, Storage::kEnclosingCell};
    cells = cells == *given_cells_ ? emitter_.allocate() : cells;
    emit(accessing(enclosing, Access::Load, cells), span);
  }
  return cells;
}

FunctionCompiler::Home FunctionCompiler::home_of(const ir::Variable& variable, Span span) {
  if (const auto found = registers_.find(&variable); found != registers_.end()) {
    return {Home::Kind::Register, found->second};
  }
  if (const std::optional<std::uint32_t> cell = context_.storage.cell_of(variable)) {
    return {Home::Kind::Cell, environment_of(variable.owner, span), *cell};
  }
  return {.kind = Home::Kind::Global, .global = &variable};
}

Instruction FunctionCompiler::accessing(const Home& home, Access access, Register value) {
  const auto index = static_cast<std::size_t>(access);
  if (home.kind == Home::Kind::Global) {
    constexpr std::array kGlobal = {Opcode::LoadGlobal, Opcode::TakeGlobal, Opcode::StoreGlobal};
    return {.opcode = kGlobal[index], .a = value, .payload = address_of(home.global->value)};
  }
  if (home.kind == Home::Kind::Cell) {
    constexpr std::array kCell = {Opcode::LoadCell, Opcode::TakeCell, Opcode::StoreCell};
    return {.opcode = kCell[index], .a = value, .b = home.index, .c = home.cell};
  }
  // A move takes the value whenever the register is not read again before it is written.
  return access == Access::Store ? Instruction{.opcode = Opcode::Move, .a = home.index, .b = value}
                                 : Instruction{.opcode = Opcode::Move, .a = value, .b = home.index};
}

/// Binds a static variable to the value in `holder`, which keeps the old value meanwhile.
/// If nothing that this function calls could see the binding, `holder` simply is the variable.
void FunctionCompiler::bind_dynamically(const ir::Variable& variable, Register holder,
                                        const Node* scope) {
  const bool is_seen =
      context_.options.optimise ? context_.effects.may_use(function_, variable) : true;
  if (!is_seen || !context_.storage.is_global(variable)) {
    registers_[&variable] = holder;
    return;
  }
  const Instruction swap{
      .opcode = Opcode::SwapGlobal, .a = holder, .payload = address_of(variable.value)};
  emit(swap, function_.span);
  scopes_.push_back({scope, swap, emitter_.position()});
}

void FunctionCompiler::compile_scope(const Node& node,
                                     const std::function<void(const Node&)>& compile_body) {
  const Emitter::Temporaries temporaries(emitter_);
  const std::size_t depth = scopes_.size();
  // A scope with nothing to undo still needs an entry, for jumps to find their depth by.
  scopes_.push_back({&node, std::nullopt, std::nullopt});
  std::vector<std::pair<const ir::Variable*, std::optional<Register>>> hidden;
  for (const ir::Expr declared : node.children.first(node.children.size() - 1)) {
    const ir::Variable& variable = declared->variable();
    hidden.emplace_back(&variable, register_of(*declared));
    if (variable.is_static) {
      const Register holder = emitter_.allocate();
      emit({.opcode = Opcode::Constant, .sense = true, .a = holder, .payload = Value().bits()},
           node.span);
      bind_dynamically(variable, holder, &node);
    } else if (!context_.storage.cell_of(variable)) {
      registers_[&variable] = emitter_.allocate();
    }
  }
  compile_body(*node.children.back());
  close_scopes(depth, node.span);
  for (; !hidden.empty(); hidden.pop_back()) {
    if (const auto [variable, outer] = hidden.back(); outer) {
      registers_[variable] = *outer;
    } else {
      registers_.erase(variable);
    }
  }
}

void FunctionCompiler::compile_closure(const Node& node, Register destination) {
  const ir::Function& function = node.function();
  const ir::Function* owner = context_.storage.environment_owner(function);
  if (owner == nullptr) {
    return emit_constant(destination, Procedure::make(function.code), node.span);
  }
  emit({.opcode = Opcode::Closure,
        .a = destination,
        .b = environment_of(owner, node.span),
        .payload = address_of(function.code)},
       node.span);
}

}  // namespace polysetl::compiler
