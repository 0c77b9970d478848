#include "platform/memory.hpp"

#include <emscripten/heap.h>
#include <unistd.h>

#include <algorithm>
#include <new>
#include <vector>

// A module has one block of memory, which can grow but never shrink. A mapping is a new piece of
// it, which is zero and costs nothing until it is touched. Afterwards it is kept for the next.
namespace polysetl::platform {
namespace {

constexpr std::size_t kPageBytes = 4096;

std::vector<std::span<std::uint64_t>> released_mappings;

/// Writing to a page that is zero already would only make the system supply it.
void clear_touched_pages(std::span<std::uint64_t> words) {
  constexpr std::size_t kPageWords = kPageBytes / sizeof(std::uint64_t);
  for (; !words.empty(); words = words.subspan(kPageWords)) {
    const std::span page = words.first<kPageWords>();
    std::uint64_t bits = 0;
    for (const std::uint64_t word : page) {
      bits |= word;
    }
    if (bits != 0) {
      std::ranges::fill(page, 0);
    }
  }
}

/// Yields null if memory cannot grow that far.
void* take_pages(std::size_t bytes) {
  const auto found =
      std::ranges::find(released_mappings, bytes, &std::span<std::uint64_t>::size_bytes);
  if (found == released_mappings.end()) {
    void* const start = sbrk(static_cast<std::intptr_t>(bytes));
    return reinterpret_cast<std::intptr_t>(start) != -1 ? start : nullptr;
  }
  const std::span<std::uint64_t> words = *found;
  released_mappings.erase(found);
  clear_touched_pages(words);
  return words.data();
}

std::size_t in_whole_pages(std::size_t bytes) {
  return (bytes + kPageBytes - 1) / kPageBytes * kPageBytes;
}

}  // namespace

Mapping::Mapping(std::size_t wanted, std::size_t least)
    : size_(std::min(wanted, largest_mapping())) {
  while ((start_ = take_pages(in_whole_pages(size_))) == nullptr) {
    size_ /= 4;
    if (size_ < least) {
      throw std::bad_alloc();
    }
  }
}

Mapping::~Mapping() {
  released_mappings.emplace_back(static_cast<std::uint64_t*>(start_),
                                 in_whole_pages(size_) / sizeof(std::uint64_t));
}

/// This is enough for the frames of as many calls as may be in progress natively.
std::size_t largest_mapping() {
  return std::size_t{80} << 20;
}

std::size_t physical_memory() {
  return emscripten_get_heap_max();
}

std::size_t address_space_in_use() {
  return emscripten_get_heap_size();
}

/// A module has no say in the size of its pages.
void ask_for_huge_pages(void* /*block*/, std::size_t /*bytes*/) {}

}  // namespace polysetl::platform
