#pragma once

#include "core/vm/instructions/cursor.hpp"
#include "core/vm/interpreter.hpp"
#include "core/vm/operators.hpp"
#include "core/vm/parts.hpp"

// Instructions that call and return. Calling a compiled function only pushes a frame, whose
// registers begin at the arguments, and goes on in the same dispatch loop. `Return` pops it and
// finishes the instruction that called, whichever that was. Natives, bound methods and calls that
// are going to fail take the slower way through C++.
namespace polysetl::instructions {

/// The function behind a procedure value, if the dispatch loop itself can call it.
POLYSETL_INLINE const Function* plain_function(const Value& callee, std::size_t argument_count) {
  if (!callee.is_procedure()) {
    return nullptr;
  }
  const auto& procedure = callee.as<Procedure>();
  const auto* function = static_cast<const Function*>(&procedure.code());
  const bool is_plain = !procedure.code().is_native && !procedure.is_bound_method() &&
                        function->parameter_count == argument_count;
  return is_plain ? function : nullptr;
}

POLYSETL_INLINE void enter_procedure(Cursor& at, const Value& callee, const Function& function,
                                     Value* registers) {
  if (function.takes_environment) {
    registers[function.parameter_count] = callee.as<Procedure>().environment();
  }
  at.finish_b();
  at.enter(function, registers);
}

POLYSETL_INLINE void Call(Cursor& at) {
  assert(!at.pc->pointee<Function>().code.empty() && "a function is called before it is compiled");
  at.enter(at.pc->pointee<Function>(), &at.c());
}

POLYSETL_INLINE void CallNative(Cursor& at) {
  at.save();
  Value result = at.pc->pointee<Native>().body(at.machine.interpreter(), at.window());
  for (Value& argument : at.window().subspan(at.pc->b)) {
    argument.drop();
  }
  at.yield(std::move(result));
}

inline Value apply_to_arguments(Machine& machine, Op op, Value& callee, Arguments arguments) {
  if (callee.is_procedure()) {
    return machine.interpreter().call(callee, arguments);
  }
  return op == Op::Call ? ask_dialect(machine, op, {callee, arguments})
                        : get_part(machine, op, callee, arguments);
}

inline void call_any_value(const Cursor& at) {
  Value result = apply_to_arguments(at.machine, at.pc->op, at.b(), at.window());
  for (Value& argument : at.window()) {
    argument.drop();
  }
  at.finish_b();
  at.a() = std::move(result);
}

POLYSETL_INLINE void CallValue(Cursor& at) {
  if (const Function* function = plain_function(at.b(), at.pc->count)) {
    return enter_procedure(at, at.b(), *function, &at.c());
  }
  at.slowly<call_any_value>();
  at.next();
}

/// No member at all unless `record` is one, and has it, and lets the site see it.
POLYSETL_INLINE const Shape::Member& visible_member(const Value& record, const MemberSite& site) {
  static constexpr Shape::Member kNone;
  if (!record.is_record()) [[unlikely]] {
    return kNone;
  }
  if (const Shape& shape = record.as<Record>().shape(); &shape != site.last_shape) [[unlikely]] {
    site.remember(shape);
  }
  return site.last_member;
}

/// Reports what is wrong with the call, unless the member is a field, which it applies.
inline void call_any_member(const Cursor& at) {
  const auto& site = at.pc->pointee<MemberSite>();
  const Shape::Member member = find_member(at.machine, at.c(), site);
  const Arguments arguments = at.window().subspan(1);
  if (member.method != nullptr) {
    const std::size_t wanted = static_cast<const Function*>(member.method)->parameter_count - 1;
    throw Fault(wrong_count_message(site.name, wanted, wanted, arguments.size()));
  }
  Value field = at.c().as<Record>().fields()[member.field];
  Value result = apply_to_arguments(at.machine, at.pc->op, field, arguments);
  for (Value& argument : arguments) {
    argument.drop();
  }
  at.a() = std::move(result);
}

POLYSETL_INLINE void CallMethod(Cursor& at) {
  const auto* method =
      static_cast<const Function*>(visible_member(at.c(), at.pc->pointee<MemberSite>()).method);
  if (method != nullptr && method->parameter_count == at.pc->count) [[likely]] {
    return at.enter(*method, &at.c());
  }
  at.slowly<call_any_member>();
  at.next();
}

/// Moves the operands to the registers after the caller's.
template <Right right>
POLYSETL_INLINE Value* pass_operands(const Cursor& at) {
  Value* const window = at.registers + at.machine.frame->function->register_count;
  window[0] = at.b();
  window[1] = Value::from_bits(right_word<right>(at));
  // A variable that is being updated must keep its value if the method fails.
  if (at.pc->b != at.pc->a) {
    at.finish_b();
  }
  if (at.pc->c != at.pc->a) {
    at.finish_c();
  }
  return window;
}

/// Starts the method by which the record in b overloads the primitive, if it has one that the
/// dispatch loop itself can call.
template <Right right>
POLYSETL_INLINE bool enter_overloading(Cursor& at) {
  if (!at.b().is_record()) {
    return false;
  }
  const Shape& shape = at.b().as<Record>().shape();
  const auto* method =
      static_cast<const Function*>(shape.overloading(static_cast<std::size_t>(at.pc->op)));
  if (method == nullptr || method->kept_count > 0) {
    return false;
  }
  at.enter(*method, at.slowly<pass_operands<right>>());
  return true;
}

POLYSETL_INLINE void Return(Cursor& at) {
  Value result = at.fetch_a();
  for (Register index = at.pc->payload; index < at.pc->b; ++index) {
    if (at.registers[index].is_object()) [[unlikely]] {
      at.registers[index].drop();
    }
  }
  const Frame* const caller = --at.machine.frame;
  at.registers = caller->registers;
  at.pc = caller->pc;
  at.yield(std::move(result));
}

}  // namespace polysetl::instructions
