#include "core/value/cells.hpp"

#include <algorithm>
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

/// Extends `objects` with all that they reach, subtracting each reference that is followed.
void subtract_inner_references(std::vector<Object*>& objects) {
  for (std::size_t next = 0; next < objects.size(); ++next) {
    for_each_held_object(*objects[next], [&](Object& child) {
      --child.references;
      if (std::exchange(child.mark, kReached) == kUnmarked) {
        objects.push_back(&child);
      }
    });
  }
}

void mark_alive(const std::vector<Object*>& objects) {
  std::vector<Object*> pending;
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
  for (CellsLink* link = ring_.next; link != &ring_; link = link->next) {
    objects.push_back(static_cast<Cells*>(link));
    objects.back()->mark = kReached;
  }
  subtract_inner_references(objects);
  mark_alive(objects);

  std::vector<Value> garbage;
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
