#include "core/value/position_table.hpp"

#include <algorithm>
#include <bit>

namespace polysetl {
namespace {

std::size_t length_for(std::size_t count) {
  constexpr std::size_t kShortest = 16;
  return std::bit_ceil(std::max(count * 2 + 1, kShortest));
}

}  // namespace

/// Fails if there is no free entry within reach.
[[gnu::always_inline]] inline bool PositionTable::try_to_add(Entry added) {
  Entry& entry = probe(added.hash, [](MemberPosition) { return false; });
  if (&entry == &out_of_reach_) {
    return false;
  }
  entry = added;
  return true;
}

void PositionTable::remove(Entry& entry) {
  assert(!entry.is_free() && "a member was removed that its index did not have");
  // Later entries shift back over the gap, so that the table needs no tombstones.
  auto gap = static_cast<std::uint32_t>(&entry - entries_.data());
  for (std::uint32_t index = (gap + 1) & mask_;
       ((index - gap) & mask_) <= reach_ && !entries_[index].is_free();
       index = (index + 1) & mask_) {
    if (distance_of(entries_[index]) >= ((index - gap) & mask_)) {
      entries_[gap] = entries_[index];
      gap = index;
    }
  }
  entries_[gap] = {};
  --count_;
}

[[gnu::noinline]] void PositionTable::grow(std::size_t count) {
  // A small table costs more in being rebuilt, and in searches that take a second step, than in
  // room.
  constexpr std::size_t kLongestSmall = 256;
  const bool is_small = layout_ != Layout::Direct && entries_.size() <= kLongestSmall;
  const std::size_t length = std::max(length_for(count), is_small ? 4 * entries_.size() : 0);
  // A run may have been filled in any order, and fit only now.
  const bool fits = std::ranges::all_of(
      entries_, [&](const Entry& entry) { return entry.hash < length || entry.is_free(); });
  rebuild(length, fits ? Layout::Direct : layout_);
}

HeapVector<MemberPosition> PositionTable::positions() {
  constexpr std::size_t kMostWaste = 4;
  if (entries_.size() > kMostWaste * length_for(count_)) {
    rebuild(length_for(count_), layout_);
  }
  HeapVector<MemberPosition> positions;
  positions.reserve(count_);
  for (const Entry& entry : entries_) {
    if (!entry.is_free()) {
      positions.push_back(entry.position);
    }
  }
  return positions;
}

void PositionTable::expect(std::uint32_t hash) {
  // A large hash is a sign that a collision will come, and in an empty table there is nothing to
  // move.
  if (count_ == 0 && layout_ == Layout::Direct && hash > mask_) {
    use_layout(Layout::Even);
  }
}

[[gnu::noinline]] void PositionTable::add_with_care(Entry added) {
  expect(added.hash);
  while (!try_to_add(added)) {
    rebuild(entries_.size(), next_layout());
  }
  ++count_;
}

void PositionTable::rebuild(std::size_t length, Layout layout) {
  const HeapArray<Entry> old = std::exchange(entries_, HeapArray<Entry>(length));
  entries_.fill_bytes(UINT8_MAX);
  mask_ = length - 1;
  shift_ = 64 - std::countr_zero(length);
  use_layout(layout);
  // Packing the entries first takes no branch on each one, which could not be predicted.
  std::size_t packed = 0;
  for (const Entry entry : old) {
    old[packed] = entry;
    packed += entry.is_free() ? 0 : 1;
  }
  while (!std::all_of(old.data(), old.data() + packed,
                      [&](Entry added) { return try_to_add(added); })) {
    entries_.fill_bytes(UINT8_MAX);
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
