#pragma once

#include <span>
#include <string>
#include <vector>

#include "balm/storage/listing.hpp"
#include "core/dialect.hpp"

// SETLB values, word by word, as the run-time library stores them.
namespace polysetl::help {

struct NamedValue {
  /// The expression that gave the value, for errors.
  std::string name;
  Value value;
};

struct StoredWord : cdc::ListedWord {
  cdc::Word bits;
};

/// The words of one value, or of the whole heap.
struct WordListing {
  std::string title;
  std::vector<StoredWord> words = {};
  /// A sentence that follows the words, or "".
  std::string remark = {};
};

/// Yields a listing for each value, of which there must be at least one. `deck` is the SETLB
/// program that made them. With `collects`, more listings show the heap and the stack before and
/// after all values but the last are collected. Throws a `Fault` for a value that the machine could
/// not hold.
std::vector<WordListing> storage_of(Interpreter& interpreter, const Program& deck,
                                    std::span<const NamedValue> values, bool collects);

/// Each word is a line: its address, its 20 octal digits and its meaning.
std::string storage_as_text(std::span<const WordListing> listings);

}  // namespace polysetl::help
