#include "core/native/layout.hpp"
#include "core/native/translator.hpp"

// Making, reading and updating tuples, and reading strings.
namespace polysetl::native {
namespace {

/// Each component pins a register while the tuple is made.
constexpr std::uint32_t kLongestDisplay = 6;
// A short string has its length and then its bytes above this tag.
constexpr int kLengthShift = 4;
constexpr int kBytesShift = 8;

x86::Mem field32(const Gp& object, int offset) {
  return x86::dword_ptr(object, offset);
}

/// The place of the item whose index from 0 is in rax. It uses rax.
x86::Mem item_place(Assembler& as, const Gp& sequence, Kind kind) {
  as.add(x86::eax, field32(sequence, Layout::kSequenceStart));
  return kind == Kind::Tuple ? x86::qword_ptr(sequence, x86::rax, 3, Layout::kSequenceItems)
                             : x86::byte_ptr(sequence, x86::rax, 0, Layout::kSequenceItems);
}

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

/// Puts in rax the index from 0 that the small integer `key` stands for, if it is within the
/// length.
void guard_index(Translator& at, const Gp& sequence, Kind kind, const asmjit::Operand& key) {
  if (key.isImm()) {
    at.as.mov(x86::rax, key.as<asmjit::Imm>().value() / 2 - 1);
  } else {
    at.as.lea(x86::rax, x86::ptr(key.as<Gp>(), -2));
    at.as.shr(x86::rax, 1);
  }
  load_length(at.as, x86::rcx, sequence, kind);
  at.as.cmp(x86::rax, x86::rcx);
  at.trace.exit_if(Condition::kUnsignedGE, Miss::Unusual);
}

bool yield_element(Translator& at, const Gp& sequence, Kind kind, Source key) {
  at.slots.expect(key, {Kind::Small});
  const asmjit::Operand index = at.slots.word_operand(key);
  const Gp result = at.slots.fresh_word();
  guard_index(at, sequence, kind, index);
  return at.yield(load_item(at.as, result, sequence, kind));
}

bool get_element(Translator& at, Source key) {
  const std::optional<Kind> kind =
      at.slots.likely(key).is(Kind::Small) ? guard_sequence(at, at.b()) : std::nullopt;
  return kind && yield_element(at, at.slots.word(at.b()), *kind, key);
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
  kind == Kind::Plain ? guard_short_string(at, sequence) : at.slots.guard(sequence, {}, {*kind});
  return yield_element(at, sequence, *kind, at.c());
}

/// The word of a value that may end a tuple.
Gp defined_word(Translator& at, Source source) {
  const Slot slot = at.slots.known(source);
  const Gp word = at.slots.word(source);
  if (slot.constant ? slot.constant == Value().bits()
                    : !slot.form.is_number() && !slot.form.is_object()) {
    at.as.compare_word(word, Value().bits());
    at.trace.exit_if(Condition::kEqual, Miss::Unusual);
  }
  return word;
}

/// Hands the source over to be stored in `tuple`.
Gp admit(Translator& at, const Gp& tuple, Source source, bool expires) {
  const Form form = at.slots.known(source).form;
  const Gp word = at.slots.take(source, expires);
  if (form.may_be_object()) {
    const Label done = at.as.newLabel();
    if (!form.is_object()) {
      at.slots.test_for_object(word);
      at.as.short_().jnz(done);
    }
    at.as.mov(x86::byte_ptr(tuple, Layout::kMayHoldObjects), 1);
    at.as.bind(done);
  }
  return word;
}

bool update_element(Translator& at) {
  Assembler& as = at.as;
  Slots& slots = at.slots;
  if (!slots.likely(at.b()).is(Kind::Tuple) || !slots.likely(at.c()).is(Kind::Small)) {
    return false;
  }
  slots.expect(at.b());
  slots.expect(at.c());
  const bool takes = at.instruction().opcode == Opcode::TakeElement;
  const Gp tuple = slots.word(at.b());
  const asmjit::Operand key = slots.word_operand(at.c());
  const Gp value = takes ? slots.fresh_word() : defined_word(at, at.a());
  slots.guard_unshared(tuple);
  guard_index(at, tuple, Kind::Tuple, key);
  const x86::Mem place = item_place(as, tuple, Kind::Tuple);
  as.mov(field32(tuple, Layout::kSequenceHash), 0);
  const Label skip = as.newLabel();
  if (takes) {
    as.mov(value, place);
    slots.test_for_object(value);
    as.short_().jnz(skip);
    as.mov(place, Value::boolean(false).bits());
    as.bind(skip);
    return at.yield_owned(value);
  }
  // As in `Tuple::replace`, the old item is read only if it may be an object.
  as.xor_(x86::edx, x86::edx);
  as.cmp(x86::byte_ptr(tuple, Layout::kMayHoldObjects), 0);
  as.short_().je(skip);
  as.mov(x86::rdx, place);
  as.bind(skip);
  as.mov(place, value);
  admit(at, tuple, at.a(), at.instruction().expires(Instruction::kExpiresA));
  slots.release(x86::rdx, {});
  return at.next();
}

bool append(Translator& at) {
  Assembler& as = at.as;
  const Instruction& instruction = at.instruction();
  if (instruction.a != instruction.b || instruction.c == instruction.b ||
      !at.slots.likely(at.b()).is(Kind::Tuple)) {
    return false;
  }
  at.slots.expect(at.b());
  const Gp tuple = at.slots.word(at.b());
  const Gp value = defined_word(at, at.c());
  at.slots.guard_unshared(tuple);
  as.mov(x86::eax, field32(tuple, Layout::kSequenceSize));
  const x86::Mem place = item_place(as, tuple, Kind::Tuple);
  as.cmp(x86::eax, field32(tuple, Layout::kSequenceCapacity));
  at.trace.exit_if(Condition::kUnsignedGE, Miss::Unusual);
  as.mov(place, value);
  as.inc(field32(tuple, Layout::kSequenceSize));
  as.mov(field32(tuple, Layout::kSequenceHash), 0);
  admit(at, tuple, at.c(), instruction.expires(Instruction::kExpiresC));
  return at.next();
}

/// The word of an empty tuple with that much room, or zero if there is no memory for it.
std::uint64_t try_to_reserve_tuple(std::size_t capacity) noexcept {
  try {
    Value tuple = Tuple::reserve(capacity);
    const std::uint64_t word = tuple.bits();
    tuple.abandon();
    return word;
  } catch (const std::bad_alloc&) {
    return 0;
  }
}

struct Component {
  Source source;
  bool expires;
};

bool yield_tuple(Translator& at, const std::vector<Component>& components) {
  Assembler& as = at.as;
  for (const Component& component : components) {
    at.slots.word(component.source);
  }
  defined_word(at, components.back().source);
  const Gp tuple = at.slots.fresh_word();
  at.slots.around_call([&] {
    as.mov(x86::edi, components.size());
    as.call_function(try_to_reserve_tuple);
  });
  as.test(x86::rax, x86::rax);
  at.trace.exit_if(Condition::kZero, Miss::Final);
  as.mov(tuple, x86::rax);
  as.mov(field32(tuple, Layout::kSequenceSize), components.size());
  for (int offset = Layout::kSequenceItems; const auto& [source, expires] : components) {
    as.mov(x86::qword_ptr(tuple, offset), admit(at, tuple, source, expires));
    offset += kWordBytes;
  }
  return at.yield_owned(tuple, {Kind::Tuple});
}

bool make_display(Translator& at) {
  std::vector<Component> components;
  for (Register index = 0; index < at.instruction().count; ++index) {
    components.push_back({{*at.c().slot + index}, true});
  }
  return !components.empty() && components.size() <= kLongestDisplay && yield_tuple(at, components);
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
    at.as.mov(result.r32(), field32(whole, Layout::kSetSize));
  } else {
    load_length(at.as, result, whole, *kind);
  }
  at.as.add(result, result);
  return at.yield(in_register(result, {Kind::Small}));
}

}  // namespace

std::optional<Kind> guard_sequence(Translator& at, Source source) {
  const std::optional<Kind> kind =
      sequence_kind(at.slots.likely(source), at.slots.observed(source));
  if (kind) {
    at.slots.expect(source, {*kind});
  }
  if (kind == Kind::Plain) {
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
    as.mov(to.r32(), field32(sequence, Layout::kSequenceSize));
  }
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
    case Opcode::TakeElement:
    case Opcode::PutElement:
      return update_element(at);
    case Opcode::With:
    case Opcode::AddOne:
      return append(at);
    case Opcode::NewPair:
      return yield_tuple(at, {{at.b(), instruction.expires(Instruction::kExpiresB)},
                              {at.c(), instruction.expires(Instruction::kExpiresC)}});
    case Opcode::NewTuple:
      return make_display(at);
    case Opcode::Size:
      return yield_size(at);
    default:
      return false;
  }
}

}  // namespace polysetl::native
