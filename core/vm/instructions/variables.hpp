#pragma once

#include "core/value/cells.hpp"
#include "core/value/tuple.hpp"
#include "core/vm/instructions/cursor.hpp"
#include "core/vm/interpreter.hpp"
#include "core/vm/operators.hpp"

// Instructions that move values between registers, globals and cells, and that make new ones. A
// load shares the value. A take moves it out and leaves the variable undefined, so that the value
// can be updated in place before a store puts it back.
namespace polysetl::instructions {

inline constexpr CellsKind kCapturedVariables{"environment"};

POLYSETL_INLINE void Move(Cursor& at) {
  at.yield(at.fetch_b());
}

POLYSETL_INLINE void Constant(Cursor& at) {
  at.yield(Value::from_bits(at.pc->payload));
}

POLYSETL_INLINE void Clear(Cursor& at) {
  at.yield(Value());
}

POLYSETL_INLINE void Drop(Cursor& at) {
  at.a().drop();
  at.next();
}

POLYSETL_INLINE void LoadGlobal(Cursor& at) {
  at.yield(at.pc->pointee<Value>());
}

POLYSETL_INLINE void TakeGlobal(Cursor& at) {
  at.yield(std::move(at.pc->pointee<Value>()));
}

POLYSETL_INLINE void StoreGlobal(Cursor& at) {
  at.pc->pointee<Value>() = at.fetch_a();
  at.next();
}

POLYSETL_INLINE void SwapGlobal(Cursor& at) {
  std::swap(at.pc->pointee<Value>(), at.a());
  at.next();
}

POLYSETL_INLINE void NewCells(Cursor& at) {
  at.save();
  at.yield(at.machine.interpreter().collector().make_cells(kCapturedVariables, at.pc->count));
}

POLYSETL_INLINE Value& cell(const Cursor& at) {
  assert(at.b().holds(Type::Cells) && at.pc->c < Cells::of(at.b()).size());
  return Cells::of(at.b())[at.pc->c];
}

POLYSETL_INLINE void LoadCell(Cursor& at) {
  at.yield(cell(at));
}

POLYSETL_INLINE void TakeCell(Cursor& at) {
  at.yield(std::move(cell(at)));
}

POLYSETL_INLINE void StoreCell(Cursor& at) {
  cell(at) = at.fetch_a();
  at.next();
}

POLYSETL_INLINE void Closure(Cursor& at) {
  at.save();
  at.yield(Procedure::make(at.pc->pointee<Code>(), at.b()));
}

POLYSETL_INLINE void NewTuple(Cursor& at) {
  at.save();
  at.yield(tuples::gather(at.window()));
}

POLYSETL_INLINE void NewPair(Cursor& at) {
  at.save();
  Value first = at.fetch_b();
  at.yield(tuples::pair(std::move(first), at.fetch_c()));
}

POLYSETL_INLINE void new_set(const Cursor& at) {
  Value set = make_set(at.machine, at.window());
  at.finish_window();
  at.a() = std::move(set);
}

POLYSETL_OUT_OF_LINE(NewSet, new_set)

POLYSETL_INLINE void NewRecord(Cursor& at) {
  at.save();
  at.yield(Record::make(at.pc->pointee<Shape>()));
}

}  // namespace polysetl::instructions
