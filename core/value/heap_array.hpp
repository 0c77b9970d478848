#pragma once

#include <cstring>
#include <span>
#include <type_traits>
#include <utility>

#include "core/value/heap.hpp"

// An array of fixed length on the counted heap, for hash tables. Its items start uninitialised and
// are copied as bytes. A `HeapVector` would do both an item at a time, because it has its own
// allocator.
namespace polysetl {

template <class Item>
requires std::is_trivially_copyable_v<Item>
class HeapArray : public std::span<Item> {
 public:
  HeapArray() = default;
  explicit HeapArray(std::size_t size)
      : std::span<Item>(size == 0 ? nullptr : static_cast<Item*>(allocate(size * sizeof(Item))),
                        size) {}
  HeapArray(const HeapArray& other) : HeapArray(other.size()) {
    if (!other.empty()) {
      std::memcpy(this->data(), other.data(), other.size_bytes());
    }
  }
  HeapArray(HeapArray&& other) noexcept { swap(other); }
  HeapArray& operator=(HeapArray other) noexcept {
    swap(other);
    return *this;
  }
  ~HeapArray() {
    if (!this->empty()) {
      deallocate(this->data(), this->size_bytes());
    }
  }

  void fill_bytes(unsigned char byte) {
    if (!this->empty()) {
      std::memset(static_cast<void*>(this->data()), byte, this->size_bytes());
    }
  }

 private:
  void swap(std::span<Item>& other) noexcept { std::swap<std::span<Item>>(*this, other); }
};

}  // namespace polysetl
