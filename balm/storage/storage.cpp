#include "balm/storage/storage.hpp"

#include <algorithm>
#include <cassert>

#include "core/value/fault.hpp"

namespace polysetl::cdc {
namespace {

template <class Visit>
void for_each_pointer(Word word, Visit visit) {
  for (unsigned index = 0; index < field::kPointerCount.of(word); ++index) {
    if (field::pointer(index).of(word) != 0) {
      visit(field::pointer(index));
    }
  }
}

}  // namespace

/// Sees that `count` more words fit between the heap and `limit`.
void Storage::make_room(std::size_t count, Address limit) {
  if (heap_end_ + count > limit + 1) {
    collect();
  }
  if (heap_end_ + count > limit + 1) {
    throw Fault(Fault::Cause::Limit,
                fmt::format("this does not fit in a STORAGE array of {} words", size()));
  }
}

void Storage::reserve(Address count) {
  make_room(count, top_);
  reserved_top_ = top_ - count;
}

void Storage::push(Word word) {
  assert(top_ > reserved_top_);
  words_[top_--] = word;
}

Word Storage::pop() {
  assert(top_ < size());
  return words_[++top_];
}

Address Storage::get(std::size_t count) {
  make_room(count, reserved_top_);
  const Address block = heap_end_;
  heap_end_ += count;
  std::fill_n(&words_[block], count, 0);
  words_[block] = field::kBlockSize.holding(count);
  return block;
}

Address Storage::get_one() {
  const Address block = get(1);
  words_[block] = field::kBlockType.holding(kOneWordBlock);
  return block;
}

Address Storage::block_size(Address block) const {
  const Word first = words_[block];
  return field::kBlockType.of(first) == kStandardBlock ? field::kBlockSize.address_in(first)
                                                       : field::kBlockType.address_in(first);
}

/// The words of a block in which the collector looks for pointers.
std::span<Word> Storage::scanned_words(Address block) {
  const Word first = words_[block];
  const bool is_standard = field::kBlockType.of(first) == kStandardBlock;
  const Address start = is_standard ? block + 1 + field::kHeaderSize.address_in(first) : block;
  const Address count = is_standard ? field::kPointerSize.address_in(first) : block_size(block);
  return std::span(words_).subspan(start, count);
}

/// By address: whether a block that the stack reaches starts there.
std::vector<bool> Storage::mark() {
  std::vector<bool> is_live(heap_end_);
  std::vector<Address> pending;
  const auto follow = [&](Word word) {
    for_each_pointer(word, [&](Field pointer) {
      if (const Address block = pointer.address_in(word); !is_live.at(block)) {
        is_live[block] = true;
        pending.push_back(block);
      }
    });
  };
  std::ranges::for_each(stack(), follow);
  while (!pending.empty()) {
    const Address block = pending.back();
    pending.pop_back();
    std::ranges::for_each(scanned_words(block), follow);
  }
  return is_live;
}

void Storage::collect() {
  const std::vector<bool> is_live = mark();
  std::vector<Address> moved_to(heap_end_);
  std::vector<Address> blocks;
  Address next = 1;
  for (Address block = 1; block < heap_end_; block += block_size(block)) {
    if (is_live[block]) {
      blocks.push_back(block);
      moved_to[block] = next;
      next += block_size(block);
    }
  }

  const auto adjust = [&](Word& word) {
    for_each_pointer(word, [&](Field pointer) { pointer.set(word, moved_to[pointer.of(word)]); });
  };
  std::ranges::for_each(stack(), adjust);
  for (const Address block : blocks) {
    std::ranges::for_each(scanned_words(block), adjust);
    if (moved_to[block] != block) {
      std::copy_n(&words_[block], block_size(block), &words_[moved_to[block]]);
    }
  }
  heap_end_ = next;
}

}  // namespace polysetl::cdc
