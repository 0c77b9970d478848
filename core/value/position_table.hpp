#pragma once

#include <cstdint>

#include "core/value/compare.hpp"
#include "core/value/heap_array.hpp"

namespace polysetl {

/// An index into a set's array of members.
using MemberPosition = std::uint32_t;
constexpr MemberPosition kNowhere = UINT32_MAX;

/// 2^64 over the golden ratio. The high bits of its multiples keep neighbouring numbers apart.
constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;

/// Finds positions by hash. Open addressing with linear probing, at most half full.
/// It keeps each hash beside its position, so a miss seldom touches a member.
///
/// Integers and atoms hash to their own numbers, and programs often use a run of them. So a table
/// starts with a layout that suits a run, and moves on to the next when an entry would be too far
/// from its home slot.
class PositionTable {
 public:
  /// A free slot has all its bits set.
  struct Slot {
    std::uint32_t hash = UINT32_MAX;
    MemberPosition position = kNowhere;

    [[nodiscard]] bool is_free() const { return position == kNowhere; }
  };

  /// Makes room for `extra` more entries. It must have been called before anything is looked up.
  void reserve(std::size_t extra) {
    if (!has_room(extra)) [[unlikely]] {
      grow(count_ + extra);
    }
  }

  [[nodiscard]] bool has_room(std::size_t extra) const {
    return (count_ + extra) * 2 < slots_.size();
  }

  /// A hint of a hash that is about to be added. Requires room.
  void expect(std::uint32_t hash);

  /// The slot whose position `matches`, or else a free slot to give to `fill`.
  template <class Matches>
  [[gnu::always_inline]] Slot& probe(std::uint32_t hash, Matches matches) {
    const std::uint32_t home = home_of(hash);
    for (std::uint32_t distance = 0;; ++distance) {
      Slot& slot = slots_[(home + distance) & mask_];
      if (slot.is_free() || (slot.hash == hash && matches(slot.position))) {
        return slot;
      }
      if (distance == reach_) {
        return out_of_reach_;
      }
    }
  }

  Slot& slot_of(std::uint32_t hash, MemberPosition position) {
    return probe(hash, [&](MemberPosition other) { return other == position; });
  }

  /// `slot` is a free slot from `probe`, found since room was reserved.
  [[gnu::always_inline]] void fill(Slot& slot, std::uint32_t hash, MemberPosition position) {
    if (&slot == &out_of_reach_ || count_ == 0) [[unlikely]] {
      return add_with_care({hash, position});
    }
    slot = {hash, position};
    ++count_;
  }

  /// Requires room.
  void add(std::uint32_t hash, MemberPosition position) {
    fill(probe(hash, [](MemberPosition) { return false; }), hash, position);
  }

  void remove(Slot& slot);

  /// `new_position` must map `kNowhere` to itself.
  template <class NewPosition>
  void renumber(NewPosition new_position) {
    for (Slot& slot : slots_) {
      slot.position = new_position(slot.position);
    }
  }

  [[nodiscard]] std::size_t size() const { return count_; }
  /// How many slots past its home an entry is, which is what finding it costs.
  [[nodiscard]] std::uint32_t distance_of(const Slot& slot) const {
    return (static_cast<std::uint32_t>(&slot - slots_.data()) - home_of(slot.hash)) & mask_;
  }

 private:
  enum class Layout : std::uint8_t {
    /// Each entry is at the slot that its low bits name. Neighbours stay neighbours in memory.
    Direct,
    /// By `kGoldenRatio`. Parts of runs seldom collide, but some strides crowd together.
    Even,
    Scrambled,
  };

  [[nodiscard, gnu::always_inline]] std::uint32_t home_of(std::uint32_t hash) const {
    if (layout_ == Layout::Scrambled) [[unlikely]] {
      return scramble(hash) & mask_;
    }
    return hash * multiplier_ >> shift_;
  }

  void grow(std::size_t entries);
  void add_with_care(Slot entry);
  void rebuild(std::size_t slot_count, Layout layout);
  void use_layout(Layout layout);
  [[nodiscard]] Layout next_layout() const;
  bool place(Slot entry);

  HeapArray<Slot> slots_;
  std::uint64_t multiplier_ = 0;
  std::uint32_t mask_ = 0;
  std::uint32_t count_ = 0;
  /// No entry is further than this from its home.
  std::uint32_t reach_ = 0;
  std::uint8_t shift_ = 0;
  Layout layout_ = Layout::Direct;
  /// Always free.
  Slot out_of_reach_;
};

}  // namespace polysetl
