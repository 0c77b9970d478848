#include <algorithm>

#include "core/compile/function_compiler.hpp"
#include "core/value/set.hpp"
#include "core/value/stack_room.hpp"
#include "core/vm/loops.hpp"

namespace polysetl::compiler {

FunctionCompiler::LabelInfo& FunctionCompiler::label_info(ir::Label label) {
  const auto found = labels_.find(label);
  return found != labels_.end()
             ? found->second
             : labels_.emplace(label, LabelInfo{emitter_.new_target()}).first->second;
}

void FunctionCompiler::jump(Target target, Span span) {
  emitter_.emit_jump({.opcode = Opcode::Jump}, target, span);
}

void FunctionCompiler::compile_if(const Node& node, Destination destination) {
  const Target otherwise = emitter_.new_target();
  const Target done = emitter_.new_target();
  branch(node[0], false, otherwise);
  compile_into(node[1], destination);
  jump(done, node.span);
  emitter_.place(otherwise);
  compile_into(node[2], destination);
  emitter_.place(done);
}

void FunctionCompiler::compile_switch(const Node& node, Destination destination) {
  const ir::Exprs cases = node.children.subspan(2);
  Value constants = Set::make();
  std::vector<Target> starts;
  // By position in the set, which is the order of insertion.
  std::vector<Target> table;
  for (const ir::Expr alternative : cases) {
    starts.push_back(emitter_.new_target());
    for (const ir::Expr constant : alternative->children.subspan(1)) {
      if (Set::insert(constants, constant->constant())) {
        table.push_back(starts.back());
      }
    }
  }
  const Target otherwise = emitter_.new_target();
  const Target done = emitter_.new_target();
  table.push_back(otherwise);
  {
    const Emitter::Temporaries temporaries(emitter_);
    emit({.opcode = Opcode::Switch,
          .b = operand(node[0]),
          .count = static_cast<std::uint32_t>(table.size()),
          .payload = emitter_.payload_of(constants)},
         node.span);
  }
  for (const Target target : table) {
    jump(target, node.span);
  }
  for (std::size_t index = 0; index < cases.size(); ++index) {
    emitter_.place(starts[index]);
    compile_into((*cases[index])[0], destination);
    jump(done, node.span);
  }
  emitter_.place(otherwise);
  compile_into(node[1], destination);
  emitter_.place(done);
}

void FunctionCompiler::compile_block(const Node& node, Destination destination) {
  LabelInfo& label = label_info(node.label());
  label.target = emitter_.new_target();
  label.destination = destination;
  label.outcomes = std::nullopt;
  compile_into(node[0], destination);
  emitter_.place(label.target);
}

void FunctionCompiler::compile_control(const Node& node) {
  switch (node.kind) {
    case Kind::While:
      return compile_while(node);
    case Kind::Each:
      return compile_each(node);
    case Kind::Count:
      return compile_count(node);
    default:
      return emitter_.place(label_info(node.label()).target);
  }
}

// Every loop has its test at the bottom, so that a pass costs one jump.

void FunctionCompiler::compile_while(const Node& node) {
  const Target body = emitter_.new_target();
  const Target test = emitter_.new_target();
  jump(test, node.span);
  emitter_.place(body);
  compile_into(node[1], std::nullopt);
  emitter_.place(test);
  branch(node[0], true, body);
}

/// `next` steps the loop. Its items go to the targets.
void FunctionCompiler::compile_loop_body(const Node& body, ir::Exprs targets, Instruction next,
                                         Span span) {
  const Target start = emitter_.new_target();
  const Target test = emitter_.new_target();
  jump(test, span);
  emitter_.place(start);
  {
    const Emitter::Temporaries temporaries(emitter_);
    const auto item_register = [&](const Node& target) {
      const std::optional<Register> held = register_of(target);
      return held ? *held : emitter_.allocate();
    };
    next.b = item_register(*targets[0]);
    if (targets.size() > 1) {
      next.c = item_register(*targets[1]);
      assign(*targets[1], next.c);
    }
    assign(*targets[0], next.b);
  }
  compile_into(body, std::nullopt);
  emitter_.place(test);
  emitter_.emit_jump(next, start, span);
}

void FunctionCompiler::compile_each(const Node& node) {
  const Register state = emitter_.allocate(kEachStateSize);
  const Span span = node[0].span;
  {
    const Emitter::Temporaries temporaries(emitter_);
    const Register source = operand(node[0]);
    const std::vector<Watch> watches =
        watch_operands(node.op, node.children.first(1), {&source, 1});
    emit({.opcode = Opcode::Iterate,
          .op = node.op,
          .a = state,
          .b = source,
          .count = kEachStateSize},
         span);
    store_if_changed(watches);
  }
  // The source must be let go however the loop ends, or its next update would copy it.
  const std::size_t depth = scopes_.size();
  scopes_.push_back({&node, Instruction{.opcode = Opcode::Drop, .a = state}, std::nullopt});
  const Opcode next = node.op == Op::EachMember ? Opcode::NextMember : Opcode::NextPair;
  compile_loop_body(node[1], node.children.subspan(2),
                    {.opcode = next, .op = node.op, .a = state, .count = kEachStateSize}, span);
  close_scopes(depth, span);
}

void FunctionCompiler::compile_count(const Node& node) {
  const Window state = operand_window(node.children.first(kCountStateSize));
  emit({.opcode = Opcode::StartCount, .op = Op::Count, .a = state.first, .count = state.count},
       node.span);
  const bool counts_up =
      node[2].kind == Kind::Constant && node[2].constant().is_same(Value::small(1));
  const Opcode next =
      counts_up && context_.options.optimise ? Opcode::NextCountUp : Opcode::NextCount;
  compile_loop_body(node[3], node.children.last(1),
                    {.opcode = next, .op = Op::Count, .a = state.first, .count = state.count},
                    node.span);
}

void FunctionCompiler::compile_exit(const Node& node) {
  const LabelInfo& label = label_info(node.label());
  if (node.kind == Kind::Goto) {
    return leave_for(label, label.target, node.span);
  }
  if (!label.outcomes) {
    compile_into(node[0], label.destination);
    return leave_for(label, label.target, node.span);
  }
  if (node[0].kind == Kind::Constant && node[0].constant().is_boolean()) {
    return leave_for(label, (*label.outcomes)[node[0].constant().is_true() ? 1 : 0], node.span);
  }
  const Target is_false = emitter_.new_target();
  branch(node[0], false, is_false);
  leave_for(label, (*label.outcomes)[1], node.span);
  emitter_.place(is_false);
  leave_for(label, (*label.outcomes)[0], node.span);
}

void FunctionCompiler::compile_return(const Node& value, Span span) {
  const Emitter::Temporaries temporaries(emitter_);
  if (value.kind == Kind::If) {
    const Target otherwise = emitter_.new_target();
    branch(value[0], false, otherwise);
    with_stack_room([&] { compile_return(value[1], span); });
    emitter_.place(otherwise);
    return with_stack_room([&] { compile_return(value[2], span); });
  }
  const Register result = operand(value);
  leave_scopes(0, span, [&] {
    emit({.opcode = Opcode::Return, .a = result, .count = function_.code.kept_count}, span);
  });
}

/// Runs what the scopes above `depth` must on the way out, then `transfer`. They stay open for the
/// code that follows.
void FunctionCompiler::leave_scopes(std::size_t depth, Span span,
                                    const std::function<void()>& transfer) {
  for (std::size_t index = scopes_.size(); index-- > depth;) {
    if (const OpenScope& scope = scopes_[index]; scope.on_exit) {
      emit(*scope.on_exit, span);
      if (scope.protected_from) {
        emitter_.add_cleanup(*scope.protected_from, *scope.on_exit);
      }
    }
  }
  transfer();
  for (OpenScope& scope : std::span(scopes_).subspan(depth)) {
    if (scope.protected_from) {
      scope.protected_from = emitter_.position();
    }
  }
}

void FunctionCompiler::leave_for(const LabelInfo& label, Target target, Span span) {
  // The function's own scopes, for its parameters, have no node and come first.
  const auto innermost =
      std::find_if(scopes_.rbegin(), scopes_.rend(),
                   [&](const OpenScope& scope) { return scope.node == label.enclosing; });
  leave_scopes(scopes_.rend() - innermost, span, [&] { jump(target, span); });
}

void FunctionCompiler::close_scopes(std::size_t depth, Span span) {
  leave_scopes(depth, span, [] {});
  scopes_.resize(depth);
}

}  // namespace polysetl::compiler
