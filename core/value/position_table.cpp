#include "core/value/position_table.hpp"

#include <algorithm>
#include <bit>

namespace polysetl {

/// Fails if there is no free slot within reach.
[[gnu::always_inline]] inline bool PositionTable::place(Slot entry) {
  Slot& slot = probe(entry.hash, [](MemberPosition) { return false; });
  if (&slot == &out_of_reach_) {
    return false;
  }
  slot = entry;
  return true;
}

void PositionTable::remove(Slot& slot) {
  // Later entries shift back over the gap, so that the table needs no tombstones.
  auto gap = static_cast<std::uint32_t>(&slot - slots_.data());
  for (std::uint32_t index = (gap + 1) & mask_;
       ((index - gap) & mask_) <= reach_ && !slots_[index].is_free(); index = (index + 1) & mask_) {
    if (distance_of(slots_[index]) >= ((index - gap) & mask_)) {
      slots_[gap] = slots_[index];
      gap = index;
    }
  }
  slots_[gap] = {};
  --count_;
}

[[gnu::noinline]] void PositionTable::grow(std::size_t entries) {
  constexpr std::size_t kFewestSlots = 16;
  const std::size_t slot_count = std::bit_ceil(std::max(entries * 2 + 1, kFewestSlots));
  // A run may have been filled in any order, and fit only now.
  const bool fits = std::ranges::all_of(
      slots_, [&](const Slot& slot) { return slot.hash < slot_count || slot.is_free(); });
  rebuild(slot_count, fits ? Layout::Direct : layout_);
}

void PositionTable::expect(std::uint32_t hash) {
  // A large hash is a sign that a collision will come, and in an empty table there is nothing to
  // move.
  if (count_ == 0 && layout_ == Layout::Direct && hash > mask_) {
    use_layout(Layout::Even);
  }
}

[[gnu::noinline]] void PositionTable::add_with_care(Slot entry) {
  expect(entry.hash);
  while (!place(entry)) {
    rebuild(slots_.size(), next_layout());
  }
  ++count_;
}

void PositionTable::rebuild(std::size_t slot_count, Layout layout) {
  const HeapArray<Slot> old = std::exchange(slots_, HeapArray<Slot>(slot_count));
  slots_.fill_bytes(UINT8_MAX);
  mask_ = slot_count - 1;
  shift_ = 64 - std::countr_zero(slot_count);
  use_layout(layout);
  // Packing the entries first takes no branch on each slot, which could not be predicted.
  std::size_t packed = 0;
  for (const Slot slot : old) {
    old[packed] = slot;
    packed += slot.is_free() ? 0 : 1;
  }
  while (!std::all_of(old.data(), old.data() + packed, [&](Slot entry) { return place(entry); })) {
    slots_.fill_bytes(UINT8_MAX);
    use_layout(next_layout());
  }
}

void PositionTable::use_layout(Layout layout) {
  // Random hashes seldom need more.
  constexpr std::uint32_t kEvenReach = 48;
  layout_ = layout;
  multiplier_ = layout == Layout::Direct ? std::uint64_t{1} << shift_ : kGoldenRatio;
  reach_ = layout == Layout::Direct ? 0 : layout == Layout::Even ? kEvenReach : UINT32_MAX;
}

PositionTable::Layout PositionTable::next_layout() const {
  return layout_ == Layout::Direct ? Layout::Even : Layout::Scrambled;
}

}  // namespace polysetl
