#include "platform/allocator.hpp"

#include <cstdlib>
#include <new>

#ifdef POLYSETL_MIMALLOC
#include <mimalloc.h>
#endif

namespace polysetl::platform {
namespace {

#ifdef POLYSETL_MIMALLOC
constexpr auto& raw_allocate = mi_malloc;
constexpr auto& raw_free = mi_free;

void* throw_if_refused(void* block) {
  return block != nullptr ? block : throw std::bad_alloc();
}
#else
constexpr auto& raw_allocate = std::malloc;
constexpr auto& raw_free = std::free;
#endif

}  // namespace

void* allocate_block(std::size_t bytes) noexcept {
  return raw_allocate(bytes);
}

void free_block(void* block) noexcept {
  raw_free(block);
}

}  // namespace polysetl::platform

// mimalloc may replace `malloc` and `new` as well. It is compiled as C, so its `new` aborts where
// it should throw. These take its place, unless a program that embeds Polysetl has its own.
#ifdef POLYSETL_MIMALLOC
[[gnu::weak]] void* operator new(std::size_t bytes) {
  return polysetl::platform::throw_if_refused(std::malloc(bytes));
}

[[gnu::weak]] void* operator new[](std::size_t bytes) {
  return operator new(bytes);
}

[[gnu::weak]] void* operator new(std::size_t bytes, std::align_val_t alignment) {
  // Some allocators take only a size that is a multiple of the alignment.
  const auto unit = static_cast<std::size_t>(alignment);
  return polysetl::platform::throw_if_refused(std::aligned_alloc(unit, (bytes + unit - 1) & -unit));
}
#endif
