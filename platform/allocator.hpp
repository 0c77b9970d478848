#pragma once

#include <cstddef>

// The allocator beneath the heap of values. It is mimalloc in a build that has it, and otherwise
// the C library's, which is the only one that the sanitizers watch.
namespace polysetl::platform {

/// Yields null if the system refuses.
void* allocate_block(std::size_t bytes) noexcept;
void free_block(void* block) noexcept;

}  // namespace polysetl::platform
