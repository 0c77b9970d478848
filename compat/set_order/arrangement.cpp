#include "compat/set_order/arrangement.hpp"

#include <algorithm>
#include <cstring>
#include <memory>

#include "compat/set_order/heights.hpp"
#include "compat/set_order/weak_hash.hpp"
#include "core/value/compare.hpp"

namespace polysetl::compat {
namespace {

using heights::kMostLevels;
using heights::nodes_at;

constexpr std::size_t kUsualGroupSize = 8;

/// The branches from the root to the hash's leaf, the first in the highest two bits.
std::uint64_t path_of(std::int64_t hash, int height) {
  std::uint64_t path = __builtin_bswap64(hash);
  path = (path & 0x0F0F0F0F0F0F0F0F) << 4 | (path >> 4 & 0x0F0F0F0F0F0F0F0F);
  path = (path & 0x3333333333333333) << 2 | (path >> 2 & 0x3333333333333333);
  return path & ~(UINT64_MAX >> 2 * std::min(height + 1, kMostLevels));
}

/// Searches from the back, since entries often arrive in order.
void insert_in_order(HeapVector<Arrangement::Entry>& group, Arrangement::Entry entry,
                     HashOrder is_before, Arrangement::Tie tie) {
  constexpr std::size_t kFirstCapacity = 8;
  if (group.empty()) {
    group.reserve(kFirstCapacity);
  }
  std::size_t place = group.size();
  while (place > 0 &&
         (tie == Arrangement::Tie::First ? !is_before(group[place - 1].hash, entry.hash)
                                         : is_before(entry.hash, group[place - 1].hash))) {
    --place;
  }
  // Values mean the same at any address, so entries move as bytes.
  group.emplace_back();
  std::memmove(static_cast<void*>(group.data() + place + 1),
               static_cast<void*>(group.data() + place),
               (group.size() - 1 - place) * sizeof(entry));
  std::construct_at(group.data() + place, std::move(entry));
}

}  // namespace

Arrangement::Arrangement(const Arrangement& other)
    : is_map_(other.is_map_),
      height_(other.height_),
      size_(other.size_),
      may_have_ties_(other.may_have_ties_),
      group_levels_(other.group_levels_),
      groups_(other.groups_),
      first_group_(other.first_group_) {}

Arrangement::Group& Arrangement::group_of(std::int64_t hash) {
  return groups_[group_levels_ == 0 ? 0 : path_of(hash, height_) >> (64 - 2 * group_levels_)];
}

void Arrangement::reserve(std::size_t count) {
  int levels = group_levels_;
  while (count > nodes_at(levels) * kUsualGroupSize && levels <= height_) {
    ++levels;
  }
  if (levels != group_levels_) {
    rearrange(height_, levels, false);
  }
}

void Arrangement::add(Entry entry, Tie tie) {
  if (size_ >= groups_.size() * kUsualGroupSize && group_levels_ <= height_) {
    rearrange(height_, group_levels_ + 1, false);
  }
  may_have_ties_ = may_have_ties_ || !WeakHash::is_unique(entry.key);
  Group& group = group_of(entry.hash);
  insert_in_order(group, std::move(entry), {height_}, tie);
  ++size_;
  first_group_ = std::min<std::size_t>(first_group_, &group - groups_.data());
}

Arrangement::Entry* Arrangement::find(std::int64_t hash, const Value& key) {
  Group& group = group_of(hash);
  auto entry = std::ranges::lower_bound(group, hash, HashOrder{height_}, &Entry::hash);
  for (; entry != group.end() && entry->hash == hash; ++entry) {
    if (equal(entry->key, key)) {
      return &*entry;
    }
  }
  return nullptr;
}

void Arrangement::remove(const Entry& entry) {
  Group& group = group_of(entry.hash);
  group.erase(group.begin() + (&entry - group.data()));
  --size_;
}

const Arrangement::Entry* Arrangement::next(Place& place) const {
  const bool is_first = place.group == 0 && place.index == 0;
  for (place.group = std::max(place.group, first_group_); place.group < groups_.size();
       ++place.group) {
    if (place.index < groups_[place.group].size()) {
      first_group_ = is_first ? place.group : first_group_;
      return &groups_[place.group][place.index++];
    }
    place.index = 0;
  }
  return nullptr;
}

void Arrangement::rearrange(int height, int group_levels, bool reverses_ties) {
  HeapVector<Group> old(nodes_at(group_levels));
  old.swap(groups_);
  height_ = height;
  group_levels_ = group_levels;
  first_group_ = 0;
  for (Group& group : old) {
    if (reverses_ties) {
      std::ranges::reverse(group);
    }
    for (Entry& entry : group) {
      Group& home = group_of(entry.hash);
      home.reserve(kUsualGroupSize);
      home.push_back(std::move(entry));
    }
  }
  for (Group& group : groups_) {
    if (!std::ranges::is_sorted(group, HashOrder{height_}, &Entry::hash)) {
      std::ranges::stable_sort(group, HashOrder{height_}, &Entry::hash);
    }
  }
}

void Arrangement::grow_for(std::size_t count, std::size_t per_leaf) {
  if (heights::is_crowded(height_, count, per_leaf)) {
    rearrange(height_ + 1, group_levels_, true);
  }
}

bool Arrangement::shrink() {
  const bool is_sparse = heights::is_sparse(height_, size_);
  if (is_sparse) {
    int levels = std::min(group_levels_, height_);
    while (levels > 0 && nodes_at(levels) > size_) {
      --levels;
    }
    rearrange(height_ - 1, levels, false);
  }
  return is_sparse;
}

}  // namespace polysetl::compat
