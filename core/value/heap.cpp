#include "core/value/heap.hpp"

#include "core/source/text.hpp"
#include "platform/memory.hpp"
#include "platform/stack.hpp"

namespace polysetl {
namespace {

using detail::account;
using detail::Spares;
using platform::kHugePage;

constexpr std::size_t kLargeBlock = kHugePage / 4;

constinit thread_local std::int64_t huge_page_mark = kHugePage;

#ifdef POLYSETL_SANITIZE
// The sanitizers must see each block freed.
constexpr std::size_t kSparesOfEachSize = 0;
#else
constexpr std::size_t kSparesOfEachSize = 1024;
#endif

template <class Refusal>
[[noreturn, gnu::noinline]] void refuse(std::size_t bytes) {
  refund_heap(bytes);
  throw Refusal();
}

/// In a large heap, page faults and misses in the TLB cost as much as the work itself. So this asks
/// for huge pages, for all of a large block or for what will be allocated after a small one. A
/// small heap is left alone, since huge pages would only make it look bigger.
[[gnu::noinline]] void note_growth(void* block, std::size_t bytes) {
  if (account.in_use < static_cast<std::int64_t>(kHugePage)) {
    return;
  }
  platform::ask_for_huge_pages(block, bytes >= 8 * kHugePage ? bytes : bytes + 4 * kHugePage);
  if (bytes < kLargeBlock) {
    huge_page_mark = account.in_use + static_cast<std::int64_t>(kHugePage / 4);
  }
}

/// A thread keeps spares only while one of these lasts, so that none outlive it.
struct SparesKeeper {
  SparesKeeper() { detail::spares.by_size.fill({nullptr, kSparesOfEachSize}); }
  SparesKeeper(const SparesKeeper&) = delete;
  SparesKeeper& operator=(const SparesKeeper&) = delete;
  ~SparesKeeper() {
    for (Spares::List& list : detail::spares.by_size) {
      while (list.first != nullptr) {
        platform::free_block(std::exchange(list.first, list.first->next));
      }
      list.room = 0;
    }
  }
};

class HeapResource final : public std::pmr::memory_resource {
  void* do_allocate(std::size_t bytes, std::size_t /*alignment*/) override {
    return polysetl::allocate(bytes);
  }
  void do_deallocate(void* block, std::size_t bytes, std::size_t /*alignment*/) override {
    polysetl::deallocate(block, bytes);
  }
  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }
};

}  // namespace

std::pmr::memory_resource* heap_resource() {
  static HeapResource resource;
  return &resource;
}

void charge_heap(std::size_t bytes) {
  account.total += static_cast<std::int64_t>(bytes);
  account.in_use += static_cast<std::int64_t>(bytes);
  if (account.in_use > account.limit) [[unlikely]] {
    refuse<HeapLimitReached>(bytes);
  }
}

[[gnu::noinline]] void* detail::allocate_afresh(std::size_t bytes) {
  static thread_local const SparesKeeper keeper;
  charge_heap(bytes);
  // The block may come back as a spare, for any size that shares its list.
  void* block = platform::allocate_block(kSparesOfEachSize > 0 ? (bytes + Spares::kGrain - 1) /
                                                                     Spares::kGrain * Spares::kGrain
                                                               : bytes);
  if (block == nullptr) [[unlikely]] {
    refuse<std::bad_alloc>(bytes);
  }
  if (account.in_use > huge_page_mark || bytes >= kLargeBlock) [[unlikely]] {
    note_growth(block, bytes);
  }
  return block;
}

void expect_heap_growth(std::size_t bytes) {
  if (bytes >= 2 * kHugePage) {
    void* const probe = platform::allocate_block(1);
    platform::ask_for_huge_pages(probe, bytes);
    platform::free_block(probe);
  }
}

std::string out_of_memory_message(const std::bad_alloc& refusal, std::size_t limit) {
  constexpr std::size_t kMegabyte = std::size_t{1} << 20;
  if (dynamic_cast<const platform::StackExhausted*>(&refusal) != nullptr) {
    return "out of memory: this is nested too deeply for the stack that WebAssembly is given";
  }
  if (dynamic_cast<const HeapLimitReached*>(&refusal) == nullptr) {
    return "out of memory: the system refused to give any more";
  }
  return "out of memory: the limit is " +
         (limit >= kMegabyte ? std::to_string(limit / kMegabyte) + " MB" : size_in_words(limit));
}

}  // namespace polysetl
