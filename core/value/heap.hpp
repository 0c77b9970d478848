#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory_resource>
#include <new>
#include <string>
#include <utility>
#include <vector>

#include "platform/allocator.hpp"

// All values take their memory from here rather than from `new`, for two reasons. The bytes are
// counted, which is how a limit on memory is enforced and how tests notice a hidden copy. And small
// blocks that were just freed are handed out again without a call to the allocator.
//
// A caller passes the size when it frees a block, so blocks need no header.
namespace polysetl {

constexpr std::int64_t kNoHeapLimit = std::numeric_limits<std::int64_t>::max();

/// What the values of one thread take up. It belongs to the thread, like the allocator beneath it,
/// so that a value need not carry a pointer to its interpreter.
struct HeapAccount {
  std::int64_t in_use = 0;
  /// All that was ever allocated. Hidden copying shows here, so tests watch it rather than time.
  std::int64_t total = 0;
  /// Volatile because a signal handler lowers it, to break into a long operation.
  volatile std::int64_t limit = kNoHeapLimit;
};

/// The account's limit would be passed. A plain `std::bad_alloc` means that the system refused.
class HeapLimitReached : public std::bad_alloc {};

/// Words either kind of refusal for the user. `limit` is the one that was in force, in bytes.
std::string out_of_memory_message(const std::bad_alloc& refusal, std::size_t limit);

namespace detail {

/// Small blocks that were freed lately. Programs make and drop pairs and tiny sets all the time,
/// and taking a block from here needs no call.
struct Spares {
  static constexpr std::size_t kGrain = 16;
  static constexpr std::size_t kLargest = 256;

  struct Block {
    Block* next;
  };
  struct List {
    Block* first = nullptr;
    /// How many more it will take.
    std::size_t room = 0;
  };

  List& list_for(std::size_t bytes) { return by_size[(bytes + kGrain - 1) / kGrain]; }

  std::array<List, kLargest / kGrain + 1> by_size;
};

inline constinit thread_local HeapAccount account;
inline constinit thread_local Spares spares;

void* allocate_afresh(std::size_t bytes);

}  // namespace detail

inline HeapAccount& heap_account() {
  return detail::account;
}

/// Puts another limit in force for as long as it lives.
class ScopedHeapLimit {
 public:
  explicit ScopedHeapLimit(std::int64_t limit) { heap_account().limit = limit; }
  ScopedHeapLimit(const ScopedHeapLimit&) = delete;
  ScopedHeapLimit& operator=(const ScopedHeapLimit&) = delete;
  ~ScopedHeapLimit() { heap_account().limit = old_limit_; }

 private:
  std::int64_t old_limit_ = heap_account().limit;
};

/// Counts memory that comes from elsewhere. Throws `HeapLimitReached` past the limit.
void charge_heap(std::size_t bytes);
inline void refund_heap(std::size_t bytes) noexcept {
  heap_account().in_use -= static_cast<std::int64_t>(bytes);
}

/// Throws `HeapLimitReached` unless that much more would be within the limit. For memory that is
/// not counted, or not needed yet.
inline void require_heap_room(std::size_t bytes) {
  const HeapAccount& account = heap_account();
  if (account.in_use + static_cast<std::int64_t>(bytes) > account.limit) {
    throw HeapLimitReached();
  }
}

/// Throws `HeapLimitReached` past the limit.
[[gnu::always_inline]] inline void* allocate(std::size_t bytes) {
  if (bytes <= detail::Spares::kLargest) {
    HeapAccount& account = heap_account();
    detail::Spares::List& list = detail::spares.list_for(bytes);
    const std::int64_t in_use = account.in_use + static_cast<std::int64_t>(bytes);
    if (list.first != nullptr && in_use <= account.limit) [[likely]] {
      account.in_use = in_use;
      account.total += static_cast<std::int64_t>(bytes);
      ++list.room;
      return std::exchange(list.first, list.first->next);
    }
  }
  return detail::allocate_afresh(bytes);
}

[[gnu::always_inline]] inline void deallocate(void* block, std::size_t bytes) noexcept {
  refund_heap(bytes);
  if (bytes <= detail::Spares::kLargest) {
    if (detail::Spares::List& list = detail::spares.list_for(bytes); list.room > 0) [[likely]] {
      --list.room;
      list.first = new (block) detail::Spares::Block{list.first};
      return;
    }
  }
  platform::free_block(block);
}

/// Says that about so many bytes of small objects are about to be made, such as the trees of a
/// large program.
void expect_heap_growth(std::size_t bytes);

/// The counted heap, as the source of an arena's blocks.
std::pmr::memory_resource* heap_resource();

/// Gives a class `new` and `delete` on the counted heap.
struct HeapAllocated {
  static void* operator new(std::size_t bytes) { return allocate(bytes); }
  static void operator delete(void* block, std::size_t bytes) noexcept { deallocate(block, bytes); }
};

template <class T>
struct HeapAllocator {
  using value_type = T;

  HeapAllocator() = default;
  template <class Other>
  explicit HeapAllocator(const HeapAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(polysetl::allocate(count * sizeof(T))); }
  void deallocate(T* block, std::size_t count) { polysetl::deallocate(block, count * sizeof(T)); }
  bool operator==(const HeapAllocator&) const = default;
};

template <class T>
using HeapVector = std::vector<T, HeapAllocator<T>>;

}  // namespace polysetl
