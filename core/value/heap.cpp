#include "core/value/heap.hpp"

#include <linux/mman.h>
#include <sys/mman.h>

#include <cstdlib>
#include <new>

#ifdef POLYSETL_MIMALLOC
#include <mimalloc.h>
#endif

namespace polysetl {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;
constexpr std::size_t kLargeBlock = kHugePage / 4;

using detail::account;
using detail::Spares;

constinit thread_local std::int64_t huge_page_mark = kHugePage;

#ifdef POLYSETL_MIMALLOC
constexpr auto& raw_allocate = mi_malloc;
constexpr auto& raw_free = mi_free;
constexpr std::size_t kSparesOfEachSize = 1024;
#else
// The sanitizers watch only the C library's allocator, and must see each block freed.
constexpr auto& raw_allocate = std::malloc;
constexpr auto& raw_free = std::free;
constexpr std::size_t kSparesOfEachSize = 0;
#endif

template <class Refusal>
[[noreturn, gnu::noinline]] void refuse(std::size_t bytes) {
  refund_heap(bytes);
  throw Refusal();
}

void advise(std::uintptr_t start, std::uintptr_t end, int advice) {
  // It is only advice, so it does no harm where it fails, or reaches past the heap.
  madvise(reinterpret_cast<void*>(start), end - start, advice);  // NOLINT(*-int-to-ptr)
}

/// In a large heap, page faults and misses in the TLB cost as much as the work itself. A small heap
/// is left alone, since huge pages would only make it look bigger.
void ask_for_huge_pages(void* block, std::size_t bytes) {
  const auto address = reinterpret_cast<std::uintptr_t>(block);
  const std::uintptr_t start = address / kHugePage * kHugePage;
  advise(start, (address + bytes) / kHugePage * kHugePage, MADV_HUGEPAGE);
#ifdef MADV_COLLAPSE
  // The first page has been touched already, so it has to be asked for outright.
  advise(start, start + kHugePage, MADV_COLLAPSE);
#endif
}

/// For all of a large block, or for the smaller blocks that will come after a smaller one.
[[gnu::noinline]] void note_growth(void* block, std::size_t bytes) {
  if (account.in_use < static_cast<std::int64_t>(kHugePage)) {
    return;
  }
  ask_for_huge_pages(block, bytes >= 8 * kHugePage ? bytes : bytes + 4 * kHugePage);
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
        raw_free(std::exchange(list.first, list.first->next));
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
  void* block = raw_allocate(kSparesOfEachSize > 0
                                 ? (bytes + Spares::kGrain - 1) / Spares::kGrain * Spares::kGrain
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
    void* const probe = raw_allocate(1);
    ask_for_huge_pages(probe, bytes);
    raw_free(probe);
  }
}

void detail::give_back(void* block) noexcept {
  raw_free(block);
}

}  // namespace polysetl
