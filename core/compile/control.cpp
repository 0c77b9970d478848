#include "core/compile/operands.hpp"
#include "core/value/set.hpp"
#include "core/value/stack_room.hpp"
#include "core/vm/loops.hpp"

// Compiles choices, loops and the jumps out of them. Every loop has its test at the bottom, so that
// a pass costs one jump.
namespace polysetl::compiler {
namespace {

void compile_while(FunctionCompiler& compiler, const Node& loop) {
  Emitter& emitter = compiler.emitter;
  const JumpLabel body = emitter.new_label();
  const JumpLabel test = emitter.new_label();
  emitter.jump(test, loop.span);
  emitter.bind(body);
  compiler.compile(loop.body(), std::nullopt);
  emitter.bind(test);
  branch(compiler, loop.condition(), true, body);
}

/// Chooses the registers in which `next` leaves an item and its key, and assigns the targets from
/// them, the key's first. A variable that has a register gets its value there straight away.
void assign_items(FunctionCompiler& compiler, ir::Exprs targets, Instruction& next) {
  Emitter& emitter = compiler.emitter;
  const Emitter::Temporaries temporaries(emitter);
  const Node& item = *targets.front();
  const Node& key = *targets.back();
  const bool has_key = targets.size() > 1;
  // Any other target for the key could read or assign the item's variable.
  const bool is_item_direct = !has_key || key.is(Kind::Variable);
  next.b =
      emitter.or_allocate(is_item_direct ? compiler.variables.register_of(item) : std::nullopt);
  if (has_key) {
    const std::optional<Register> held = compiler.variables.register_of(key);
    next.c = emitter.or_allocate(held != next.b ? held : std::nullopt);
    assign(compiler, key, held != next.b ? next.c : next.b);
  }
  assign(compiler, item, next.b);
}

/// `next` is the instruction that steps the loop.
void compile_passes(FunctionCompiler& compiler, const Node& loop, Instruction next, Span span) {
  Emitter& emitter = compiler.emitter;
  const JumpLabel start = emitter.new_label();
  const JumpLabel test = emitter.new_label();
  emitter.jump(test, span);
  emitter.bind(start);
  assign_items(compiler, loop.loop_targets(), next);
  compiler.compile(loop.body(), std::nullopt);
  emitter.bind(test);
  emitter.emit_jump(next, start, span);
}

void compile_each(FunctionCompiler& compiler, const Node& loop) {
  Emitter& emitter = compiler.emitter;
  const Register state = emitter.allocate(kEachStateSize);
  const Span span = loop.source().span;
  {
    const Emitter::Temporaries temporaries(emitter);
    const Register source = operand(compiler, loop.source());
    WriteBacks write_backs(compiler);
    write_backs.watch(loop.op, loop.source(), source);
    emitter.emit({.opcode = Opcode::Iterate,
                  .op = loop.op,
                  .a = state,
                  .b = source,
                  .count = kEachStateSize},
                 span);
    write_backs.store_changes();
  }
  // The source must be let go however the loop ends, or its next update would copy it.
  const std::size_t depth = compiler.scopes.depth();
  compiler.scopes.open(&loop, Instruction{.opcode = Opcode::Drop, .a = state});
  const Opcode next = loop.op == Op::EachMember ? Opcode::NextMember : Opcode::NextPair;
  compile_passes(compiler, loop,
                 {.opcode = next, .op = loop.op, .a = state, .count = kEachStateSize}, span);
  compiler.scopes.close(depth, span);
}

void compile_count(FunctionCompiler& compiler, const Node& loop) {
  const RegisterRange state = operand_window(compiler, loop.bounds());
  assert(state.count == kCountStateSize);
  Instruction instruction{
      .opcode = Opcode::StartCount, .op = Op::Count, .a = state.first, .count = state.count};
  compiler.emitter.emit(instruction, loop.span);
  const bool counts_up =
      loop.step().is(Kind::Constant) && loop.step().constant().is_same(Value::small(1));
  instruction.opcode =
      counts_up && compiler.options.optimise ? Opcode::NextCountUp : Opcode::NextCount;
  compile_passes(compiler, loop, instruction, loop.span);
}

}  // namespace

void compile_if(FunctionCompiler& compiler, const Node& node, Destination destination) {
  Emitter& emitter = compiler.emitter;
  const JumpLabel otherwise = emitter.new_label();
  const JumpLabel done = emitter.new_label();
  branch(compiler, node.condition(), false, otherwise);
  compiler.compile(node.then(), destination);
  emitter.jump(done, node.span);
  emitter.bind(otherwise);
  compiler.compile(node.otherwise(), destination);
  emitter.bind(done);
}

void compile_switch(FunctionCompiler& compiler, const Node& node, Destination destination) {
  Emitter& emitter = compiler.emitter;
  Value constants = Set::make();
  std::vector<JumpLabel> starts;
  // By the position of each constant in the set, where they stand as they were inserted.
  std::vector<JumpLabel> table;
  // A set cannot hold the undefined value, so that one is tested by itself.
  std::optional<JumpLabel> if_undefined;
  for (const ir::Expr alternative : node.cases()) {
    starts.push_back(emitter.new_label());
    for (const ir::Expr constant : alternative->constants()) {
      if (constant->constant().is_undefined()) {
        if_undefined = if_undefined.value_or(starts.back());
      } else if (Set::insert(constants, constant->constant())) {
        table.push_back(starts.back());
      }
    }
  }
  const JumpLabel otherwise = emitter.new_label();
  const JumpLabel done = emitter.new_label();
  table.push_back(otherwise);
  {
    const Emitter::Temporaries temporaries(emitter);
    const Register subject = operand(compiler, node.subject());
    if (if_undefined) {
      emitter.jump_on_type(subject, Type::Undefined, true, *if_undefined, node.span);
    }
    emitter.emit({.opcode = Opcode::Switch,
                  .b = subject,
                  .count = static_cast<std::uint32_t>(table.size()),
                  .payload = emitter.payload_of(constants)},
                 node.span);
  }
  for (const JumpLabel label : table) {
    emitter.jump(label, node.span);
  }
  for (std::size_t index = 0; index < starts.size(); ++index) {
    emitter.bind(starts[index]);
    compiler.compile(node.cases()[index]->body(), destination);
    emitter.jump(done, node.span);
  }
  emitter.bind(otherwise);
  compiler.compile(node.otherwise(), destination);
  emitter.bind(done);
}

void compile_loop(FunctionCompiler& compiler, const Node& node) {
  if (node.is(Kind::While)) {
    compile_while(compiler, node);
  } else if (node.is(Kind::Each)) {
    compile_each(compiler, node);
  } else {
    compile_count(compiler, node);
  }
}

void compile_jump(FunctionCompiler& compiler, const Node& node) {
  Scopes& scopes = compiler.scopes;
  const LabelInfo label = scopes.find(node.label());
  if (!label.outcomes) {
    if (node.is(Kind::Exit)) {
      compiler.compile(node.value(), label.destination);
    }
    return scopes.leave_for(label, label.position, node.span);
  }
  const auto [on_false, on_true] = *label.outcomes;
  if (const std::optional<bool> truth = known_truth(node.value())) {
    return scopes.leave_for(label, *truth ? on_true : on_false, node.span);
  }
  const JumpLabel is_false = compiler.emitter.new_label();
  branch(compiler, node.value(), false, is_false);
  scopes.leave_for(label, on_true, node.span);
  compiler.emitter.bind(is_false);
  scopes.leave_for(label, on_false, node.span);
}

void compile_return(FunctionCompiler& compiler, const Node& value, Span span) {
  Emitter& emitter = compiler.emitter;
  const Emitter::Temporaries temporaries(emitter);
  if (value.is(Kind::If)) {
    const JumpLabel otherwise = emitter.new_label();
    branch(compiler, value.condition(), false, otherwise);
    with_stack_room([&] { compile_return(compiler, value.then(), span); });
    emitter.bind(otherwise);
    return with_stack_room([&] { compile_return(compiler, value.otherwise(), span); });
  }
  const Register result = operand(compiler, value);
  compiler.scopes.leave(0, span, [&] {
    emitter.emit(
        {.opcode = Opcode::Return, .a = result, .count = compiler.function.code.kept_count}, span);
  });
}

}  // namespace polysetl::compiler
