#pragma once

#include <span>
#include <string>

#include "core/dialect.hpp"

// The text of `polysetl srtl`: SETLB values, word by word, as the run-time library stores them.
namespace polysetl::help {

struct NamedValue {
  /// The expression that gave the value, for errors.
  std::string name;
  Value value;
};

/// `deck` is the SETLB program that made the values, of which there must be at least one. With
/// `collects`, the heap is also shown before and after all but the last are collected.
/// Throws a `Fault` for a value that the machine could not hold.
std::string describe_storage(Interpreter& interpreter, const Program& deck,
                             std::span<const NamedValue> values, bool collects);

}  // namespace polysetl::help
