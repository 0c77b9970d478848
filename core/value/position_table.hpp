#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "core/value/heap.hpp"

namespace polysetl {

/// An index into a set's array of members.
using MemberPosition = std::uint32_t;
constexpr MemberPosition kNowhere = UINT32_MAX;

/// Finds positions by hash. Open addressing with linear probing, at most half full.
/// It keeps each hash beside its position, so a miss seldom touches a member.
class PositionTable {
 public:
  struct Slot {
    std::uint32_t hash = 0;
    MemberPosition position = kNowhere;

    [[nodiscard]] bool is_free() const { return position == kNowhere; }
  };

  /// Makes room for `extra` more entries. It must have been called before anything is looked up.
  void reserve(std::size_t extra) {
    if ((count_ + extra) * 2 >= slots_.size()) [[unlikely]] {
      grow(count_ + extra);
    }
  }

  /// The slot whose position `matches`, or else the free slot where that position belongs.
  template <class Matches>
  [[gnu::always_inline]] Slot& probe(std::uint32_t hash, Matches matches) {
    for (std::uint32_t index = hash & mask_;; index = (index + 1) & mask_) {
      Slot& slot = slots_[index];
      if (slot.is_free() || (slot.hash == hash && matches(slot.position))) {
        return slot;
      }
    }
  }

  Slot& slot_of(std::uint32_t hash, MemberPosition position) {
    return probe(hash, [&](MemberPosition other) { return other == position; });
  }

  /// `slot` is a free slot from `probe`, found since room was reserved.
  void fill(Slot& slot, std::uint32_t hash, MemberPosition position) {
    slot = {hash, position};
    ++count_;
  }

  /// Requires room.
  void add(std::uint32_t hash, MemberPosition position) {
    fill(probe(hash, [](MemberPosition) { return false; }), hash, position);
  }

  /// Shifts later entries back over the gap, so that the table needs no tombstones.
  void remove(Slot& slot) {
    auto gap = static_cast<std::uint32_t>(&slot - slots_.data());
    for (std::uint32_t index = (gap + 1) & mask_; !slots_[index].is_free();
         index = (index + 1) & mask_) {
      if (((index - slots_[index].hash) & mask_) >= ((index - gap) & mask_)) {
        slots_[gap] = slots_[index];
        gap = index;
      }
    }
    slots_[gap] = {};
    --count_;
  }

  [[nodiscard]] std::size_t size() const { return count_; }

 private:
  [[gnu::noinline]] void grow(std::size_t entries) {
    HeapVector<Slot> old(std::bit_ceil(std::max<std::size_t>(entries * 2 + 1, 16)));
    old.swap(slots_);
    mask_ = slots_.size() - 1;
    count_ = 0;
    for (const Slot& slot : old) {
      if (!slot.is_free()) {
        add(slot.hash, slot.position);
      }
    }
  }

  HeapVector<Slot> slots_;
  std::uint32_t mask_ = 0;
  std::uint32_t count_ = 0;
};

}  // namespace polysetl
