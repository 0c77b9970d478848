#include "core/value/position_table.hpp"

#include <algorithm>
#include <bit>

namespace polysetl {

void PositionTable::remove(Slot& slot) {
  // Later entries shift back over the gap, so that the table needs no tombstones.
  auto gap = static_cast<std::uint32_t>(&slot - slots_.data());
  for (std::uint32_t index = (gap + 1) & mask_; !is_direct() && !slots_[index].is_free();
       index = (index + 1) & mask_) {
    if (((index - home_of(slots_[index].hash)) & mask_) >= ((index - gap) & mask_)) {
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
  // A scattered table gets another chance, since a run may have been filled in any order.
  const auto fits = [&](const Slot& slot) { return slot.hash < slot_count; };
  rebuild(slot_count, is_direct() || std::ranges::all_of(slots_, fits));
}

[[gnu::noinline]] void PositionTable::scatter_and_add(Slot entry) {
  if (count_ == 0) {
    multiplier_ = kGoldenRatio;
  } else {
    rebuild(slots_.size(), false);
  }
  place(entry);
  ++count_;
}

void PositionTable::rebuild(std::size_t slot_count, bool is_direct) {
  HeapVector<Slot> old(slot_count);
  old.swap(slots_);
  mask_ = slot_count - 1;
  shift_ = 64 - std::countr_zero(slot_count);
  multiplier_ = is_direct ? std::uint64_t{1} << shift_ : kGoldenRatio;
  // Packing the entries first takes no branch on each slot, which could not be predicted.
  std::size_t packed = 0;
  for (const Slot slot : old) {
    old[packed] = slot;
    packed += slot.is_free() ? 0 : 1;
  }
  const auto place_all = [&] {
    return std::all_of(old.data(), old.data() + packed, [&](Slot entry) { return place(entry); });
  };
  if (!place_all()) {
    std::ranges::fill(slots_, Slot());
    multiplier_ = kGoldenRatio;
    place_all();
  }
}

/// Fails only on a collision in a direct table.
bool PositionTable::place(Slot entry) {
  Slot& slot = probe(entry.hash, [](MemberPosition) { return false; });
  if (&slot == &collision_) {
    return false;
  }
  slot = entry;
  return true;
}

}  // namespace polysetl
