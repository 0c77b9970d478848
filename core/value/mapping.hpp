#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <new>

// A stack cannot be moved when it grows, because there are pointers into it. So it reserves all the
// address space that it could ever need at the start. The system gives it real memory only for the
// pages that it touches.
namespace polysetl {

/// Zeroed address space that never moves, and takes up memory only where it is touched.
class Mapping {
 public:
  /// Asks for `wanted` bytes, and settles for as few as `least` where address space is rationed.
  Mapping(std::size_t wanted, std::size_t least) : size_(wanted) {
    while ((start_ = mmap(nullptr, size_, PROT_READ | PROT_WRITE,
                          MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0)) == MAP_FAILED) {
      size_ /= 4;
      if (size_ < least) {
        throw std::bad_alloc();
      }
    }
  }
  Mapping(const Mapping&) = delete;
  Mapping& operator=(const Mapping&) = delete;
  ~Mapping() { munmap(start_, size_); }

  [[nodiscard]] void* start() const { return start_; }
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  void* start_ = nullptr;
  std::size_t size_;
};

}  // namespace polysetl
