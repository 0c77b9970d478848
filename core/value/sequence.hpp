#pragma once

#include <algorithm>
#include <cassert>
#include <cstring>
#include <memory>
#include <span>
#include <type_traits>

#include "core/value/fault.hpp"
#include "core/value/heap.hpp"
#include "core/value/value.hpp"

// Tuples and long strings are stored alike: their items follow the header in one block, so reading
// one follows a single pointer. The block may have room at both ends, which lets a program use a
// tuple as a stack or a queue at constant cost for each step.
//
// Growth can move the block, so updates are static functions of the `Value` that holds it.
namespace polysetl {

template <class Item, Type kType>
class Sequence : public Object {
 public:
  using Items = std::span<const Item>;

  /// An empty sequence with room for `capacity` items.
  static Value reserve(std::size_t capacity) { return Value::adopt(create(0, capacity)); }

  static Value copy_of(Items items) {
    Sequence* sequence = create(0, items.size());
    sequence->push(items);
    return Value::adopt(sequence);
  }

  /// Leaves the items empty.
  static Value move_from(std::span<Item> items) {
    Sequence* sequence = create(0, items.size());
    sequence->admit(items);
    std::uninitialized_move(items.begin(), items.end(), sequence->data());
    sequence->size_ = items.size();
    return Value::adopt(sequence);
  }

  /// Makes `holder` the only reference, with room for `extra` more items at the end.
  [[gnu::always_inline]] static Sequence& own(Value& holder, std::size_t extra = 0) {
    auto* sequence = static_cast<Sequence*>(holder.object());
    if (sequence->references != 1 || sequence->room_at_end() < extra) [[unlikely]] {
      sequence = relocate(holder, 0, extra);
    }
    sequence->cached_hash = 0;
    return *sequence;
  }

  /// Replaces `count` items from `from` on, moving whichever side of them is shorter.
  /// `replacement` must be kept alive by another reference than `holder`.
  static void splice(Value& holder, std::size_t from, std::size_t count, Items replacement) {
    assert(from + count <= holder.as<Sequence>().size());
    const std::size_t after = holder.as<Sequence>().size() - from - count;
    const std::size_t growth = replacement.size() - std::min(replacement.size(), count);
    const bool moves_front = from < after;
    // A copy would not keep the room at the front.
    if (moves_front && growth > 0 &&
        (!holder.is_unshared() || holder.as<Sequence>().start_ < growth)) {
      relocate(holder, growth, 0);
    }
    Sequence& sequence = own(holder, moves_front ? 0 : growth);
    sequence.admit(replacement);
    Item* const old_first = sequence.data();
    std::destroy_n(old_first + from, count);
    if (moves_front) {
      sequence.start_ = sequence.start_ + count - replacement.size();
      move_items(sequence.data(), old_first, from);
    } else {
      move_items(old_first + from + replacement.size(), old_first + from + count, after);
    }
    std::uninitialized_copy(replacement.begin(), replacement.end(), sequence.data() + from);
    sequence.size_ = from + replacement.size() + after;
  }

  /// Frees the block. The items must already have been let go.
  static void free(Object* object) noexcept {
    deallocate(object, bytes_for(static_cast<Sequence*>(object)->capacity_));
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] const Item* begin() const {
    return reinterpret_cast<const Item*>(this + 1) + start_;
  }
  [[nodiscard]] const Item* end() const { return begin() + size_; }
  [[nodiscard]] Items items() const { return {begin(), size_}; }
  const Item& operator[](std::size_t index) const { return begin()[index]; }

  // The caller could store an object through these, so they set `may_hold_objects`.
  Item* begin() {
    may_hold_objects = true;
    return data();
  }
  Item* end() { return begin() + size_; }
  Item& operator[](std::size_t index) { return begin()[index]; }

  /// Where no item is an object, this writes without reading the old item, which saves a cache miss
  /// in a large tuple.
  [[gnu::always_inline]] void replace(std::size_t index, Item item) {
    assert(index < size_);
    if (may_hold_objects || is_object(item)) {
      (*this)[index] = std::move(item);
    } else {
      std::construct_at(data() + index, std::move(item));
    }
  }

  [[gnu::always_inline]] void push(Item item) {
    assert(room_at_end() > 0);
    if (is_object(item)) {
      may_hold_objects = true;
    }
    std::construct_at(data() + size_++, std::move(item));
  }
  void push(Items items) {
    admit(items);
    push_admitted(items);
  }

  Item pop_front() {
    assert(!empty());
    Item item = std::move(*data());
    ++start_;
    --size_;
    return item;
  }
  Item pop_back() { return std::move(data()[--size_]); }

  /// Keeps only `count` items, from `from` on.
  void keep(std::size_t from, std::size_t count) {
    assert(from + count <= size_);
    if (may_hold_objects) {
      std::destroy_n(data(), from);
      std::destroy(data() + from + count, data() + size_);
    }
    start_ += from;
    size_ = count;
  }

  /// While this is false, items can be overwritten, copied and freed without a look at them.
  bool may_hold_objects = false;
  /// Zero until it is known.
  mutable std::uint32_t cached_hash = 0;

 private:
  friend struct Layout;

  static bool is_object(const Item& item) {
    if constexpr (std::is_same_v<Item, Value>) {
      return item.is_object();
    }
    return false;
  }

  void admit(Items items) {
    may_hold_objects = may_hold_objects ||
                       std::ranges::any_of(items, [](const Item& item) { return is_object(item); });
  }

  void push_admitted(Items items) {
    assert(room_at_end() >= items.size());
    if (may_hold_objects || items.size() <= 2) {
      std::uninitialized_copy(items.begin(), items.end(), data() + size_);
    } else {
      move_items(data() + size_, items.data(), items.size());
    }
    size_ += items.size();
  }

  Item* data() { return reinterpret_cast<Item*>(this + 1) + start_; }

  Sequence(std::size_t start, std::size_t capacity)
      : Object(kType), start_(start), capacity_(capacity) {}

  static std::size_t bytes_for(std::size_t capacity) {
    return sizeof(Sequence) + capacity * sizeof(Item);
  }

  static Sequence* create(std::size_t start, std::size_t capacity) {
    if (capacity > kMaxLength) {
      fail_too_long();
    }
    return new (allocate(bytes_for(capacity))) Sequence(start, capacity);
  }

  /// A value's word means the same at any address, so items move as bytes.
  static void move_items(Item* to, const Item* from, std::size_t count) {
    std::memmove(static_cast<void*>(to), static_cast<const void*>(from), count * sizeof(Item));
  }

  static Sequence* unshare(Value& holder) {
    const auto& old = holder.as<Sequence>();
    Sequence* fresh = create(0, old.size_);
    fresh->may_hold_objects = old.may_hold_objects;
    fresh->push_admitted(old.items());
    holder = Value::adopt(fresh);
    return fresh;
  }

  [[gnu::noinline]] static Sequence* relocate(Value& holder, std::size_t front, std::size_t back) {
    auto* old = static_cast<Sequence*>(holder.object());
    if (front + back == 0 && !old->empty()) {
      return unshare(holder);
    }
    const std::size_t needed = front + old->size_ + back;
    if (needed > kMaxLength) {
      fail_too_long();
    }
    // An unshared or empty sequence that is growing will probably grow again; a copy may well not.
    const bool unshared = old->references == 1;
    constexpr std::size_t kLeastSlack = 32 / sizeof(Item);
    const bool may_grow = unshared || old->empty();
    const std::size_t slack =
        may_grow ? std::min(old->size_ / 2 + kLeastSlack, (kMaxLength - needed) / 2) : 0;
    // Room at the other end is kept, or a double-ended queue would move at every change of end.
    front += front > 0 ? slack : std::min<std::size_t>(old->start_, slack / 2);
    back += back > 0 ? slack : std::min(old->room_at_end(), slack / 2);
    Sequence* fresh = create(front, front + old->size_ + back);
    if (unshared) {
      fresh->may_hold_objects = old->may_hold_objects;
      move_items(fresh->data(), old->data(), old->size_);
      fresh->size_ = std::exchange(old->size_, 0);
    } else {
      fresh->push(old->items());
    }
    holder = Value::adopt(fresh);
    return fresh;
  }

  [[nodiscard]] std::size_t room_at_end() const { return capacity_ - start_ - size_; }

  std::uint32_t size_ = 0;
  std::uint32_t start_;
  std::uint32_t capacity_;
};

}  // namespace polysetl
