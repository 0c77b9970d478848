#pragma once

#include "core/value/cells.hpp"
#include "core/value/extension.hpp"
#include "core/value/procedure.hpp"
#include "core/value/record.hpp"
#include "core/value/set.hpp"
#include "core/value/tuple.hpp"

// Freeing an object and finding cycles both need to visit the values that an object holds. This is
// the one place that knows where each kind of object keeps them.
namespace polysetl {

inline bool has_children(const Object& object) {
  return object.type >= Type::Procedure;
}

/// For any object but a set, whose children are in several arrays. It may leave out values that
/// are not objects.
[[gnu::always_inline]] inline std::span<Value> children_of(Object& object) {
  switch (object.type) {
    case Type::Tuple: {
      auto& tuple = static_cast<Tuple&>(object);
      return tuple.may_hold_objects ? std::span<Value>(tuple) : std::span<Value>();
    }
    case Type::Record:
      return static_cast<Record&>(object).children();
    case Type::Cells:
      return static_cast<Cells&>(object).children();
    case Type::Procedure:
      return static_cast<Procedure&>(object).children();
    case Type::Extension:
      return static_cast<Extension&>(object).children();
    default:
      return {};
  }
}

template <class Visit>
[[gnu::always_inline]] inline void for_each_child(Object& object, Visit visit) {
  if (object.type == Type::Set) {
    return static_cast<Set&>(object).for_each_child(visit);
  }
  for (Value& child : children_of(object)) {
    visit(child);
  }
}

}  // namespace polysetl
