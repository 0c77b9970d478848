#include "core/native/layout.hpp"
#include "core/native/translator.hpp"
#include "core/vm/steps.hpp"

// Calls and returns. A small function is inlined. Any other gets a frame, and the path goes on into
// it with its arguments still in registers. Its return jumps to the frame's continuation, with the
// result in rdx. Where a call meets too many different functions, the interpreter's code finds the
// function and pushes the frame.
namespace polysetl::native {
namespace {

/// A call that an instruction is about to make.
struct Callee {
  const Function* function = nullptr;
  /// The slot at which its registers start.
  Register window = 0;
};

bool is_operator(Opcode opcode) {
  return opcode >= Opcode::Binary && opcode <= Opcode::Without;
}

Callee likely_callee(Translator& at) {
  const Instruction& call = at.instruction();
  const auto procedure = [](Form form, std::uint32_t argument_count) {
    const bool fits =
        form.is(Kind::Procedure) && function_of(form).parameter_count == argument_count;
    return fits ? &function_of(form) : nullptr;
  };
  switch (call.opcode) {
    case Opcode::Call:
      return {&call.pointee<Function>(), at.slot(call.c)};
    case Opcode::CallValue:
      return {procedure(at.slots.likely(at.b()), call.count), at.slot(call.c)};
    case Opcode::GetElement:
      return {procedure(at.slots.likely(at.b()), 1), at.slot(call.payload)};
    case Opcode::GetGlobalElement:
      return {procedure(Form::of(call.pointee<Value>()), 1), at.slot(call.b)};
    case Opcode::CallMethod: {
      const auto* method = static_cast<const Function*>(
          visible_member(at.slots.likely(at.c()), call.pointee<MemberSite>()).method);
      const bool fits = method != nullptr && method->parameter_count == call.count;
      return {fits ? method : nullptr, at.slot(call.c)};
    }
    default:
      break;
  }
  if (!is_operator(call.opcode) || call.constant_is_left ||
      !at.slots.likely(at.b()).is(Kind::Record)) {
    return {};
  }
  const auto* method = static_cast<const Function*>(
      shape_of(at.slots.likely(at.b())).overloading(static_cast<std::size_t>(call.op)));
  return {method != nullptr && method->kept_count == 0 ? method : nullptr,
          at.slot(at.activation().function.register_count)};
}

/// Guards that the instruction calls that function. Yields the word of the procedure, if one is
/// called.
std::optional<Gp> guard_callee(Translator& at, const Function& function) {
  const Instruction& call = at.instruction();
  if (call.opcode == Opcode::GetGlobalElement) {
    const Gp procedure = at.slots.fresh_word();
    at.as.mov(procedure, call.payload);
    at.as.mov(procedure, x86::qword_ptr(procedure));
    at.slots.guard(procedure, {}, {Kind::Procedure, static_cast<const Code*>(&function)});
    return procedure;
  }
  if (call.opcode != Opcode::Call) {
    at.slots.expect(call.opcode == Opcode::CallMethod ? at.c() : at.b());
  }
  const bool is_value = call.opcode == Opcode::CallValue || call.opcode == Opcode::GetElement;
  return is_value ? std::optional(at.slots.word(at.b())) : std::nullopt;
}

/// Fills the callee's first registers, as the interpreter would.
void pass_arguments(Translator& at, Callee callee, const std::optional<Gp>& procedure) {
  const Instruction& call = at.instruction();
  Slots& slots = at.slots;
  if (is_operator(call.opcode)) {
    // Moving a real may exit, so that goes first. A variable that is being updated must keep its
    // value if the method fails.
    slots.move(callee.window + 1, at.right(),
               call.expires(Instruction::kExpiresC) && call.c != call.a);
    slots.move(callee.window, at.b(), call.expires(Instruction::kExpiresB) && call.b != call.a);
    return;
  }
  if (call.opcode == Opcode::GetElement || call.opcode == Opcode::GetGlobalElement) {
    slots.move(callee.window, at.c(), call.expires(Instruction::kExpiresC));
  }
  if (procedure && callee.function->takes_environment) {
    const Gp environment = slots.fresh_word();
    at.as.mov(environment, x86::qword_ptr(*procedure, Layout::kEnvironment));
    slots.define(callee.window + callee.function->parameter_count, in_register(environment));
  }
  if (procedure && call.expires(Instruction::kExpiresB)) {
    slots.drop(*at.b().slot);
  }
}

/// Guards what `pass_arguments` will overwrite.
void prepare_arguments(Translator& at, Callee callee) {
  const Function& function = *callee.function;
  const bool has_window = is_call(at.instruction().opcode);
  const Register end = function.parameter_count + (function.takes_environment ? 1 : 0);
  for (Register index = has_window ? function.parameter_count : 0; index < end; ++index) {
    at.prepare_to_write(callee.window + index);
  }
}

void set_continuation(Translator& at, const Label& continuation) {
  at.as.lea(x86::rax, x86::ptr(continuation));
  at.as.mov(frame_field(at.activation().depth + 1, offsetof(Frame, continuation)), x86::rax);
}

/// The code that a call returns to. Requires that the caller's slots are all in memory.
void emit_continuation(Translator& at, const Label& continuation, Register window) {
  at.as.bind(continuation);
  at.as.sub(kFramePointer, (at.activation().depth + 1) * sizeof(Frame));
  at.as.sub(kSlotsPointer, window * kWordBytes);
  for (Slot& slot : at.trace.state) {
    slot.gp = kNoRegister;
    slot.xmm = kNoRegister;
  }
  at.slots.unpin();
  const Gp result = at.slots.fresh_word();
  at.as.mov(result, x86::rdx);
  at.slots.define_owned(*at.a().slot, result, {});
}

void guard_room(Translator& at) {
  const Room room(at.machine);
  at.as.compare_word(kFramePointer, room.last_frame);
  at.trace.exit_if(Condition::kUnsignedGT, Miss::Final);
  at.as.compare_word(kSlotsPointer, room.last_register);
  at.trace.exit_if(Condition::kUnsignedGT, Miss::Final);
}

void push_frame(Translator& at, Callee callee) {
  Assembler& as = at.as;
  State& state = at.trace.state;
  const std::uint32_t depth = at.activation().depth;
  const Label continuation = as.newLabel();
  at.write_frames();
  as.store_word(frame_field(depth, offsetof(Frame, pc)), address_of(*at.pc()));
  set_continuation(at, continuation);
  as.add(kFramePointer, (depth + 1) * sizeof(Frame));
  as.add(kSlotsPointer, callee.window * kWordBytes);
  as.store_word(frame_field(0, offsetof(Frame, function)), address_of(*callee.function));
  as.mov(frame_field(0, offsetof(Frame, registers)), kSlotsPointer);

  State inside(state.begin() + callee.window, state.end());
  // A call leaves objects only in the arguments that it hands back, and where it found them.
  const Function& function = *callee.function;
  for (Register index = 0; index < inside.size(); ++index) {
    Slot& slot = state[callee.window + index];
    if (index < function.kept_count) {
      slot = Slot();
    } else if (index < function.parameter_count) {
      slot = Slot::nothing();
    } else {
      slot.discard();
    }
  }
  const Assembler::Aside aside(as);
  emit_continuation(at, continuation, callee.window);
  at.trace.exit(at.position_of(at.pc() + 1));
  state = std::move(inside);
}

bool call_generally(Translator& at, Register window) {
  Assembler& as = at.as;
  const Label continuation = as.newLabel();
  const Label done = as.newLabel();
  call_step(at);
  as.cmp(x86::eax, static_cast<int>(Step::Next));
  as.je(done);
  as.cmp(x86::eax, static_cast<int>(Step::Entered));
  as.jump_to(at.trace.gateway.leave, Condition::kNotEqual);
  set_continuation(at, continuation);
  as.jump_to(at.trace.gateway.enter_callee);
  emit_continuation(at, continuation, window);
  // By the other way here, the result is only in memory.
  at.trace.state[*at.a().slot] = Slot();
  as.bind(done);
  return at.next();
}

/// Lets go of what the returning function's registers hold.
void drop_registers(Translator& at) {
  const Instruction& instruction = at.instruction();
  for (Register index = instruction.payload; index < instruction.b; ++index) {
    at.slots.drop(at.slot(index));
  }
}

}  // namespace

bool translate_call(Translator& at) {
  const Callee callee = likely_callee(at);
  if (callee.function == nullptr) {
    return false;
  }
  Activation* target = at.activations.outermost(*callee.function);
  if (target == nullptr || at.trace.position.misses >= Position::kMostMisses) {
    return call_generally(at, callee.window);
  }
  State& state = at.trace.state;
  state.resize(
      std::max<std::size_t>(state.size(), callee.window + target->function.register_count));
  const std::optional<Gp> procedure = guard_callee(at, *callee.function);
  prepare_arguments(at, callee);
  if (Activation* inlined =
          at.activations.inlined(*callee.function, at.trace.position.place, callee.window)) {
    pass_arguments(at, callee, procedure);
    at.enter(*inlined);
    return true;
  }
  guard_room(at);
  // Storing may exit, which it must do before any argument has moved.
  at.slots.store_below(callee.window);
  pass_arguments(at, callee, procedure);
  at.slots.store_below(callee.window);
  push_frame(at, callee);
  at.enter(*target);
  return true;
}

bool translate_return(Translator& at) {
  const Activation& returning = at.activation();
  const bool expires = at.instruction().expires(Instruction::kExpiresA);
  if (returning.depth > 0) {
    const Register result = returning.caller->base + returning.call->a;
    at.prepare_to_write(result);
    at.slots.move(result, at.a(), expires);
    drop_registers(at);
    at.return_to_caller();
    return true;
  }
  at.slots.store_below(returning.function.kept_count);
  const Gp result = at.slots.take(at.a(), expires);
  drop_registers(at);
  Assembler& as = at.as;
  as.mov(x86::rdx, result);
  as.mov(x86::rax, frame_field(0, offsetof(Frame, continuation)));
  as.test(x86::rax, x86::rax);
  as.jump_to(at.trace.gateway.leave_with_result, Condition::kZero);
  as.jmp(x86::rax);
  return at.end();
}

}  // namespace polysetl::native
