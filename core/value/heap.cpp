#include "core/value/heap.hpp"

#include <cstdlib>
#include <new>

#ifdef POLYSETL_MIMALLOC
#include <mimalloc.h>
#endif

namespace polysetl {
namespace {

constinit thread_local HeapAccount account;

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
  return block;
}

void deallocate(void* block, std::size_t bytes) noexcept {
  refund_heap(bytes);
  raw_free(block);
}

}  // namespace polysetl
