#include "core/compile/function_compiler.hpp"

#include <algorithm>

#include "core/value/stack_room.hpp"
#include "core/vm/trace.hpp"

namespace polysetl::compiler {

FunctionCompiler::FunctionCompiler(ir::Function& function, Context context)
    : function_(function), context_(context), emitter_(function.code) {}

void FunctionCompiler::compile() {
  declare_parameters();
  declare_locals(*function_.body, nullptr);
  compile_return(*function_.body, function_.span);
  // Nothing reaches this, but it gives the parameters' cleanups an end, and every jump a target.
  close_scopes(0, function_.span);
  emit({.opcode = Opcode::Leave}, function_.span);
  emitter_.finish(context_.options.optimise);
}

void FunctionCompiler::declare_parameters() {
  const Span span = function_.span;
  emitter_.allocate(function_.parameters.size());
  if (function_.code.takes_environment) {
    given_cells_ = emitter_.allocate();
  }
  if (const std::uint32_t count = context_.storage.cell_count(function_); count > 0) {
    own_cells_ = emitter_.allocate();
    emit({.opcode = Opcode::NewCells, .a = *own_cells_, .count = count}, span);
    if (given_cells_) {
      emit(accessing({Home::Kind::Cell, *own_cells_, Storage::kEnclosingCell}, Access::Store,
                     *given_cells_),
           span);
    }
  }
  for (Register index = 0; index < function_.parameters.size(); ++index) {
    const auto [variable, mode] = function_.parameters[index];
    scoped_.push_back(variable);
    if (mode == Mode::Out) {
      emit_constant(index, {}, span);
    }
    if (variable->is_static) {
      bind_dynamically(*variable, index, nullptr);
    } else if (!context_.storage.cell_of(*variable)) {
      registers_[variable] = index;
    } else {
      const Home home = home_of(*variable, span);
      emit(accessing(home, Access::Store, index), span);
      if (mode != Mode::In) {
        scopes_.push_back({nullptr, accessing(home, Access::Load, index), emitter_.position()});
      }
    }
  }
}

/// Gives a register to each variable that lasts for the whole call, and finds where labels stand.
void FunctionCompiler::declare_locals(const Node& node, const Node* enclosing) {
  const std::size_t scoped_outside = scoped_.size();
  if (node.kind == Kind::Scope) {
    for (const ir::Expr declared : node.children.first(node.children.size() - 1)) {
      scoped_.push_back(&declared->variable());
    }
  } else if (node.kind == Kind::Mark || node.kind == Kind::Block) {
    label_info(node.label()).enclosing = enclosing;
  } else if (node.kind == Kind::Variable && !node.variable().is_temporary) {
    const ir::Variable& variable = node.variable();
    if (variable.owner == &function_ && !registers_.contains(&variable) &&
        !context_.storage.cell_of(variable) && !context_.storage.is_global(variable) &&
        std::ranges::find(scoped_, &variable) == scoped_.end()) {
      registers_[&variable] = emitter_.allocate();
      emit({.opcode = Opcode::Constant,
            .sense = true,
            .a = registers_[&variable],
            .payload = Value().bits()},
           function_.span);
    }
  }
  const bool encloses = node.kind == Kind::Scope || node.kind == Kind::Each;
  for (const ir::Expr child : node.children) {
    const bool is_source = node.kind == Kind::Each && &child == node.children.data();
    with_stack_room([&] { declare_locals(*child, encloses && !is_source ? &node : enclosing); });
  }
  scoped_.resize(scoped_outside);
}

void FunctionCompiler::emit_move(Destination to, Register from, Span span) {
  if (to && *to != from) {
    emit({.opcode = Opcode::Move, .a = *to, .b = from}, span);
  }
}

void FunctionCompiler::emit_constant(Destination to, const Value& value, Span span) {
  if (to) {
    emit({.opcode = Opcode::Constant, .a = *to, .payload = emitter_.payload_of(value)}, span);
  }
}

Register FunctionCompiler::writable(Destination destination) {
  return destination ? *destination : emitter_.allocate();
}

void FunctionCompiler::compile_into(const Node& node, Destination destination) {
  const Emitter::Temporaries temporaries(emitter_);
  with_stack_room([&] { compile_kind(node, destination); });
}

void FunctionCompiler::compile_kind(const Node& node, Destination destination) {
  switch (node.kind) {
    case Kind::Constant:
      return emit_constant(destination, node.constant(), node.span);
    case Kind::Variable:
      if (const std::optional<Register> held = register_of(node)) {
        emit_move(destination, *held, node.span);
      } else if (destination) {
        emit(accessing(home_of(node.variable(), node.span), Access::Load, *destination), node.span);
      }
      return;
    case Kind::Assign:
      return compile_assign(node, destination);
    case Kind::Update: {
      const Change change{node.op, &node[1], node.span};
      return compile_update(node[0], {&change, 1}, destination);
    }
    case Kind::Sequence:
      for (const ir::Expr& child : node.children) {
        compile_into(*child, &child == &node.children.back() ? destination : std::nullopt);
      }
      return emit_constant(node.children.empty() ? destination : std::nullopt, {}, node.span);
    case Kind::Statement:
      trace_statement(node);
      return compile_into(node[0], destination);
    case Kind::Scope:
      return compile_scope(node, [&](const Node& body) { compile_into(body, destination); });
    case Kind::If:
      return compile_if(node, destination);
    case Kind::Switch:
      return compile_switch(node, destination);
    case Kind::While:
    case Kind::Each:
    case Kind::Count:
    case Kind::Mark:
      compile_control(node);
      return emit_constant(destination, {}, node.span);
    case Kind::Block:
      return compile_block(node, destination);
    case Kind::Exit:
    case Kind::Goto:
      return compile_exit(node);
    case Kind::Return:
      return compile_return(node[0], node.span);
    default:
      break;
  }
  const Register result = writable(destination);
  compile_value(node, result);
  // An unwanted result could keep a value shared. A native's seldom is one.
  if (!destination && node.kind != Kind::CallNative) {
    emit({.opcode = Opcode::Drop, .a = result}, node.span);
  }
}

void FunctionCompiler::compile_value(const Node& node, Register destination) {
  switch (node.kind) {
    case Kind::Primitive:
      return compile_primitive(node, destination);
    case Kind::Tuple:
    case Kind::Set:
      return compile_collection(node, destination);
    case Kind::Record:
      return emit(
          {.opcode = Opcode::NewRecord, .a = destination, .payload = address_of(node.shape())},
          node.span);
    case Kind::Part:
      return compile_part(node, destination);
    case Kind::Member:
      return emit(stepping({&node, {}}, Access::Load, destination, operand(node[0])), node.span);
    case Kind::Closure:
      return compile_closure(node, destination);
    case Kind::Extract:
      return compile_extract(node, destination);
    case Kind::Skip:
      return emit_constant(destination, {}, node.span);
    default:
      return compile_call(node, destination);
  }
}

void FunctionCompiler::trace_statement(const Node& statement) {
  if (context_.options.trace) {
    const Emitter::Temporaries temporaries(emitter_);
    const Register unused = emitter_.allocate();
    emit({.opcode = Opcode::CallNative,
          .a = unused,
          .c = unused,
          .payload = address_of(statement_tracer())},
         statement.span);
  }
}

void FunctionCompiler::trace_assignment(const Node& target, Register value) {
  const ir::Variable* root = root_of(target);
  if (context_.options.trace && root != nullptr && !root->is_temporary &&
      target.span.source != nullptr) {
    const Emitter::Temporaries temporaries(emitter_);
    const Register shown = emitter_.allocate();
    emit_move(shown, value, target.span);
    emit({.opcode = Opcode::CallNative,
          .a = shown,
          .c = shown,
          .count = 1,
          .payload = address_of(assignment_tracer())},
         target.span);
  }
}

}  // namespace polysetl::compiler
