#pragma once

#include "core/value/map.hpp"
#include "core/vm/instructions/calls.hpp"
#include "core/vm/parts.hpp"
#include "core/vm/slices.hpp"

// Instructions that read and update the parts of a value. `f(x)` may index a tuple or string, look
// up a map or call a procedure, and no dialect says which before it runs. So the instructions for
// elements test for each in turn, the commonest first, and leave the rest to core/vm/parts.hpp.
namespace polysetl::instructions {

/// The index from 0 that `key` stands for. It is huge unless `key` is a positive small integer.
POLYSETL_INLINE std::size_t index_of(const Value& key) {
  return std::rotr(key.bits(), 1) - 1;
}

inline void unpack_other(const Cursor& at) {
  const Value tuple = ask_dialect(at.machine, Op::Unpack, {at.b()});
  at.finish_b();
  at.a() = tuples::component(tuple.as<Tuple>(), at.pc->c);
}

POLYSETL_INLINE void Component(Cursor& at) {
  if (!at.b().is_tuple()) [[unlikely]] {
    at.slowly<unpack_other>();
    return at.next();
  }
  Value component = tuples::component(at.b().as<Tuple>(), at.pc->c);
  at.finish_b();
  at.yield(std::move(component));
}

inline void get_any_part(const Cursor& at) {
  Value part =
      get_part(at.machine, at.pc->op, at.b(), at.window(), at.pc->expires(Instruction::kExpiresB));
  at.finish_b();
  at.finish_window();
  at.a() = std::move(part);
}

inline void get_any_global_element(const Cursor& at) {
  Value whole = at.pc->pointee<Value>();
  Value part = get_part(at.machine, at.pc->op, whole, at.window());
  at.finish_window();
  at.a() = std::move(part);
}

inline void take_any_part(const Cursor& at) {
  at.a() = take_part(at.machine, at.pc->op, at.b(), at.window());
}

inline void put_any_part(const Cursor& at) {
  Value copy;
  Value& value = at.pc->expires(Instruction::kExpiresA) ? at.a() : copy = at.a();
  put_part(at.machine, at.pc->op, at.b(), at.window(), std::move(value));
  at.finish_window();
}

POLYSETL_OUT_OF_LINE(GetPart, get_any_part)

inline void get_slice(const Cursor& at) {
  Value& whole = at.b();
  const std::optional<Extent> extent = extent_in(whole, at.window());
  if (!extent) {
    return get_any_part(at);
  }
  at.a() = slice_of(whole, *extent, at.pc->expires(Instruction::kExpiresB));
}

POLYSETL_OUT_OF_LINE(GetSlice, get_slice)

/// Whether `whole` is a map that the instruction can work on by itself.
POLYSETL_INLINE bool is_plain_map(const Cursor& at, const Value& whole) {
  return whole.is_set() && !at.has_set_history() && maps::all_pairs(whole.as<Set>());
}

POLYSETL_INLINE void get_images(const Cursor& at) {
  if (!is_plain_map(at, at.b())) {
    return get_any_part(at);
  }
  Value images = maps::images(at.b().as<Set>(), {&at.c(), 1});
  at.finish_b();
  at.finish_c();
  at.a() = std::move(images);
}

POLYSETL_OUT_OF_LINE(GetImages, get_images)
POLYSETL_OUT_OF_LINE(TakePart, take_any_part)
POLYSETL_OUT_OF_LINE(PutPart, put_any_part)

/// A call's registers start at `free_register`.
template <auto general>
POLYSETL_INLINE void get_element(Cursor& at, const Value& whole, Register free_register) {
  const std::size_t index = index_of(at.c());
  if (POLYSETL_LIKELY(whole.is_tuple()) && POLYSETL_LIKELY(index < whole.as<Tuple>().size())) {
    Value element = whole.as<Tuple>()[index];
    at.finish_b();
    return at.yield(std::move(element));
  }
  if (whole.is_set()) {
    at.save();
    if (is_plain_map(at, whole)) [[likely]] {
      Value image = maps::image(whole.as<Set>(), {&at.c(), 1});
      at.finish_b();
      at.finish_c();
      return at.yield(std::move(image));
    }
  } else if (whole.is_string() && index < whole.as_string().size()) {
    const char character = whole.as_string()[index];
    at.finish_b();
    return at.yield(Value::character(character));
  } else if (const Function* function = plain_function(whole, 1)) {
    at.registers[free_register] = at.fetch_c();
    return enter_procedure(at, whole, *function, at.registers + free_register);
  }
  at.slowly<general>();
  at.next();
}

POLYSETL_INLINE void GetElement(Cursor& at) {
  get_element<get_any_part>(at, at.b(), at.pc->payload);
}

POLYSETL_INLINE void GetGlobalElement(Cursor& at) {
  get_element<get_any_global_element>(at, at.pc->pointee<Value>(), at.pc->b);
}

/// Whether b is an unshared tuple that has an element at `index`.
POLYSETL_INLINE bool can_update_element(const Cursor& at, std::size_t index) {
  const Value& whole = at.b();
  return POLYSETL_LIKELY(whole.is_tuple()) && POLYSETL_LIKELY(whole.is_unshared()) &&
         POLYSETL_LIKELY(index < whole.as<Tuple>().size());
}

POLYSETL_INLINE void take_other_element(const Cursor& at) {
  if (at.c().is_undefined() || !is_plain_map(at, at.b())) {
    return take_any_part(at);
  }
  at.a() = maps::take_image(at.b(), {&at.c(), 1});
}

POLYSETL_INLINE void TakeElement(Cursor& at) {
  const std::size_t index = index_of(at.c());
  if (!can_update_element(at, index)) {
    at.slowly<take_other_element>();
    return at.next();
  }
  const Value& element = at.b().as<Tuple>()[index];
  at.yield(element.is_object() ? std::exchange(Tuple::own(at.b())[index], Value::boolean(false))
                               : element);
}

POLYSETL_INLINE void put_other_element(const Cursor& at) {
  if (at.c().is_undefined() || !is_plain_map(at, at.b())) {
    return put_any_part(at);
  }
  maps::assign(at.b(), {&at.c(), 1}, at.fetch_a());
  at.finish_c();
}

POLYSETL_INLINE void PutElement(Cursor& at) {
  if (const std::size_t index = index_of(at.c());
      can_update_element(at, index) && !at.a().is_undefined()) [[likely]] {
    Tuple& tuple = Tuple::own(at.b());
    tuple.replace(index, at.fetch_a());
  } else {
    at.slowly<put_other_element>();
  }
  at.next();
}

inline void update_any_images(const Cursor& at) {
  const auto op = static_cast<Op>(at.pc->payload);
  update_images(at.machine, at.pc->op, at.b(), at.window(), op, at.a());
  if (!is_extraction(op)) {
    at.a().drop();
  }
  at.finish_window();
}

POLYSETL_OUT_OF_LINE(UpdateImages, update_any_images)

/// The index of the field that the instruction names, or -1 if it needs a closer look.
POLYSETL_INLINE std::int32_t visible_field(const Cursor& at) {
  return visible_member(at.b(), at.pc->pointee<MemberSite>()).field;
}

inline void get_any_member(const Cursor& at) {
  Value member = get_member(at.machine, at.b(), at.pc->pointee<MemberSite>());
  at.finish_b();
  at.a() = std::move(member);
}

POLYSETL_INLINE void GetMember(Cursor& at) {
  const std::int32_t field = visible_field(at);
  if (field < 0) [[unlikely]] {
    at.slowly<get_any_member>();
    return at.next();
  }
  Value member = at.b().as<Record>().fields()[field];
  at.finish_b();
  at.yield(std::move(member));
}

POLYSETL_INLINE Value& field_slot(const Cursor& at) {
  const std::int32_t field = visible_field(at);
  at.save();
  if (field < 0) [[unlikely]] {
    return member_slot(at.machine, at.b(), at.pc->pointee<MemberSite>());
  }
  return Record::own(at.b())[field];
}

POLYSETL_INLINE void TakeMember(Cursor& at) {
  at.yield(std::move(field_slot(at)));
}

POLYSETL_INLINE void PutMember(Cursor& at) {
  Value& slot = field_slot(at);
  slot = at.fetch_a();
  at.next();
}

}  // namespace polysetl::instructions
