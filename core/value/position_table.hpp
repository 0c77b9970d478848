#pragma once

#include <cassert>
#include <cstdint>

#include "core/value/compare.hpp"
#include "core/value/heap_array.hpp"

// The hash table behind a set's indexes. It stores no members, only their positions in the set, so
// the set alone decides their order. It uses open addressing with linear probing, and is at most
// half full. It keeps each hash beside its position, so a miss seldom touches a member.
//
// Integers and atoms hash to their own numbers, and programs often use a run of them. So a table
// starts with a layout that suits a run, and moves on to the next layout when a position would have
// to be stored too far from its home, the entry that its hash names.
namespace polysetl {

/// An index into a set's slots.
using MemberPosition = std::uint32_t;
constexpr MemberPosition kNowhere = UINT32_MAX;

/// 2^64 over the golden ratio. The high bits of its multiples keep neighbouring numbers apart.
constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;

class PositionTable {
 public:
  /// A free entry has all its bits set.
  struct Entry {
    std::uint32_t hash = UINT32_MAX;
    MemberPosition position = kNowhere;

    [[nodiscard]] bool is_free() const { return position == kNowhere; }
  };

  /// Makes room for `extra` more positions. It must have been called before anything is looked up.
  void reserve(std::size_t extra) {
    if (!has_room(extra)) [[unlikely]] {
      grow(count_ + extra);
    }
  }

  [[nodiscard]] bool has_room(std::size_t extra) const {
    return (count_ + extra) * 2 < entries_.size();
  }

  /// A hint of a hash that is about to be added. Requires room.
  void expect(std::uint32_t hash);

  /// The entry whose position `matches`, or else a free entry to give to `fill`.
  template <class Matches>
  [[gnu::always_inline]] Entry& probe(std::uint32_t hash, Matches matches) {
    const std::uint32_t home = home_of(hash);
    for (std::uint32_t distance = 0;; ++distance) {
      Entry& entry = entries_[(home + distance) & mask_];
      if (entry.is_free() || (entry.hash == hash && matches(entry.position))) {
        return entry;
      }
      if (distance == reach_) {
        return out_of_reach_;
      }
    }
  }

  Entry& entry_of(std::uint32_t hash, MemberPosition position) {
    return probe(hash, [&](MemberPosition other) { return other == position; });
  }

  /// `entry` is a free entry from `probe`, found since room was reserved.
  [[gnu::always_inline]] void fill(Entry& entry, std::uint32_t hash, MemberPosition position) {
    if (&entry == &out_of_reach_ || count_ == 0) [[unlikely]] {
      return add_with_care({hash, position});
    }
    assert(entry.is_free() && has_room(1));
    entry = {hash, position};
    ++count_;
  }

  /// Requires room.
  void add(std::uint32_t hash, MemberPosition position) {
    fill(probe(hash, [](MemberPosition) { return false; }), hash, position);
  }

  void remove(Entry& entry);

  /// All the positions, in no particular order. It takes time for each of them, and not for the
  /// room that was reserved.
  HeapVector<MemberPosition> positions();

  [[nodiscard]] std::size_t size() const { return count_; }
  /// How far past its home an entry is, which is what finding it costs.
  [[nodiscard]] std::uint32_t distance_of(const Entry& entry) const {
    return (static_cast<std::uint32_t>(&entry - entries_.data()) - home_of(entry.hash)) & mask_;
  }

 private:
  enum class Layout : std::uint8_t {
    /// Each position is at the entry that the low bits of its hash name. Neighbours stay neighbours
    /// in memory.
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

  void grow(std::size_t count);
  void add_with_care(Entry added);
  void rebuild(std::size_t length, Layout layout);
  void use_layout(Layout layout);
  [[nodiscard]] Layout next_layout() const;
  bool try_to_add(Entry added);

  HeapArray<Entry> entries_;
  std::uint64_t multiplier_ = 0;
  std::uint32_t mask_ = 0;
  std::uint32_t count_ = 0;
  /// No entry is further than this from its home.
  std::uint32_t reach_ = 0;
  std::uint8_t shift_ = 0;
  Layout layout_ = Layout::Direct;
  /// What `probe` yields when no entry within reach is free. It is never filled.
  Entry out_of_reach_;
};

}  // namespace polysetl
