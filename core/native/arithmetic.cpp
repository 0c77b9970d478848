#include <algorithm>
#include <bit>
#include <cmath>

#include "core/native/translator.hpp"
#include "core/value/number.hpp"

// Arithmetic on small integers and reals. An integer stays in its word, which is twice its value,
// and overflows when the word does. A real that is not finite is for the general form. So each real
// carries a bound, and is checked only when its bound would allow an overflow.
namespace polysetl::native {
namespace {

constexpr int kLargestSafeMagnitude = 1000;
constexpr int kMagnitudeOfSmall = 63;

/// The primitive that a quick instruction for numbers carries out, or else `Op::None`.
Op operation_of(Opcode opcode) {
  // Each has two opcodes, the second with a constant.
  constexpr std::array kOperations = {Op::Add,    Op::Subtract, Op::Multiply, Op::Divide,
                                      Op::Divide, Op::Modulo,   Op::Minimum,  Op::Maximum};
  static_assert(static_cast<int>(Opcode::With) - static_cast<int>(Opcode::Add) ==
                2 * kOperations.size());
  const int place = static_cast<int>(opcode) - static_cast<int>(Opcode::Add);
  return opcode >= Opcode::Add && opcode < Opcode::With ? kOperations[place / 2] : Op::None;
}

/// Divides two words, neither negative. The quotient goes to rax and the remainder to rdx.
void divide_unsigned(Assembler& as, const Gp& dividend, const Gp& divisor) {
  const Label wide = as.newLabel();
  const Label done = as.newLabel();
  as.mov(x86::rax, dividend);
  as.mov(x86::rdx, dividend);
  as.or_(x86::rdx, divisor);
  as.shr(x86::rdx, 32);
  // Many processors divide 32 bits much faster than 64.
  as.short_().jnz(wide);
  as.div(x86::edx, x86::eax, divisor.r32());
  as.short_().jmp(done);
  as.bind(wide);
  as.xor_(x86::edx, x86::edx);
  as.div(x86::rdx, x86::rax, divisor);
  as.bind(done);
}

/// The same for any dividend and a positive divisor.
void divide_signed(Assembler& as, const Gp& dividend, const Gp& divisor, Op op) {
  as.mov(x86::rax, dividend);
  as.cqo(x86::rdx, x86::rax);
  as.idiv(x86::rdx, x86::rax, divisor);
  if (op == Op::Modulo) {
    // Unlike a remainder, it is never negative.
    as.lea(x86::rcx, x86::ptr(x86::rdx, divisor));
    as.test(x86::rdx, x86::rdx);
    as.cmovs(x86::rdx, x86::rcx);
  }
}

/// The quotient of a word that is not negative goes to rdx. This is Granlund and Montgomery's way
/// of multiplying by the reciprocal, which is exact for dividends of 63 bits.
void divide_by_constant(Assembler& as, const Gp& dividend, std::uint64_t divisor) {
  const int bits = static_cast<int>(std::bit_width(divisor - 1));
  if (std::has_single_bit(divisor)) {
    as.mov(x86::rdx, dividend);
    as.shr(x86::rdx, bits);
    return;
  }
  as.mov(x86::rax, static_cast<std::uint64_t>((__uint128_t{1} << (63 + bits)) / divisor) + 1);
  as.mul(x86::rdx, x86::rax, dividend);
  as.shr(x86::rdx, bits - 1);
}

void remainder_by_constant(Assembler& as, const Gp& result, const Gp& dividend,
                           std::uint64_t divisor) {
  if (std::has_single_bit(divisor)) {
    as.mov(result, divisor - 1);
    as.and_(result, dividend);
    return;
  }
  divide_by_constant(as, dividend, divisor);
  as.mov(x86::rax, divisor);
  as.imul(x86::rdx, x86::rax);
  as.mov(result, dividend);
  as.sub(result, x86::rdx);
}

/// Both words are doubled, so their remainder is a word as it stands, and their quotient is not.
bool divide_integers(Translator& at, bool wants_remainder) {
  Assembler& as = at.as;
  const std::optional<std::uint64_t> constant = at.slots.known(at.right()).constant;
  if (at.slots.observed_integer(at.right()) <= 0 ||
      (constant && static_cast<std::int64_t>(*constant) <= 0)) {
    return false;
  }
  const bool is_signed = at.slots.observed_integer(at.b()) < 0;
  const Gp dividend = at.slots.word(at.b());
  const Gp result = at.slots.fresh_word();
  if (!is_signed) {
    as.test(dividend, dividend);
    at.trace.exit_if(Condition::kSign, Miss::OtherForm);
  }
  if (constant && !is_signed) {
    if (wants_remainder) {
      remainder_by_constant(as, result, dividend, *constant);
    } else {
      divide_by_constant(as, dividend, *constant);
      as.lea(result, x86::ptr(x86::rdx, x86::rdx));
    }
    return at.yield(in_register(result, {Kind::Small}));
  }
  const Gp divisor = at.slots.word(at.right());
  as.test(divisor, divisor);
  at.trace.exit_if(Condition::kSignedLE, Miss::Unusual);
  if (is_signed) {
    divide_signed(as, dividend, divisor, at.instruction().op);
  } else {
    divide_unsigned(as, dividend, divisor);
  }
  as.lea(result, wants_remainder ? x86::ptr(x86::rdx) : x86::ptr(x86::rax, x86::rax));
  return at.yield(in_register(result, {Kind::Small}));
}

bool choose_integer(Translator& at, Condition prefers_right) {
  const Gp left = at.slots.word(at.b());
  const Gp right = at.slots.word(at.right());
  const Gp result = at.slots.fresh_word();
  at.as.mov(result, left);
  at.as.cmp(right, left);
  at.as.cmov(prefers_right, result, right);
  return at.yield(in_register(result, {Kind::Small}));
}

/// Adds, subtracts or multiplies.
bool combine_integers(Translator& at, Op operation, Source right_source) {
  Assembler& as = at.as;
  const Gp left = at.slots.word(at.b());
  const asmjit::Operand right = at.slots.word_operand(right_source);
  const Gp result = at.slots.fresh_word();
  if (operation != Op::Multiply) {
    as.mov(result, left);
    as.emit(operation == Op::Add ? x86::Inst::kIdAdd : x86::Inst::kIdSub, result, right);
  } else if (right.isImm()) {
    as.imul(result, left, right.as<asmjit::Imm>().value() / 2);
  } else {
    as.mov(result, left);
    as.sar(result, 1);
    as.imul(result, right.as<Gp>());
  }
  at.trace.exit_if(Condition::kOverflow, Miss::Unusual);
  return at.yield(in_register(result, {Kind::Small}));
}

bool on_integers(Translator& at, Op operation) {
  switch (operation) {
    case Op::Divide:
    case Op::Modulo:
      return divide_integers(at, operation == Op::Modulo);
    case Op::Minimum:
      return choose_integer(at, Condition::kSignedLT);
    case Op::Maximum:
      return choose_integer(at, Condition::kSignedGT);
    default:
      return combine_integers(at, operation, at.right());
  }
}

int magnitude_of(const Slot& number) {
  return number.form.is(Kind::Real) ? number.magnitude : kMagnitudeOfSmall;
}

/// A bound on the quotient. It is unsafe unless the divisor is a constant.
int magnitude_of_quotient(const Slot& dividend, const Slot& divisor) {
  const double by = divisor.constant ? to_real(Value::from_immediate(*divisor.constant)) : 0;
  return by == 0 ? kLargestSafeMagnitude + 1
                 : std::max(magnitude_of(dividend) - std::ilogb(by), 0) + 1;
}

bool on_reals(Translator& at, Op operation, Source left_source, Source right_source) {
  const Slot left_slot = at.slots.known(left_source);
  const Slot right_slot = at.slots.known(right_source);
  const Xmm left = at.slots.real(left_source);
  const Xmm right = at.slots.real(right_source);
  const Xmm result = at.slots.fresh_real();
  const bool chooses = operation == Op::Minimum || operation == Op::Maximum;
  int magnitude = std::max(magnitude_of(left_slot), magnitude_of(right_slot));
  // Of two equal reals the left one is chosen, and the processor chooses its second operand.
  at.as.movaps(result, chooses ? right : left);
  if (chooses) {
    at.as.emit(operation == Op::Minimum ? x86::Inst::kIdMinsd : x86::Inst::kIdMaxsd, result, left);
  } else if (operation == Op::Multiply) {
    at.as.mulsd(result, right);
    magnitude = magnitude_of(left_slot) + magnitude_of(right_slot);
  } else if (operation == Op::Divide) {
    at.as.divsd(result, right);
    magnitude = magnitude_of_quotient(left_slot, right_slot);
  } else {
    at.as.emit(operation == Op::Add ? x86::Inst::kIdAddsd : x86::Inst::kIdSubsd, result, right);
    ++magnitude;
  }
  return magnitude > kLargestSafeMagnitude ? yield_checked_real(at, result)
                                           : at.yield(in_register(result, magnitude));
}

bool translate_binary(Translator& at, Op operation) {
  const Form left = at.slots.likely(at.b());
  const Form right = at.slots.likely(at.right());
  if (!left.is_number() || !right.is_number()) {
    return false;
  }
  const bool has_real = left.is(Kind::Real) || right.is(Kind::Real);
  const Opcode opcode = at.instruction().opcode;
  const bool serves_reals =
      opcode <= Opcode::DivideK || (operation >= Op::Minimum && left == right);
  if (has_real && !serves_reals) {
    return false;
  }
  at.slots.expect(at.b(), left);
  at.slots.expect(at.right(), right);
  return has_real ? on_reals(at, operation, at.b(), at.right()) : on_integers(at, operation);
}

bool translate_power(Translator& at) {
  Slots& slots = at.slots;
  const Form base = slots.likely(at.b());
  const Form exponent = slots.likely(at.c());
  if (base.is(Kind::Small) && slots.known(at.c()).constant == Value::small(2).bits()) {
    slots.expect(at.b(), base);
    return combine_integers(at, Op::Multiply, at.b());
  }
  if (!base.is(Kind::Real) || !exponent.is_number()) {
    return false;
  }
  slots.expect(at.b(), base);
  slots.expect(at.c(), exponent);
  const Xmm left = slots.real(at.b());
  const Xmm right = slots.real(at.c());
  const Xmm result = slots.fresh_real();
  slots.around_call([&] {
    at.as.movaps(x86::xmm0, left);
    at.as.movaps(x86::xmm1, right);
    at.as.call_function<double(double, double)>(std::pow);
  });
  at.as.movaps(result, x86::xmm0);
  return yield_checked_real(at, result);
}

bool translate_negation(Translator& at) {
  const Form form = at.slots.likely(at.b());
  if (!form.is_number()) {
    return false;
  }
  at.slots.expect(at.b(), form);
  if (form.is(Kind::Real)) {
    return on_reals(at, Op::Multiply, at.b(), {.constant = Value::real(-1).bits()});
  }
  return combine_integers(at, Op::Multiply, {.constant = Value::small(-1).bits()});
}

}  // namespace

bool yield_checked_real(Translator& at, const Xmm& result) {
  at.slots.guard_magnitude(result, Miss::Unusual);
  return at.yield(in_register(result, kEverydayMagnitude));
}

bool yield_real_quotient(Translator& at, Source dividend, Source divisor) {
  return on_reals(at, Op::Divide, dividend, divisor);
}

bool translate_arithmetic(Translator& at) {
  const Instruction& instruction = at.instruction();
  if (const Op operation = operation_of(instruction.opcode); operation != Op::None) {
    return translate_binary(at, operation);
  }
  if (instruction.opcode == Opcode::Binary && instruction.op == Op::Power) {
    return translate_power(at);
  }
  return instruction.opcode == Opcode::Negate && translate_negation(at);
}

}  // namespace polysetl::native
