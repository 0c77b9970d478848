#include "core/native/translator.hpp"

// Calls of the natives that say which plain operation they are. See `Intrinsic`.
namespace polysetl::native {
namespace {

using Does = Intrinsic::Kind;

/// Exits unless the integer in rax is small enough for a real to hold it exactly.
void guard_exact(Translator& at) {
  constexpr int kExactBits = 52;
  at.as.mov(x86::rcx, x86::rax);
  at.as.sar(x86::rcx, kExactBits);
  at.as.inc(x86::rcx);
  at.as.cmp(x86::rcx, 1);
  at.trace.exit_if(Condition::kUnsignedGT, Miss::Unusual);
}

/// Guards that it is a number whose real is exact. False if it seems to be no number.
bool expect_exact_number(Translator& at, Source source) {
  const Form form = at.slots.likely(source);
  if (!form.is_number()) {
    return false;
  }
  at.slots.expect(source, form);
  if (form.is(Kind::Small)) {
    at.as.mov(x86::rax, at.slots.word(source));
    guard_exact(at);
  }
  return true;
}

bool absolute(Translator& at, Form form) {
  at.slots.expect(at.c(), form);
  if (form.is(Kind::Real)) {
    const Xmm argument = at.slots.real(at.c());
    const Xmm result = at.slots.fresh_real();
    at.as.movaps(result, argument);
    at.as.psllq(result, 1);
    at.as.psrlq(result, 1);
    return at.yield(in_register(result, at.slots.known(at.c()).magnitude));
  }
  const Gp argument = at.slots.word(at.c());
  const Gp result = at.slots.fresh_word();
  at.as.mov(result, argument);
  at.as.neg(result);
  at.trace.exit_if(Condition::kOverflow, Miss::Unusual);
  at.as.cmovs(result, argument);
  return at.yield(in_register(result, form));
}

bool parity(Translator& at, bool wants_odd) {
  at.slots.expect(at.c(), {Kind::Small});
  const Gp argument = at.slots.word(at.c());
  const Gp result = at.slots.fresh_word();
  at.as.mov(result, Value::boolean(!wants_odd).bits());
  at.as.mov(x86::rax, Value::boolean(wants_odd).bits());
  at.as.test(argument.r8(), Value::small(1).bits());
  at.as.cmovnz(result, x86::rax);
  return at.yield(in_register(result, {Kind::Plain}));
}

bool round_to_integer(Translator& at, Does rounding) {
  Assembler& as = at.as;
  at.slots.expect(at.c(), {Kind::Real});
  const Xmm argument = at.slots.real(at.c());
  const Gp result = at.slots.fresh_word();
  as.cvttsd2si(x86::rax, argument);
  guard_exact(at);
  if (rounding != Does::Truncate) {
    // The carry is set if truncating has moved it the wrong way.
    as.xorps(x86::xmm0, x86::xmm0);
    as.cvtsi2sd(x86::xmm0, x86::rax);
    if (rounding == Does::Floor) {
      as.ucomisd(argument, x86::xmm0);
      as.sbb(x86::rax, 0);
    } else {
      as.ucomisd(x86::xmm0, argument);
      as.adc(x86::rax, 0);
    }
  }
  as.lea(result, x86::ptr(x86::rax, x86::rax));
  return at.yield(in_register(result, {Kind::Small}));
}

bool real_function(Translator& at, const Intrinsic& intrinsic) {
  const Xmm argument = at.slots.real(at.c());
  const Xmm result = at.slots.fresh_real();
  if (intrinsic.kind == Does::SquareRoot) {
    at.as.movaps(result, argument);
    at.as.sqrtsd(result, result);
  } else {
    at.slots.around_call([&] {
      at.as.movaps(x86::xmm0, argument);
      at.as.call_function(intrinsic.function);
    });
    at.as.movaps(result, x86::xmm0);
  }
  return yield_checked_real(at, result);
}

bool has_type(Translator& at, Type type) {
  const std::optional<bool> answer = guard_has_type(at, at.c(), type);
  if (!answer) {
    return false;
  }
  at.slots.drop(*at.c().slot);
  return at.yield(Slot::of_constant(Value::boolean(*answer)));
}

}  // namespace

bool translate_intrinsic(Translator& at) {
  const Instruction& call = at.instruction();
  if (call.opcode != Opcode::CallNative || call.count == 0 || call.b != 0) {
    return false;
  }
  const Intrinsic& intrinsic = call.pointee<Native>().intrinsic;
  if (call.count != (intrinsic.kind == Does::RealQuotient ? 2 : 1)) {
    return false;
  }
  const Form form = at.slots.likely(at.c());
  switch (intrinsic.kind) {
    case Does::Absolute:
      return form.is_number() && absolute(at, form);
    case Does::Even:
    case Does::Odd:
      return form.is(Kind::Small) && parity(at, intrinsic.kind == Does::Odd);
    case Does::ToReal:
      return form.is(Kind::Small) && expect_exact_number(at, at.c()) &&
             at.yield(in_register(at.slots.real(at.c()), kEverydayMagnitude));
    case Does::Truncate:
    case Does::Floor:
    case Does::Ceiling:
      return form.is(Kind::Real) && round_to_integer(at, intrinsic.kind);
    case Does::SquareRoot:
    case Does::RealFunction:
      return expect_exact_number(at, at.c()) && real_function(at, intrinsic);
    case Does::RealQuotient: {
      const Source divisor{*at.c().slot + 1};
      return (form.is(Kind::Real) || at.slots.likely(divisor).is(Kind::Real)) &&
             expect_exact_number(at, at.c()) && expect_exact_number(at, divisor) &&
             yield_real_quotient(at, at.c(), divisor);
    }
    case Does::HasType:
      return has_type(at, intrinsic.type);
    default:
      return false;
  }
}

}  // namespace polysetl::native
