#include "core/value/cells.hpp"

#include <algorithm>
#include <cassert>
#include <memory>
#include <vector>

#include "core/value/children.hpp"
#include "core/value/fault.hpp"
#include "core/value/heap.hpp"

namespace polysetl {
namespace {

enum Mark : std::uint8_t { kUnmarked, kReached, kAlive };

void unlink(CellsLink& link) {
  link.previous->next = link.next;
  link.next->previous = link.previous;
  link.previous = &link;
  link.next = &link;
}

template <class Visit>
void for_each_held_object(Object& object, Visit visit) {
  for_each_child(object, [&](Value& child) {
    if (child.is_object() && has_children(*child.object())) {
      visit(*child.object());
    }
  });
}

void reach(Object& object, std::vector<Object*>& objects) {
  if (object.mark == kUnmarked) {
    objects.push_back(&object);
    object.mark = kReached;
  }
}

/// Extends `objects`, which are marked as reached, with all that they reach.
void gather(std::vector<Object*>& objects) {
  for (std::size_t next = 0; next < objects.size(); ++next) {
    for_each_held_object(*objects[next], [&](Object& child) { reach(child, objects); });
  }
}

/// `pending` has room for all the objects.
void mark_alive(const std::vector<Object*>& objects, std::vector<Object*>& pending) {
  const auto mark = [&](Object& object) {
    if (std::exchange(object.mark, kAlive) != kAlive) {
      pending.push_back(&object);
    }
  };
  for (Object* object : objects) {
    if (object->references > 0) {
      mark(*object);
    }
  }
  while (!pending.empty()) {
    Object* object = pending.back();
    pending.pop_back();
    for_each_held_object(*object, mark);
  }
}

}  // namespace

void Cells::free(Object* object) noexcept {
  auto* cells = static_cast<Cells*>(object);
  unlink(*cells);
  deallocate(cells, sizeof(Cells) + cells->size_ * sizeof(Value));
}

CycleCollector::~CycleCollector() {
  collect();
  // What is left is held by the host, and must not point at this ring.
  unlink(ring_);
}

Value CycleCollector::make_cells(const CellsKind& kind, std::size_t size) {
  if (size > kMaxLength) {
    fail_too_long();
  }
  if (heap_account().in_use > next_collection_) {
    collect();
  }
  auto* cells = new (allocate(sizeof(Cells) + size * sizeof(Value))) Cells(kind, size);
  std::uninitialized_default_construct_n(cells->children().data(), size);
  cells->previous = &ring_;
  cells->next = ring_.next;
  ring_.next->previous = cells;
  ring_.next = cells;
  return Value::adopt(cells);
}

void CycleCollector::collect() {
  std::vector<Object*> objects;
  std::vector<Object*> pending;
  std::vector<Value> garbage;
  // All the memory is asked for first, since nothing may fail while the counts are altered.
  try {
    for (CellsLink* link = ring_.next; link != &ring_; link = link->next) {
      reach(*static_cast<Cells*>(link), objects);
    }
    garbage.reserve(objects.size());
    gather(objects);
    pending.reserve(objects.size());
  } catch (const std::bad_alloc&) {
    std::ranges::for_each(objects, [](Object* object) { object->mark = kUnmarked; });
    next_collection_ = heap_account().in_use + kLeastGrowth;
    return;
  }
  for (Object* object : objects) {
    for_each_held_object(*object, [](Object& child) {
      assert(child.references > 0 && "an object holds a reference that was never counted");
      --child.references;
    });
  }
  mark_alive(objects, pending);

  for (Object* object : objects) {
    for_each_held_object(*object, [](Object& child) { ++child.references; });
    if (std::exchange(object->mark, kUnmarked) != kAlive && object->type == Type::Cells) {
      ++object->references;
      garbage.push_back(Value::adopt(object));
    }
  }
  // Emptying the dead cells breaks their cycles, and reference counts do the rest.
  for (const Value& cells : garbage) {
    std::ranges::fill(Cells::of(cells), Value());
  }
  garbage.clear();
  const HeapAccount& heap = heap_account();
  const std::int64_t headroom = std::max<std::int64_t>(heap.limit - heap.in_use, 0);
  const std::int64_t growth = std::min(std::max(heap.in_use, kLeastGrowth), headroom / 2);
  next_collection_ = heap.in_use + std::max(growth, heap.in_use / 8);
}

}  // namespace polysetl
