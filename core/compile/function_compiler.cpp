#include "core/compile/function_compiler.hpp"

#include "core/compile/expressions.hpp"
#include "core/compile/scope_walk.hpp"
#include "core/vm/trace.hpp"

namespace polysetl::compiler {

void FunctionCompiler::compile_function() {
  variables.declare_parameters();
  ScopeWalk::over(function, [&](const Node& node, const ScopeWalk& walk) {
    if (node.is(Kind::Mark)) {
      scopes.declare_mark(node.label(), walk.enclosing());
    } else if (node.is(Kind::Variable) && !node.variable().is_temporary &&
               !walk.is_bound(node.variable())) {
      variables.declare_local(node.variable());
    }
  });
  compile_return(*this, *function.body, function.span);
  // Nothing reaches this, but it gives the parameters' cleanups an end, and every jump a target.
  scopes.close(0, function.span);
  emitter.emit({.opcode = Opcode::Leave}, function.span);
  emitter.finish(options);
}

void FunctionCompiler::compile(const Node& node, Destination destination) {
  const Emitter::Temporaries temporaries(emitter);
  with_stack_room([&] { compile_kind(node, destination); });
}

void FunctionCompiler::compile_kind(const Node& node, Destination destination) {
  switch (node.kind) {
    case Kind::Constant:
      return emitter.load_constant(destination, node.constant(), node.span);
    case Kind::Variable:
      if (const std::optional<Register> held = variables.register_of(node)) {
        emitter.move(destination, *held, node.span);
      } else if (destination) {
        const Location location = variables.locate(node.variable(), node.span);
        emitter.emit(access_variable(location, Access::Load, *destination), node.span);
      }
      return;
    case Kind::Assign:
      assert(is_target(node.target()));
      return compile_assign(*this, node, destination);
    case Kind::Update:
      assert(root_of(node.target()) != nullptr && "only a place can be updated");
      return compile_update(*this, node, destination);
    case Kind::Sequence:
      for (const ir::Expr& child : node.children) {
        compile(*child, &child == &node.children.back() ? destination : std::nullopt);
      }
      return emitter.load_constant(node.children.empty() ? destination : std::nullopt, {},
                                   node.span);
    case Kind::Statement:
      if (options.trace) {
        call_tracer(statement_tracer(), std::nullopt, node.span);
      }
      return compile(node.body(), destination);
    case Kind::Scope:
      return variables.within_scope(node, [&] { compile(node.body(), destination); });
    case Kind::If:
      return compile_if(*this, node, destination);
    case Kind::Switch:
      return compile_switch(*this, node, destination);
    case Kind::While:
    case Kind::Each:
    case Kind::Count:
      compile_loop(*this, node);
      return emitter.load_constant(destination, {}, node.span);
    case Kind::Mark:
      emitter.bind(scopes.find(node.label()).position);
      return emitter.load_constant(destination, {}, node.span);
    case Kind::Block:
      return scopes.within_block(node.label(),
                                 {.position = emitter.new_label(), .destination = destination},
                                 [&] { compile(node.body(), destination); });
    case Kind::Exit:
    case Kind::Goto:
      return compile_jump(*this, node);
    case Kind::Return:
      return compile_return(*this, node.value(), node.span);
    default:
      break;
  }
  const Register result = emitter.or_allocate(destination);
  compile_value(node, result);
  // An unwanted result could keep a value shared. A native's seldom is one.
  if (!destination && !node.is(Kind::CallNative)) {
    emitter.drop(result, node.span);
  }
}

void FunctionCompiler::compile_value(const Node& node, Register destination) {
  switch (node.kind) {
    case Kind::Primitive:
      return compile_primitive(*this, node, destination);
    case Kind::Tuple:
    case Kind::Set:
      return compile_display(*this, node, destination);
    case Kind::Record:
      return emitter.emit(
          {.opcode = Opcode::NewRecord, .a = destination, .payload = address_of(node.shape())},
          node.span);
    case Kind::Part:
    case Kind::Member:
      return compile_part(*this, node, destination);
    case Kind::Closure:
      return compile_closure(*this, node, destination);
    case Kind::Extract:
      return compile_extract(*this, node, destination);
    case Kind::Skip:
      return emitter.load_constant(destination, {}, node.span);
    default:
      return compile_call(*this, node, destination);
  }
}

void FunctionCompiler::call_tracer(const Native& tracer, std::optional<Register> value, Span span) {
  const Emitter::Temporaries temporaries(emitter);
  const Register shown = emitter.allocate();
  emitter.move(shown, value.value_or(shown), span);
  emitter.emit({.opcode = Opcode::CallNative,
                .a = shown,
                .c = shown,
                .count = tracer.least,
                .payload = address_of(tracer)},
               span);
}

void FunctionCompiler::trace_assignment(const Node& target, Register value) {
  const ir::Variable* root = root_of(target);
  if (options.trace && root != nullptr && !root->is_temporary && target.span.source != nullptr) {
    call_tracer(assignment_tracer(), value, target.span);
  }
}

}  // namespace polysetl::compiler
