#include "platform/memory.hpp"

#include <linux/mman.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "platform/files.hpp"

namespace polysetl::platform {

Mapping::Mapping(std::size_t wanted, std::size_t least) : size_(wanted) {
  while ((start_ = mmap(nullptr, size_, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0)) == MAP_FAILED) {
    size_ /= 4;
    if (size_ < least) {
      throw std::bad_alloc();
    }
  }
}

Mapping::~Mapping() {
  munmap(start_, size_);
}

std::size_t largest_mapping() {
  return std::size_t{2} << 30;
}

std::size_t physical_memory() {
  return static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * getpagesize();
}

std::size_t address_space_in_use() {
  std::string pages;
  append_some(open_file("/proc/self/statm", kRead).number(), pages);
  return std::strtoull(pages.c_str(), nullptr, 10) * getpagesize();
}

bool write_code(std::uint8_t* to, std::span<const std::uint8_t> bytes) {
  const std::size_t before = reinterpret_cast<std::uintptr_t>(to) % getpagesize();
  if (mprotect(to - before, before + bytes.size(), PROT_READ | PROT_WRITE) != 0) {
    return false;
  }
  std::ranges::copy(bytes, to);
  return mprotect(to - before, before + bytes.size(), PROT_READ | PROT_EXEC) == 0;
}

void ask_for_huge_pages(void* block, std::size_t bytes) {
  const std::size_t before = reinterpret_cast<std::uintptr_t>(block) % kHugePage;
  char* const start = static_cast<char*>(block) - before;
  madvise(start, (before + bytes) / kHugePage * kHugePage, MADV_HUGEPAGE);
#ifdef MADV_COLLAPSE
  // The first page has been touched already, so it has to be asked for outright.
  madvise(start, kHugePage, MADV_COLLAPSE);
#endif
}

}  // namespace polysetl::platform
