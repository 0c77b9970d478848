#pragma once

#include <array>

#include "core/vm/arguments.hpp"
#include "dialects/common/runtime/builtin.hpp"

// The tests of a value's type, and the making of atoms, that SETL and SETL2 agree on.
namespace polysetl::common {

/// What `type` yields. The dialects differ only in their name for a procedure.
inline Value name_of_type(const Value& value, std::string_view procedure) {
  // These are in the order of `Type`.
  const auto names = std::to_array<std::string_view>(
      {"OM", "INTEGER", "REAL", "BOOLEAN", "STRING", "ATOM", procedure, "TUPLE", "SET"});
  const auto index = static_cast<std::size_t>(value.type());
  return Value::string(index < names.size() ? names[index] : "FOREIGN");
}

template <Type type>
Value has_type(ArgumentList& call) {
  return Value::boolean(call[0].type() == type);
}

template <class Runtime, Type type>
constexpr Body<Runtime> kTypeTest = {has_type<type>,
                                     {.kind = Intrinsic::Kind::HasType, .type = type}};

inline Value new_atom(ArgumentList& call) {
  return Value::atom(call.interpreter.new_atom_number());
}

}  // namespace polysetl::common
