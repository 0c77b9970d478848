#include "core/native/layout.hpp"
#include "core/native/sequences.hpp"

// Making and updating tuples. No tuple ends with the undefined value, so anything that would have
// to trim one takes the general form.
namespace polysetl::native {
namespace {

/// Each component pins a register while the tuple is made.
constexpr std::uint32_t kLongestDisplay = 6;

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
  at.slots.if_object(word, form,
                     [&] { at.as.mov(x86::byte_ptr(tuple, Layout::kMayHoldObjects), 1); });
  return word;
}

/// The length of b as it is at present, if it is a tuple.
std::optional<std::int64_t> observed_length(Translator& at) {
  const Value tuple = at.slots.observed(at.b());
  return tuple.is_tuple() && at.slots.likely(at.b()).is(Kind::Tuple)
             ? std::optional<std::int64_t>(tuple.as<Tuple>().size())
             : std::nullopt;
}

bool push(Translator& at, Source source, bool expires) {
  const Gp tuple = at.slots.word(at.b());
  const Gp value = defined_word(at, source);
  at.as.mov(lengthen(at, tuple, Kind::Tuple), value);
  admit(at, tuple, source, expires);
  return at.next();
}

bool append(Translator& at) {
  const Instruction& instruction = at.instruction();
  if (instruction.a != instruction.b || instruction.c == instruction.b || !observed_length(at)) {
    return false;
  }
  at.slots.expect(at.b());
  return push(at, at.c(), instruction.expires(Instruction::kExpiresC));
}

/// Guards that c is a position in the unshared tuple b, and yields its place.
x86::Mem element_to_update(Translator& at) {
  const Gp tuple = at.slots.word(at.b());
  const asmjit::Operand key = at.slots.word_operand(at.c());
  at.slots.guard_unshared(tuple);
  compare_index(at.as, tuple, Kind::Tuple, key);
  at.trace.exit_if(Condition::kUnsignedGE, Miss::OtherForm);
  at.as.mov(x86::dword_ptr(tuple, Layout::kSequenceHash), 0);
  return item_place(at.as, tuple, Kind::Tuple);
}

bool take_element(Translator& at) {
  const Gp value = at.slots.fresh_word();
  const x86::Mem place = element_to_update(at);
  at.as.mov(value, place);
  at.slots.if_object(value, {}, [&] { at.as.mov(place, Value::boolean(false).bits()); });
  return at.yield_owned(value);
}

bool put_element(Translator& at) {
  Assembler& as = at.as;
  const Gp tuple = at.slots.word(at.b());
  const Gp value = defined_word(at, at.a());
  const x86::Mem place = element_to_update(at);
  // As in `Tuple::replace`, the old item is read only if it may be an object.
  const Label is_flat = as.newLabel();
  as.xor_(x86::edx, x86::edx);
  as.cmp(x86::byte_ptr(tuple, Layout::kMayHoldObjects), 0);
  as.short_().je(is_flat);
  as.mov(x86::rdx, place);
  as.bind(is_flat);
  as.mov(place, value);
  admit(at, tuple, at.a(), at.instruction().expires(Instruction::kExpiresA));
  at.slots.release(x86::rdx, {});
  return at.next();
}

bool update_element(Translator& at) {
  const std::optional<std::int64_t> length = observed_length(at);
  if (!length || !at.slots.likely(at.c()).is(Kind::Small)) {
    return false;
  }
  const bool takes = at.instruction().opcode == Opcode::TakeElement;
  const std::int64_t position = at.slots.observed_integer(at.c());
  if (position > *length + (takes ? 0 : 1)) {
    return false;
  }
  at.slots.expect(at.b());
  at.slots.expect(at.c());
  if (position <= *length) {
    return takes ? take_element(at) : put_element(at);
  }
  const Gp tuple = at.slots.word(at.b());
  compare_index(at.as, tuple, Kind::Tuple, at.slots.word_operand(at.c()));
  at.trace.exit_if(Condition::kNotEqual, Miss::OtherForm);
  return push(at, at.a(), at.instruction().expires(Instruction::kExpiresA));
}

bool extract(Translator& at) {
  Assembler& as = at.as;
  if (at.instruction().op == Op::TakeAny || !observed_length(at)) {
    return false;
  }
  at.slots.expect(at.b());
  const Gp tuple = at.slots.word(at.b());
  const Gp item = at.slots.fresh_word();
  at.slots.guard_unshared(tuple);
  load_length(as, x86::rax, tuple, Kind::Tuple);
  as.sub(x86::eax, 1);
  at.trace.exit_if(Condition::kUnsignedLT, Miss::Unusual);
  if (at.instruction().op == Op::TakeFirst) {
    as.xor_(x86::eax, x86::eax);
    load_item(as, item, tuple, Kind::Tuple);
    as.inc(x86::dword_ptr(tuple, Layout::kSequenceStart));
  } else {
    const Label is_trim = as.newLabel();
    as.mov(x86::edx, x86::eax);
    const x86::Mem place = item_place(as, tuple, Kind::Tuple);
    as.test(x86::edx, x86::edx);
    as.short_().jz(is_trim);
    as.cmp(place.cloneAdjusted(-kWordBytes), Value().bits());
    at.trace.exit_if(Condition::kEqual, Miss::Unusual);
    as.bind(is_trim);
    as.mov(item, place);
  }
  as.dec(x86::dword_ptr(tuple, Layout::kSequenceSize));
  as.mov(x86::dword_ptr(tuple, Layout::kSequenceHash), 0);
  return at.yield_owned(item);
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
  as.mov(x86::dword_ptr(tuple, Layout::kSequenceSize), components.size());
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

}  // namespace

bool translate_tuple(Translator& at) {
  const Instruction& instruction = at.instruction();
  switch (instruction.opcode) {
    case Opcode::Extract:
      return extract(at);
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
    default:
      return false;
  }
}

}  // namespace polysetl::native
