#pragma once

#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "balm/tokens.hpp"
#include "core/syntax/scope.hpp"

// Expansion removes a deck's macros, and gives each token that a macro makes the span of the use.
// An editor needs the opposite view, since it must find and rename a name where it was typed. So
// the macro processor can keep this log of what was defined and used, and where.
namespace polysetl::cdc::macros {

class MacroLog {
 public:
  struct Entry {
    std::string name;
    /// Its name, in the definition.
    Span span;
    /// From `+*` to `**`.
    Span extent;
    Tokens parameters;
    /// Where each word of its text was typed.
    syntax::NameTable<std::vector<Span>> words = {};
  };

  struct Use {
    std::string name;
    Span span;
    /// The index of the macro's entry. It has none if it was defined before the log was kept.
    std::optional<std::size_t> entry;
  };

  void note_definition(const Token& name, Span extent, Tokens parameters, const Tokens& text);
  /// `definition` is the span of the macro's name there, and `made` that of the resulting tokens.
  void note_use(const Token& name, Span definition, Span made);

  /// Where the word that a token or node has at `span` was typed. That is several places if a
  /// macro's text has it more than once, and none if it comes from a macro that is not logged.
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

}  // namespace polysetl::cdc::macros
