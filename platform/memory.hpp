#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

// Memory that comes straight from the system, in whole pages.
namespace polysetl::platform {

/// Zeroed address space that never moves, and takes up memory only where it is touched. A stack
/// needs that, since there are pointers into it: it reserves at the start all that it could need.
class Mapping {
 public:
  /// Asks for `wanted` bytes, and settles for as few as `least` where address space is rationed.
  /// Throws `std::bad_alloc` if even that is refused.
  Mapping(std::size_t wanted, std::size_t least);
  Mapping(const Mapping&) = delete;
  Mapping& operator=(const Mapping&) = delete;
  ~Mapping();

  [[nodiscard]] void* start() const { return start_; }
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  void* start_ = nullptr;
  std::size_t size_;
};

/// The most that one mapping should ask for.
std::size_t largest_mapping();
std::size_t physical_memory();
/// How much this process has mapped, whether touched or not. Zero if the system does not say.
std::size_t address_space_in_use();

/// Copies machine code into a mapping, whose pages are writable only meanwhile, and executable only
/// afterwards. Yields false if the system refuses.
[[nodiscard]] bool write_code(std::uint8_t* to, std::span<const std::uint8_t> bytes);

constexpr std::size_t kHugePage = std::size_t{2} << 20;
/// This is only advice, so it does no harm where it fails, or reaches past the heap.
void ask_for_huge_pages(void* block, std::size_t bytes);

}  // namespace polysetl::platform
