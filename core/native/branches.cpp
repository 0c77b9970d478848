#include "core/native/layout.hpp"
#include "core/native/sequences.hpp"

// Tests, jumps and switches.
namespace polysetl::native {
namespace {

struct Conditions {
  Condition on_integers;
  /// Also for anything else that compares without a sign.
  Condition on_reals;
};

Conditions conditions_of(Opcode relation) {
  // Each relation has two opcodes, the second with a constant.
  constexpr std::array<Conditions, 6> kConditions = {{
      {Condition::kEqual, Condition::kEqual},
      {Condition::kNotEqual, Condition::kNotEqual},
      {Condition::kSignedLT, Condition::kUnsignedLT},
      {Condition::kSignedLE, Condition::kUnsignedLE},
      {Condition::kSignedGT, Condition::kUnsignedGT},
      {Condition::kSignedGE, Condition::kUnsignedGE},
  }};
  return kConditions.at((static_cast<int>(relation) - static_cast<int>(Opcode::Equal)) / 2);
}

bool compare_words(Translator& at, Condition condition) {
  const Gp left = at.slots.word(at.b());
  const asmjit::Operand right = at.slots.word_operand(at.right());
  at.finish_operands();
  at.as.emit(x86::Inst::kIdCmp, left, right);
  return at.jump_if(condition);
}

bool compare_reals(Translator& at, Condition condition) {
  at.slots.expect(at.b());
  at.slots.expect(at.right());
  const Xmm left = at.slots.real(at.b());
  at.as.ucomisd(left, at.slots.real(at.right()));
  return at.jump_if(condition);
}

/// With its bytes turned round and its length last, a short string's word sorts as the string does.
bool compare_short_strings(Translator& at, Condition condition) {
  guard_sequence(at, at.b());
  guard_sequence(at, at.right());
  const Gp left = at.slots.word(at.b());
  const Gp right = at.slots.word(at.right());
  for (const auto& [key, word] : {std::pair(x86::rax, left), std::pair(x86::rcx, right)}) {
    at.as.mov(key, word);
    at.as.ror(key, kBytesShift);
    at.as.bswap(key);
  }
  at.as.cmp(x86::rax, x86::rcx);
  return at.jump_if(condition);
}

/// Whether b is compared with the constant that is the empty tuple or set, and seems of that type.
bool is_test_for_empty(Translator& at) {
  const Value other = at.slots.observed(at.right());
  const bool is_empty =
      other.is_tuple() ? other.as<Tuple>().empty() : other.is_set() && other.as<Set>().empty();
  return !at.right().slot && is_empty && at.slots.likely(at.b()) == Form::of(other);
}

bool compare_with_empty(Translator& at, Condition condition) {
  at.slots.expect(at.b());
  const bool is_set = at.slots.known(at.b()).form.is(Kind::Set);
  const Gp whole = at.slots.word(at.b());
  const Gp size = at.slots.fresh_word();
  at.as.mov(size.r32(), x86::dword_ptr(whole, is_set ? Layout::kSetSize : Layout::kSequenceSize));
  at.finish_operands();
  at.as.test(size, size);
  return at.jump_if(condition);
}

bool translate_equality(Translator& at, Conditions conditions) {
  Slots& slots = at.slots;
  const Form left = slots.likely(at.b());
  const Form right = slots.likely(at.right());
  if (left.is(Kind::Real) && right.is(Kind::Real)) {
    return compare_reals(at, conditions.on_reals);
  }
  if (is_test_for_empty(at)) {
    return compare_with_empty(at, conditions.on_integers);
  }
  // Only the same word is equal to a plain one, so one operand of that kind settles it. But an
  // integer is equivalent to a real too.
  const bool needs_both = at.instruction().op == Op::Equivalent;
  const auto settles = [&](Form form) {
    return form.is(Kind::Plain) || (form.is(Kind::Small) && !needs_both);
  };
  if (settles(slots.known(at.b()).form) || settles(slots.known(at.right()).form)) {
    return compare_words(at, conditions.on_integers);
  }
  if (left.is(Kind::Small) && right.is(Kind::Small)) {
    slots.expect(at.b());
    slots.expect(at.right());
  } else if (settles(left) || settles(right)) {
    slots.expect(settles(left) ? at.b() : at.right());
  } else {
    return false;
  }
  return compare_words(at, conditions.on_integers);
}

bool translate_ordering(Translator& at, Conditions conditions) {
  Slots& slots = at.slots;
  const Form left = slots.likely(at.b());
  const Form right = slots.likely(at.right());
  if (left.is(Kind::Small) && right.is(Kind::Small)) {
    slots.expect(at.b());
    slots.expect(at.right());
    return compare_words(at, conditions.on_integers);
  }
  // An integer that is compared with a real must lose nothing by becoming one.
  const std::optional<std::uint64_t> constant = slots.known(at.right()).constant;
  if (left.is(Kind::Real) &&
      (right.is(Kind::Real) || (right.is(Kind::Small) && constant && fits_immediate(*constant)))) {
    return compare_reals(at, conditions.on_reals);
  }
  return likely_sequence(at, at.b()) == Kind::Plain &&
         likely_sequence(at, at.right()) == Kind::Plain &&
         compare_short_strings(at, conditions.on_reals);
}

bool branch_on(Translator& at, bool outcome) {
  at.finish_operands();
  return at.jump_if(outcome == at.instruction().sense);
}

/// Nothing if b seems to be no truth value.
std::optional<Gp> guard_truth(Translator& at) {
  if (!at.slots.likely(at.b()).is(Kind::Plain) || !at.slots.observed(at.b()).is_boolean()) {
    return std::nullopt;
  }
  const Gp word = at.slots.word(at.b());
  at.as.cmp(word.r8(), Value::boolean(false).bits());
  at.trace.exit_if(Condition::kNotEqual, Miss::Unusual);
  at.trace.state[*at.b().slot].form = {Kind::Plain};
  return word;
}

bool translate_test(Translator& at) {
  if (const std::optional<std::uint64_t> constant = at.slots.known(at.b()).constant) {
    const Value truth = Value::from_immediate(*constant);
    return truth.is_boolean() && branch_on(at, truth.is_true());
  }
  const std::optional<Gp> word = guard_truth(at);
  if (!word) {
    return false;
  }
  at.as.compare_word(*word, Value::boolean(at.instruction().sense).bits());
  return at.jump_if(Condition::kEqual);
}

bool translate_not(Translator& at) {
  const std::optional<Gp> word = guard_truth(at);
  if (!word) {
    return false;
  }
  const Gp result = at.slots.fresh_word();
  at.as.mov(result, Value::boolean(false).bits() ^ Value::boolean(true).bits());
  at.as.xor_(result, *word);
  return at.yield(in_register(result, {Kind::Plain}));
}

bool translate_hands_back(Translator& at) {
  const Form callee = at.slots.likely(at.b());
  if (callee.is(Kind::Procedure)) {
    const Function& function = function_of(callee);
    if (at.instruction().c >= function.modes.size() || !at.activations.outermost(function)) {
      return false;
    }
    at.slots.expect(at.b(), callee);
    return branch_on(at, function.modes[at.instruction().c] != Mode::In);
  }
  const std::optional<bool> is_procedure = guard_has_type(at, at.b(), Type::Procedure);
  return is_procedure.has_value() && branch_on(at, false);
}

/// Which jump of a switch's table to take, or -1 if there is no memory to search with.
std::int64_t try_to_find_case(const Instruction* table, std::uint64_t word) noexcept {
  try {
    const Value cases = Value::from_bits(table->payload);
    return std::min(cases.as<Set>().find(Value::from_bits(word)), table->count - 1);
  } catch (const std::exception&) {
    return -1;
  }
}

/// A few comparisons are quicker than a search and a jump through a table.
bool switch_by_comparing(Translator& at) {
  at.slots.expect(at.b());
  const Gp subject = at.slots.word(at.b());
  const Value cases = Value::from_bits(at.instruction().payload);
  const Instruction* jump = at.pc() + 1;
  for (const Value& label : cases.as<Set>().slots()) {
    if (label.is_plain_word()) {
      at.as.compare_word(subject, label.bits());
      at.trace.exit_if(Condition::kEqual, at.position_of(jump->target()));
    }
    ++jump;
  }
  at.trace.exit(at.position_of(at.pc()[at.instruction().count].target()));
  return at.end();
}

bool translate_switch(Translator& at) {
  constexpr std::uint32_t kMostComparisons = 24;
  if (const Form form = at.slots.likely(at.b()); at.instruction().count <= kMostComparisons &&
                                                 (form.is(Kind::Small) || form.is(Kind::Plain))) {
    return switch_by_comparing(at);
  }
  constexpr int kLog2OfEntryBytes = 3;
  Assembler& as = at.as;
  const Gp subject = at.slots.word(at.b());
  const Gp number = at.slots.fresh_word();
  at.slots.around_call([&] {
    as.mov(x86::rsi, subject);
    as.mov(x86::rdi, at.pc());
    as.call_function(try_to_find_case);
  });
  as.test(x86::rax, x86::rax);
  at.trace.exit_if(Condition::kSign, Miss::Final);
  as.mov(number, x86::rax);
  at.finish_operands();
  const Label table = as.newLabel();
  as.lea(x86::rax, x86::ptr(table));
  as.lea(x86::rax, x86::ptr(x86::rax, number, kLog2OfEntryBytes));
  as.jmp(x86::rax);
  as.align(asmjit::AlignMode::kCode, 1 << kLog2OfEntryBytes);
  as.bind(table);
  for (std::uint32_t entry = 1; entry <= at.instruction().count; ++entry) {
    at.trace.exit(at.position_of(at.pc()[entry].target()));
    as.align(asmjit::AlignMode::kCode, 1 << kLog2OfEntryBytes);
  }
  return at.end();
}

}  // namespace

std::optional<bool> guard_has_type(Translator& at, Source source, Type type) {
  const Form form = at.slots.likely(source);
  if (form.is(Kind::Plain)) {
    if (type == Type::String && guard_sequence(at, source)) {
      return true;
    }
    if (type == Type::Undefined || type == Type::Boolean || type == Type::String ||
        type == Type::Atom) {
      return std::nullopt;
    }
  } else if (form.is_vague() || form.is(Kind::Procedure)) {
    return std::nullopt;
  }
  at.slots.expect(source, form);
  return !form.is(Kind::Plain) && type_of(form.kind) == type;
}

bool translate_branch(Translator& at) {
  const Instruction& instruction = at.instruction();
  if (is_relation(instruction.opcode)) {
    const Conditions conditions = conditions_of(instruction.opcode);
    return instruction.opcode <= Opcode::NotEqualK ? translate_equality(at, conditions)
                                                   : translate_ordering(at, conditions);
  }
  switch (instruction.opcode) {
    case Opcode::Jump:
      return at.jump_if(true);
    case Opcode::Test:
      return translate_test(at);
    case Opcode::Unary:
      return instruction.op == Op::Not && translate_not(at);
    case Opcode::Same:
      return compare_words(at, instruction.sense ? Condition::kEqual : Condition::kNotEqual);
    case Opcode::HasType: {
      const std::optional<bool> has = guard_has_type(at, at.b(), static_cast<Type>(instruction.c));
      return has && branch_on(at, *has);
    }
    case Opcode::HandsBack:
      return translate_hands_back(at);
    case Opcode::CanUpdate:
      if (!at.slots.likely(at.b()).is_number()) {
        return false;
      }
      at.slots.expect(at.b());
      return branch_on(at, false);
    case Opcode::Switch:
      return translate_switch(at);
    default:
      return false;
  }
}

}  // namespace polysetl::native
