#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <functional>
#include <vector>

#include "core/vm/bytecode.hpp"

namespace polysetl::compiler {

/// A set of the registers of one function, as a bit for each. The data-flow passes keep one of
/// these for each block of code.
class RegisterSet {
 public:
  /// Past this many bits in all its sets, a pass skips a function rather than make the user wait.
  static constexpr std::size_t kMostBits = std::size_t{1} << 31;

  explicit RegisterSet(std::size_t registers) : words_(registers / 64 + 1) {}

  [[nodiscard]] bool contains(Register index) const {
    return (words_[index / 64] & bit(index)) != 0;
  }
  [[nodiscard]] bool contains_any(RegisterRange range) const {
    for (Register index = range.first; index < range.end(); ++index) {
      if (contains(index)) {
        return true;
      }
    }
    return false;
  }
  void add(RegisterRange range) {
    for (Register index = range.first; index < range.end(); ++index) {
      words_[index / 64] |= bit(index);
    }
  }
  void remove(RegisterRange range) {
    for (Register index = range.first; index < range.end(); ++index) {
      words_[index / 64] &= ~bit(index);
    }
  }
  /// Removes the registers that `instruction` writes in the given way.
  void remove_written(const Instruction& instruction, Use use) {
    for (std::size_t field = 0; field < Instruction::kFields; ++field) {
      if (instruction.use_of(field) == use) {
        remove(instruction.registers_of(field));
      }
    }
  }
  void clear() { std::ranges::fill(words_, 0); }
  void add_all(const RegisterSet& other) {
    assert(words_.size() == other.words_.size());
    std::ranges::transform(words_, other.words_, words_.begin(), std::bit_or());
  }
  bool operator==(const RegisterSet&) const = default;

 private:
  static std::uint64_t bit(Register index) { return std::uint64_t{1} << index % 64; }

  std::vector<std::uint64_t> words_;
};

}  // namespace polysetl::compiler
