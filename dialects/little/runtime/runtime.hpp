#pragma once

#include <map>

#include "dialects/little/runtime/intrinsics.hpp"
#include "dialects/little/runtime/memory.hpp"

// What a lowered deck runs on, besides the core: its memory, and natives for the steps that the
// core has no primitive for. A word is always one of the core's small integers.
namespace polysetl::little {

struct Runtime {
  Runtime();
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;
  ~Runtime() = default;

  /// The code that a subroutine's number stands for, or a stand-in that is named by the number.
  const Code& code_at(Word number);

  Memory memory;

  /// (reference, length). Arrays are made as the run starts, within its limits.
  Native allocate;
  /// (reference, subscript)
  Native load;
  /// (reference, subscript, word)
  Native store;
  /// (first, length, word)
  Native extract;
  /// (first, length, word, new field). Yields the new word.
  Native insert;
  /// (index, number of labels). Always fails.
  Native miss_label;
  /// (name, subscript or undefined, word). Shows an assignment in the trace.
  Native trace;
  /// (left, right), or (operand, its size)
  std::map<Operator, Native> operation;
  std::map<const Intrinsic*, Native> intrinsic;

  /// By number: the subroutines whose names have been passed, and the stand-ins.
  std::map<Word, Code> code;
};

}  // namespace polysetl::little
