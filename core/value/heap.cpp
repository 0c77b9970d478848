#include "core/value/heap.hpp"

#include <sys/mman.h>

#include <cstdlib>
#include <new>

#ifdef POLYSETL_MIMALLOC
#include <mimalloc.h>
#endif

namespace polysetl {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;

constinit thread_local HeapAccount account;
constinit thread_local std::int64_t huge_page_mark = kHugePage;

#ifdef POLYSETL_MIMALLOC
constexpr auto& raw_allocate = mi_malloc;
constexpr auto& raw_free = mi_free;
#else
// The sanitizers watch only the C library's allocator.
constexpr auto& raw_allocate = std::malloc;
constexpr auto& raw_free = std::free;
#endif

[[noreturn, gnu::noinline]] void refuse(std::size_t bytes) {
  refund_heap(bytes);
  throw std::bad_alloc();
}

/// In a large heap, page faults and misses in the TLB cost as much as the work itself. A small heap
/// is left alone, since huge pages would only make it look bigger.
void ask_for_huge_pages(void* block, std::size_t bytes) {
  const auto address = reinterpret_cast<std::uintptr_t>(block);
  const std::uintptr_t start = (address + kHugePage - 1) / kHugePage * kHugePage;
  const std::uintptr_t end = (address + bytes) / kHugePage * kHugePage;
  // It is only advice, so it does no harm where it fails, or reaches past the heap.
  madvise(reinterpret_cast<void*>(start), end - start, MADV_HUGEPAGE);  // NOLINT(*-int-to-ptr)
}

/// For all of a large block, or for the small blocks that will come after a small one.
[[gnu::noinline]] void note_growth(void* block, std::size_t bytes) {
  ask_for_huge_pages(block, bytes >= kHugePage ? bytes : 5 * kHugePage);
  if (bytes < kHugePage) {
    huge_page_mark = account.in_use + static_cast<std::int64_t>(kHugePage / 4);
  }
}

}  // namespace

HeapAccount& heap_account() {
  return account;
}

void charge_heap(std::size_t bytes) {
  account.total += static_cast<std::int64_t>(bytes);
  account.in_use += static_cast<std::int64_t>(bytes);
  if (account.in_use > account.limit) [[unlikely]] {
    refuse(bytes);
  }
}

void refund_heap(std::size_t bytes) noexcept {
  account.in_use -= static_cast<std::int64_t>(bytes);
}

void* allocate(std::size_t bytes) {
  charge_heap(bytes);
  void* block = raw_allocate(bytes);
  if (block == nullptr) [[unlikely]] {
    refuse(bytes);
  }
  if (account.in_use > huge_page_mark || bytes >= kHugePage) [[unlikely]] {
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

void deallocate(void* block, std::size_t bytes) noexcept {
  refund_heap(bytes);
  raw_free(block);
}

}  // namespace polysetl
