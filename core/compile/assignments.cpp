#include "core/compile/operands.hpp"
#include "core/compile/places.hpp"
#include "core/value/stack_room.hpp"

// Compiles assignments and extractions. An assignment evaluates its value first, and the keys of
// its target after that. One whose value starts from its own target is left to updates.cpp.
namespace polysetl::compiler {
namespace {

/// `[a, b] := [b, a]` needs no tuple.
bool is_parallel(const Node& assignment) {
  return assignment.target().is(Kind::Tuple) && assignment.value().is(Kind::Tuple) &&
         assignment.target().children.size() == assignment.value().children.size();
}

void assign_in_parallel(FunctionCompiler& compiler, const Node& assignment) {
  Register value = operand_window(compiler, assignment.value().children).first;
  for (const ir::Expr component : assignment.target().children) {
    assign(compiler, *component, value++);
  }
}

void assign_components(FunctionCompiler& compiler, const Node& target, Register tuple) {
  Emitter& emitter = compiler.emitter;
  for (Register index = 0; index < target.children.size(); ++index) {
    const Node& component = *target.children[index];
    if (!component.is(Kind::Skip)) {
      const Emitter::Temporaries temporaries(emitter);
      const Register part = emitter.or_allocate(compiler.variables.register_of(component));
      emitter.emit(
          {.opcode = Opcode::Component, .op = Op::Unpack, .a = part, .b = tuple, .c = index},
          target.span);
      with_stack_room([&] { assign(compiler, component, part); });
    }
  }
}

}  // namespace

void assign(FunctionCompiler& compiler, const Node& target, Register value) {
  const Emitter::Temporaries temporaries(compiler.emitter);
  if (target.is(Kind::Tuple)) {
    assign_components(compiler, target, value);
  } else if (!target.is(Kind::Skip)) {
    const Place place = Place::evaluate(compiler, target, target);
    compiler.trace_assignment(target, value);
    place.store(value);
  }
}

void compile_assign(FunctionCompiler& compiler, const Node& node, Destination destination) {
  const Node& target = node.target();
  const Node& value = node.value();
  if (const std::optional<Register> held = compiler.variables.register_of(target)) {
    // Liveness alone makes `s := s with x` an update in place.
    compiler.compile(value, held);
    compiler.trace_assignment(target, *held);
    return compiler.emitter.move(destination, *held, node.span);
  }
  if (compiler.options.optimise && !destination && is_parallel(node)) {
    return assign_in_parallel(compiler, node);
  }
  if (is_update_in_disguise(compiler, node)) {
    return compile_update(compiler, node, destination);
  }
  // Evaluating or assigning the target could change a variable that holds the value.
  const bool must_copy =
      compiler.variables.register_of(value) && compiler.effects.may_assign(node, value.variable());
  const Register result = must_copy ? copy_of(compiler, value) : operand(compiler, value);
  assign(compiler, target, result);
  compiler.emitter.move(destination, result, node.span);
}

void compile_extract(FunctionCompiler& compiler, const Node& node, Register destination) {
  Emitter& emitter = compiler.emitter;
  const Place place = Place::evaluate(compiler, node.target(), node);
  const bool is_direct =
      place.steps().empty() && compiler.variables.register_of(node.target()) != destination;
  const Register item = is_direct ? destination : emitter.allocate();
  if (is_image_update(node.target(), node.op)) {
    emitter.load_constant(item, {}, node.span);
    place.update_images(node.op, item, node.span);
  } else {
    const TakenPart source = place.take(true);
    emitter.emit({.opcode = Opcode::Extract, .op = node.op, .a = item, .b = source.value()},
                 node.span);
    source.put_back(emitter);
  }
  emitter.move(destination, item, node.span);
}

}  // namespace polysetl::compiler
