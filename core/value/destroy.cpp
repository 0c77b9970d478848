#include <vector>

#include "core/value/children.hpp"
#include "core/value/number.hpp"
#include "core/value/string.hpp"

namespace polysetl {
namespace {

/// Objects nested deeper than this wait in a list, so that freeing needs little stack.
constexpr int kDeepestFree = 64;

[[gnu::always_inline]] inline void free_storage(Object* object) {
  switch (object->type) {
    case Type::Tuple:
      return Tuple::free(object);
    case Type::Set:
      return Set::free(object);
    case Type::String:
      return LongString::free(object);
    case Type::Record:
      return Record::free(object);
    case Type::Cells:
      return Cells::free(object);
    case Type::Procedure:
      return delete static_cast<Procedure*>(object);
    case Type::Extension:
      return delete static_cast<Extension*>(object);
    default:
      return free_number(object);
  }
}

/// Frees an object if it plainly holds no others, like most pairs and small sets. Yields whether it
/// did.
[[gnu::always_inline]] inline bool free_if_flat(Object* object) {
  if (object->type == Type::Tuple && !static_cast<const Tuple*>(object)->may_hold_objects) {
    Tuple::free(object);
    return true;
  }
  if (object->type == Type::Set && static_cast<const Set*>(object)->holds_nothing()) {
    Set::free(object);
    return true;
  }
  if (object->type == Type::String) {
    LongString::free(object);
    return true;
  }
  return false;
}

void free_object(Object* object, int depth, std::vector<Object*>& waiting);

struct LetGo {
  int depth;
  std::vector<Object*>& waiting;

  [[gnu::always_inline]] void operator()(Value& child) const {
    if (!child.is_object()) {
      return;
    }
    Object* held = child.object();
    child.abandon();
    if (--held->references == 0 && !free_if_flat(held)) {
      free_object(held, depth + 1, waiting);
    }
  }
};

[[gnu::always_inline]] inline void free_with_children(Object* object, LetGo let_go) {
  // Spelling out the usual types spares them two jumps through tables.
  if (object->type == Type::Set) {
    for_each_child(*object, let_go);
    return Set::free(object);
  }
  if (object->type == Type::Tuple) {
    for_each_child(*object, let_go);
    return Tuple::free(object);
  }
  for_each_child(*object, let_go);
  free_storage(object);
}

[[gnu::noinline]] void free_object(Object* object, int depth, std::vector<Object*>& waiting) {
  if (depth <= kDeepestFree) {
    return free_with_children(object, {depth, waiting});
  }
  try {
    waiting.push_back(object);
  } catch (const std::bad_alloc&) {
    // Freeing must not fail, so an object that cannot even be listed is lost.
  }
}

[[gnu::noinline]] void free_all(Object* object) noexcept {
  std::vector<Object*> waiting;
  free_with_children(object, {0, waiting});
  while (!waiting.empty()) {
    Object* next = waiting.back();
    waiting.pop_back();
    free_object(next, 0, waiting);
  }
}

}  // namespace

void destroy(Object* object) noexcept {
  if (!free_if_flat(object)) {
    free_all(object);
  }
}

}  // namespace polysetl
