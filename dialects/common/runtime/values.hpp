#pragma once

#include "core/value/map.hpp"
#include "core/vm/arguments.hpp"
#include "dialects/common/runtime/builtin.hpp"

// The tests of a value's type, and the making of atoms, that SETL and SETL2 agree on.
namespace polysetl::common {

template <Type type>
Value has_type(ArgumentList& call) {
  return Value::boolean(call[0].type() == type);
}

template <class Runtime, Type type>
constexpr Body<Runtime> kTypeTest = {has_type<type>,
                                     {.kind = Intrinsic::Kind::HasType, .type = type}};

inline Value is_map(ArgumentList& call) {
  return Value::boolean(call[0].is_set() && maps::all_pairs(call.set(0)));
}

inline Value new_atom(ArgumentList& call) {
  return Value::atom(call.interpreter.new_atom_number());
}

}  // namespace polysetl::common
