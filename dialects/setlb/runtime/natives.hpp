#pragma once

#include <cassert>
#include <string_view>

#include "balm/routines.hpp"
#include "core/syntax/scope.hpp"
#include "dialects/setlb/runtime/semantics.hpp"

namespace polysetl::setlb {

/// The routines that a deck may call by name, as they are known without an interpreter.
const cdc::RoutineEntry* find_library_routine(std::string_view name);
std::vector<std::string> library_routine_names();

/// What a deck calls that is written in C++.
class Natives {
 public:
  explicit Natives(DeckSemantics& semantics);

  /// An operator or statement that the core has no primitive for, by its word and a dot.
  [[nodiscard]] const Native& word(std::string_view name) const {
    assert(words_.contains(name));
    return words_.find(name)->second;
  }
  /// A routine that a deck may call by name, or null.
  [[nodiscard]] const Native* routine(std::string_view name) const;

 private:
  void add_aliasing(DeckSemantics& semantics);

  syntax::NameTable<Native> words_;
  syntax::NameTable<Native> routines_;
};

}  // namespace polysetl::setlb
