#pragma once

#include <array>
#include <string>

#include "core/syntax/precedence.hpp"
#include "core/syntax/scope.hpp"
#include "core/value/heap.hpp"
#include "dialects/balm/syntax/forms.hpp"

namespace polysetl::balm {

std::vector<std::string> built_in_words();
bool is_built_in_word(std::string_view word);

/// A procedure that adds to the syntax.
struct Definer {
  enum class Id : std::uint8_t { Unary, Infix, Bracket, Macro, Means };

  Id id;
  std::string_view name;
  std::uint32_t argument_count;
};

inline constexpr auto kDefiners = std::to_array<Definer>({
    {Definer::Id::Unary, "UNARY", 3},
    {Definer::Id::Infix, "INFIX", 4},
    {Definer::Id::Bracket, "BRACKET", 3},
    {Definer::Id::Macro, "MACRO", 2},
    {Definer::Id::Means, "MEANS", 2},
});

/// Null if `name` is none of those.
const Definer* find_definer(std::string_view name);

/// The syntax that is in force. A program changes it between commands.
struct Language {
  /// `name` starts the list that a use of the operator is read as.
  struct Infix {
    syntax::Priority priority;
    Value name;
    /// No operator of the same priority may follow it, so a second ELSE goes to an outer IF.
    bool ends_chain = false;
  };

  struct Unary {
    int priority;
    Value name;
  };

  /// A MEANS, or a MACRO, whose pattern is the name that starts a list.
  struct Rule {
    Value pattern;
    Value replacement;
    bool is_macro = false;
  };

  /// The built-in syntax.
  explicit Language(Identifiers& identifiers);

  /// Does what a call of UNARY, INFIX, BRACKET, MACRO or MEANS asks. Throws a `Fault` for a
  /// wrong argument, but leaves it to the caller to check the procedure of a MACRO.
  void define(const Definer& definer, Values arguments);
  [[nodiscard]] bool is_bracket_name(const Value& name) const;

  syntax::NameTable<Infix> infix;
  syntax::NameTable<Unary> unary;
  syntax::NameTable<Value> brackets;
  /// The latest is last.
  HeapVector<Rule> rules;
  /// How many operators and brackets have been added or changed.
  std::size_t syntax_changes = 0;
};

}  // namespace polysetl::balm
