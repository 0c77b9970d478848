#include "core/native/layout.hpp"
#include "core/native/translator.hpp"

// Moves between registers, globals, cells and the fields of records. The last three differ only in
// how the place is found.
namespace polysetl::native {
namespace {

bool load(Translator& at, const Gp& result, const x86::Mem& place) {
  at.as.mov(result, place);
  return at.yield(in_register(result));
}

bool take(Translator& at, const Gp& result, const x86::Mem& place) {
  at.as.mov(result, place);
  at.as.mov(place, Value().bits());
  return at.yield_owned(result);
}

/// Requires that `word` has been called for a.
bool put(Translator& at, const x86::Mem& place) {
  const Gp value = at.slots.take(at.a(), at.instruction().expires(Instruction::kExpiresA));
  at.slots.store_borrowed();
  at.as.mov(x86::rdx, place);
  at.as.mov(place, value);
  at.slots.release(x86::rdx, {});
  return at.next();
}

/// Its address is put in `address`.
x86::Mem global_place(Translator& at, const Gp& address) {
  at.as.mov(address, at.instruction().payload);
  return x86::qword_ptr(address);
}

bool swap_global(Translator& at) {
  const Gp old = at.slots.fresh_word();
  const Gp value = at.slots.take(at.a(), true);
  const x86::Mem place = global_place(at, x86::rax);
  at.as.mov(old, place);
  at.as.mov(place, value);
  return at.yield_owned(old);
}

x86::Mem cell_place(Translator& at) {
  const int index = static_cast<int>(at.instruction().c);
  return x86::qword_ptr(at.slots.word(at.b()), Layout::kCells + index * kWordBytes);
}

bool translate_member(Translator& at) {
  const Instruction& instruction = at.instruction();
  const Form form = at.slots.likely(at.b());
  const int index = visible_member(form, instruction.pointee<MemberSite>()).field;
  if (index < 0) {
    return false;
  }
  at.slots.expect(at.b(), form);
  const Gp record = at.slots.word(at.b());
  const x86::Mem field = x86::qword_ptr(record, Layout::kRecordFields + index * kWordBytes);
  if (instruction.opcode == Opcode::GetMember) {
    return load(at, at.slots.fresh_word(), field);
  }
  const bool takes = instruction.opcode == Opcode::TakeMember;
  const Gp value = takes ? at.slots.fresh_word() : at.slots.word(at.a());
  at.slots.guard_unshared(record);
  at.as.mov(x86::dword_ptr(record, Layout::kRecordHash), 0);
  return takes ? take(at, value, field) : put(at, field);
}

bool move(Translator& at) {
  // Knowing that it is no object spares both copies a count.
  if (at.trace.position.misses == 0 && at.slots.likely(at.b()).is_number()) {
    at.slots.expect(at.b());
  }
  at.slots.move(*at.a().slot, at.b(), at.instruction().expires(Instruction::kExpiresB));
  return at.next();
}

}  // namespace

Shape::Member visible_member(Form record, const MemberSite& site) {
  if (!record.is(Kind::Record)) {
    return {};
  }
  site.remember(shape_of(record));
  return site.last_member;
}

bool translate_variable(Translator& at) {
  Slots& slots = at.slots;
  switch (at.instruction().opcode) {
    case Opcode::Move:
      return move(at);
    case Opcode::Constant:
      slots.move(*at.a().slot, at.right(), false);
      return at.next();
    case Opcode::Clear:
      return at.yield(Slot::of_constant({}));
    case Opcode::Drop:
      slots.drop(*at.a().slot);
      return at.next();
    case Opcode::LoadGlobal:
    case Opcode::TakeGlobal: {
      const Gp result = slots.fresh_word();
      const x86::Mem place = global_place(at, x86::rax);
      return at.instruction().opcode == Opcode::LoadGlobal ? load(at, result, place)
                                                           : take(at, result, place);
    }
    case Opcode::StoreGlobal:
      slots.word(at.a());
      return put(at, global_place(at, slots.fresh_word()));
    case Opcode::SwapGlobal:
      return swap_global(at);
    case Opcode::LoadCell:
      return load(at, slots.fresh_word(), cell_place(at));
    case Opcode::TakeCell:
      return take(at, slots.fresh_word(), cell_place(at));
    case Opcode::StoreCell:
      slots.word(at.a());
      return put(at, cell_place(at));
    case Opcode::GetMember:
    case Opcode::TakeMember:
    case Opcode::PutMember:
      return translate_member(at);
    case Opcode::CatchUp:
      return !slots.known(at.b()).form.may_be_object() && at.next();
    default:
      return false;
  }
}

}  // namespace polysetl::native
