#pragma once

#include <cstdint>

#include "core/value/heap.hpp"

namespace polysetl {

/// An index into a set's array of members.
using MemberPosition = std::uint32_t;
constexpr MemberPosition kNowhere = UINT32_MAX;

/// 2^64 over the golden ratio. The high bits of its multiples spread a run of numbers evenly.
constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;

/// Finds positions by hash. Open addressing with linear probing, at most half full.
/// It keeps each hash beside its position, so a miss seldom touches a member.
///
/// Integers and atoms hash to their own numbers, and programs often use a run of them. While no two
/// entries want the same slot, the table is "direct": the hash's low bits are the slot, so nothing
/// is searched, and neighbours stay neighbours in memory. Otherwise the hashes are scattered.
class PositionTable {
 public:
  struct Slot {
    std::uint32_t hash = 0;
    MemberPosition position = kNowhere;

    [[nodiscard]] bool is_free() const { return position == kNowhere; }
  };

  /// Makes room for `extra` more entries. It must have been called before anything is looked up.
  void reserve(std::size_t extra) {
    if ((count_ + extra) * 2 > mask_ || slots_.empty()) [[unlikely]] {
      grow(count_ + extra);
    }
  }

  /// The slot whose position `matches`, or else a free slot to give to `fill`.
  template <class Matches>
  [[gnu::always_inline]] Slot& probe(std::uint32_t hash, Matches matches) {
    for (std::uint32_t index = home_of(hash);; index = (index + 1) & mask_) {
      Slot& slot = slots_[index];
      if (slot.is_free() || (slot.hash == hash && matches(slot.position))) {
        return slot;
      }
      if (is_direct()) {
        return collision_;
      }
    }
  }

  Slot& slot_of(std::uint32_t hash, MemberPosition position) {
    return probe(hash, [&](MemberPosition other) { return other == position; });
  }

  /// `slot` is a free slot from `probe`, found since room was reserved.
  [[gnu::always_inline]] void fill(Slot& slot, std::uint32_t hash, MemberPosition position) {
    // A large first hash is a sign that a collision will come, and now there is nothing to move.
    if (&slot == &collision_ || (count_ == 0 && hash > mask_)) [[unlikely]] {
      return scatter_and_add({hash, position});
    }
    slot = {hash, position};
    ++count_;
  }

  /// Requires room.
  void add(std::uint32_t hash, MemberPosition position) {
    fill(probe(hash, [](MemberPosition) { return false; }), hash, position);
  }

  void remove(Slot& slot);

  [[nodiscard]] std::size_t size() const { return count_; }

 private:
  [[nodiscard]] bool is_direct() const { return (multiplier_ & 1) == 0; }
  [[nodiscard]] std::uint32_t home_of(std::uint32_t hash) const {
    return hash * multiplier_ >> shift_;
  }

  void grow(std::size_t entries);
  void scatter_and_add(Slot entry);
  void rebuild(std::size_t slot_count, bool is_direct);
  bool place(Slot entry);

  HeapVector<Slot> slots_;
  /// In a direct table, the power of two that `shift_` undoes.
  std::uint64_t multiplier_ = 0;
  std::uint32_t shift_ = 0;
  std::uint32_t mask_ = 0;
  std::uint32_t count_ = 0;
  /// Always free. A direct table yields it for a hash whose slot is taken.
  Slot collision_;
};

}  // namespace polysetl
