#pragma once

#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "core/source/source.hpp"
#include "core/syntax/scope.hpp"

// Expansion removes a program's macros, and gives each token that a macro makes the span of the
// use. An editor or a translator needs the opposite view, of the program as it was typed. So an
// expander can keep this log of what was defined and used, and where.
namespace polysetl::syntax {

class MacroLog {
 public:
  struct Word {
    std::string text;
    Span span;
  };

  struct Entry {
    Word name;
    /// The whole definition.
    Span extent;
    std::vector<Word> parameters;
    /// Where each word of its body was typed.
    NameTable<std::vector<Span>> words = {};
  };

  struct Use {
    Word name;
    /// The span of the tokens that it made. For a use in the source itself, its text is the name
    /// with the arguments, as they stood before expansion. It is null if the macro is only dropped.
    Span made;
    /// The index of the macro's entry. It has none if it was defined before the log was kept.
    std::optional<std::size_t> entry;
  };

  void note_definition(Word name, Span extent, std::vector<Word> parameters,
                       const std::vector<Word>& body);
  /// `definition` is the span of the macro's name there.
  void note_use(Word name, Span definition, Span made);

  /// Where the word that a token or node has at `span` was typed. That is several places if a
  /// macro's body has it more than once, and none if it comes from a macro that is not logged.
  [[nodiscard]] std::vector<Span> typed_places(Span span, std::string_view word) const;

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] const std::vector<Use>& uses() const { return uses_; }

 private:
  std::vector<Entry> entries_;
  std::vector<Use> uses_;
  /// Both give an index of `entries_`: from the span of a definition, and from an expansion.
  std::map<std::tuple<const Source*, std::uint32_t, std::uint32_t>, std::size_t> defined_at_;
  std::map<std::pair<const Source*, std::uint32_t>, std::size_t> expanded_by_;
};

}  // namespace polysetl::syntax
