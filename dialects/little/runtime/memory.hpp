#pragma once

#include <cstdint>
#include <memory>
#include <memory_resource>
#include <optional>
#include <string>
#include <vector>

#include "core/value/heap.hpp"
#include "core/value/value.hpp"
#include "dialects/little/runtime/operators.hpp"

// The core has values but no references, and LITTLE passes variables by reference. So arrays, and
// the variables that are passed, live here rather than in the core's variables. Each is an `Area`,
// and a reference is its number. No routine is recursive, so all areas are made before the run.
namespace polysetl::little {

inline Value value_of(Word word) {
  return Value::small(static_cast<std::int64_t>(word));
}

inline Word word_of(const Value& value) {
  return value.as_small();
}

/// The words of an array, a variable, a string, or the temporary for one argument of one call.
struct Area {
  /// What to call it in an error.
  std::string name;
  /// Has a one for each bit that its words can hold.
  Word mask = kWordMask;
  /// They count towards the limit on memory.
  std::pmr::vector<Word> words{heap_resource()};
  /// For a string, its text as it was typed. Its words are made only when they are first read,
  /// since a message may have characters that display code lacks.
  std::optional<std::string> text = {};

  /// `subscript` counts from 1. Throws a `Fault` if it is out of range.
  Word& at(Word subscript) {
    return subscript - 1 < words.size() ? words[subscript - 1] : at_missing(subscript);
  }
  /// A string's text, or else the characters that the words hold.
  [[nodiscard]] std::string characters() const;

 private:
  Word& at_missing(Word subscript);
};

class Memory {
 public:
  /// Yields a reference to the area.
  Value add(Area area) {
    areas_.push_back(std::make_unique<Area>(std::move(area)));
    return value_of(areas_.size() - 1);
  }

  Area& operator[](const Value& reference) { return *areas_[reference.as_small()]; }

 private:
  std::vector<std::unique_ptr<Area>> areas_;
};

}  // namespace polysetl::little
