#include "core/native/sequences.hpp"

#include "core/native/layout.hpp"

// Reading tuples and strings, and joining strings.
namespace polysetl::native {
namespace {

void guard_short_string(Translator& at, const Gp& word) {
  at.as.lea(x86::ecx, x86::ptr(word, -static_cast<int>(Value::string("").bits())));
  at.as.test(x86::cl, (1 << kLengthShift) - 1);
  at.trace.exit_if(Condition::kNotZero, Miss::OtherForm);
}

std::optional<Kind> sequence_kind(Form form, const Value& observed) {
  const bool is_sequence = form.is(Kind::Tuple) || form.is(Kind::String) ||
                           (form.is(Kind::Plain) && observed.is_short_string());
  return is_sequence ? std::optional(form.kind) : std::nullopt;
}

/// `seen` is what the sequence is at present.
bool yield_element(Translator& at, const Gp& sequence, Kind kind, const Value& seen, Source key) {
  at.slots.expect(key, {Kind::Small});
  const asmjit::Operand position = at.slots.word_operand(key);
  if (kind == Kind::Tuple && seen.is_tuple() &&
      std::cmp_greater(at.slots.observed_integer(key), seen.as<Tuple>().size())) {
    load_length(at.as, x86::rax, sequence, kind);
    at.as.add(x86::rax, x86::rax);
    at.as.emit(x86::Inst::kIdCmp, x86::rax, position);
    at.trace.exit_if(Condition::kSignedGE, Miss::OtherForm);
    return at.yield(Slot::of_constant({}));
  }
  const Gp result = at.slots.fresh_word();
  compare_index(at.as, sequence, kind, position);
  at.trace.exit_if(Condition::kUnsignedGE, kind == Kind::Tuple ? Miss::OtherForm : Miss::Unusual);
  return at.yield(load_item(at.as, result, sequence, kind));
}

bool get_element(Translator& at, Source key) {
  const std::optional<Kind> kind =
      at.slots.likely(key).is(Kind::Small) ? guard_sequence(at, at.b()) : std::nullopt;
  return kind && yield_element(at, at.slots.word(at.b()), *kind, at.slots.observed(at.b()), key);
}

bool get_global_element(Translator& at) {
  const auto& global = at.instruction().pointee<Value>();
  const std::optional<Kind> kind = sequence_kind(Form::of(global), global);
  if (!kind || !at.slots.likely(at.c()).is(Kind::Small)) {
    return false;
  }
  const Gp sequence = at.slots.fresh_word();
  at.as.mov(sequence, address_of(global));
  at.as.mov(sequence, x86::qword_ptr(sequence));
  if (kind == Kind::Plain) {
    guard_short_string(at, sequence);
  } else {
    at.slots.guard(sequence, {}, {*kind});
  }
  return yield_element(at, sequence, *kind, global, at.c());
}

bool yield_size(Translator& at) {
  const bool is_set = at.slots.likely(at.b()).is(Kind::Set);
  const std::optional<Kind> kind = is_set ? Kind::Set : guard_sequence(at, at.b());
  if (!kind) {
    return false;
  }
  at.slots.expect(at.b(), {*kind});
  const Gp whole = at.slots.word(at.b());
  const Gp result = at.slots.fresh_word();
  if (is_set) {
    at.as.mov(result.r32(), x86::dword_ptr(whole, Layout::kSetSize));
  } else {
    load_length(at.as, result, whole, *kind);
  }
  at.as.add(result, result);
  return at.yield(in_register(result, {Kind::Small}));
}

bool join_short_strings(Translator& at) {
  constexpr int kLengthBits = Value::kMaxShortString << kLengthShift;
  Assembler& as = at.as;
  const Gp left = at.slots.word(at.b());
  const Gp right = at.slots.word(at.right());
  const Gp result = at.slots.fresh_word();
  as.mov(x86::ecx, left.r32());
  as.and_(x86::ecx, kLengthBits);
  as.mov(x86::edx, right.r32());
  as.and_(x86::edx, kLengthBits);
  as.lea(x86::eax, x86::ptr(x86::rcx, x86::rdx));
  as.cmp(x86::eax, kLengthBits);
  at.trace.exit_if(Condition::kUnsignedGT, Miss::Unusual);
  // The right one's bytes move up by eight bits for each byte of the left one.
  as.shr(x86::ecx, kLengthShift - 3);
  as.mov(result, right);
  as.and_(result, -(1 << kBytesShift));
  as.shl(result, x86::cl);
  as.add(result, left);
  as.add(result, x86::rdx);
  return at.yield(in_register(result, {Kind::Plain}));
}

bool append_character(Translator& at) {
  const Gp string = at.slots.word(at.b());
  at.as.mov(x86::rdx, at.slots.word(at.right()));
  at.as.cmp(x86::dl, Value::character(0).bits());
  at.trace.exit_if(Condition::kNotEqual, Miss::Unusual);
  at.as.shr(x86::edx, kBytesShift);
  at.as.mov(lengthen(at, string, Kind::String), x86::dl);
  return at.next();
}

bool join_strings(Translator& at) {
  const Instruction& instruction = at.instruction();
  const std::optional<Kind> left = likely_sequence(at, at.b());
  const bool extends = left == Kind::String && instruction.a == instruction.b;
  if (instruction.constant_is_left || likely_sequence(at, at.right()) != Kind::Plain ||
      (left != Kind::Plain && !extends)) {
    return false;
  }
  guard_sequence(at, at.b());
  guard_sequence(at, at.right());
  return extends ? append_character(at) : join_short_strings(at);
}

}  // namespace

std::optional<Kind> likely_sequence(Translator& at, Source source) {
  return sequence_kind(at.slots.likely(source), at.slots.observed(source));
}

std::optional<Kind> guard_sequence(Translator& at, Source source) {
  const std::optional<Kind> kind = likely_sequence(at, source);
  if (kind) {
    at.slots.expect(source, {*kind});
  }
  if (kind == Kind::Plain && at.slots.known(source).constant != at.slots.observed(source).bits()) {
    guard_short_string(at, at.slots.word(source));
  }
  return kind;
}

void load_length(Assembler& as, const Gp& to, const Gp& sequence, Kind kind) {
  if (kind == Kind::Plain) {
    as.mov(to.r32(), sequence.r32());
    as.shr(to.r32(), kLengthShift);
    as.and_(to.r32(), Value::kMaxShortString);
  } else {
    as.mov(to.r32(), x86::dword_ptr(sequence, Layout::kSequenceSize));
  }
}

void compare_index(Assembler& as, const Gp& sequence, Kind kind, const asmjit::Operand& key) {
  if (key.isImm()) {
    const std::int64_t position = key.as<asmjit::Imm>().value() / 2;
    as.mov(x86::eax, static_cast<std::uint32_t>(position > 0 ? position - 1 : -1));
    if (kind != Kind::Plain) {
      as.cmp(x86::eax, x86::dword_ptr(sequence, Layout::kSequenceSize));
      return;
    }
  } else {
    as.lea(x86::rax, x86::ptr(key.as<Gp>(), -2));
    as.shr(x86::rax, 1);
  }
  load_length(as, x86::rcx, sequence, kind);
  as.cmp(x86::rax, x86::rcx);
}

x86::Mem item_place(Assembler& as, const Gp& sequence, Kind kind) {
  as.add(x86::eax, x86::dword_ptr(sequence, Layout::kSequenceStart));
  return kind == Kind::Tuple ? x86::qword_ptr(sequence, x86::rax, 3, Layout::kSequenceItems)
                             : x86::byte_ptr(sequence, x86::rax, 0, Layout::kSequenceItems);
}

Slot load_item(Assembler& as, const Gp& to, const Gp& sequence, Kind kind) {
  if (kind == Kind::Tuple) {
    as.mov(to, item_place(as, sequence, kind));
    return in_register(to);
  }
  if (kind == Kind::String) {
    as.movzx(to.r32(), item_place(as, sequence, kind));
  } else {
    as.lea(x86::ecx, x86::ptr(kBytesShift, x86::rax, 3));
    as.mov(to, sequence);
    as.shr(to, x86::cl);
    as.movzx(to.r32(), to.r8());
  }
  as.shl(to.r32(), kBytesShift);
  as.or_(to.r32(), Value::character(0).bits());
  return in_register(to, {Kind::Plain});
}

x86::Mem lengthen(Translator& at, const Gp& sequence, Kind kind) {
  Assembler& as = at.as;
  at.slots.guard_unshared(sequence);
  load_length(as, x86::rax, sequence, kind);
  const x86::Mem place = item_place(as, sequence, kind);
  as.cmp(x86::eax, x86::dword_ptr(sequence, Layout::kSequenceCapacity));
  at.trace.exit_if(Condition::kUnsignedGE, Miss::Unusual);
  as.inc(x86::dword_ptr(sequence, Layout::kSequenceSize));
  as.mov(x86::dword_ptr(sequence, Layout::kSequenceHash), 0);
  return place;
}

bool translate_sequence(Translator& at) {
  const Instruction& instruction = at.instruction();
  switch (instruction.opcode) {
    case Opcode::GetElement:
      return get_element(at, at.c());
    case Opcode::GetGlobalElement:
      return get_global_element(at);
    case Opcode::Component:
      return at.slots.likely(at.b()).is(Kind::Tuple) &&
             get_element(at, {.constant = Value::small(std::int64_t{instruction.c} + 1).bits()});
    case Opcode::Size:
      return yield_size(at);
    case Opcode::Add:
    case Opcode::AddK:
      return join_strings(at);
    default:
      return false;
  }
}

}  // namespace polysetl::native
