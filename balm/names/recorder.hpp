#pragma once

#include <set>
#include <string_view>
#include <tuple>

#include "balm/macro_log.hpp"
#include "core/analysis/analysis.hpp"

// Writes a deck's names into the table of definitions and uses. A name that a macro made is entered
// where it was typed, in the macro's text, so that renaming it there changes every expansion.
namespace polysetl::cdc {

class NameRecorder {
 public:
  /// It starts by entering the macros themselves, with their parameters.
  NameRecorder(analysis::Analysis& table, const macros::MacroLog& log);

  analysis::Definition& define(analysis::Definition definition);
  void record(Span span, const analysis::Definition& definition, analysis::Role role);
  /// The one definition of a name that the language provides.
  const analysis::Definition& builtin(const std::string& name, analysis::Kind kind);

  /// Whether the name is in the deck's own text, rather than made by the library or by ZZZA.
  [[nodiscard]] bool is_typed(Span span, std::string_view name) const {
    return !log_.typed_places(span, name).empty();
  }
  /// The first place at which the name was typed, or else `span` itself.
  [[nodiscard]] Span typed_place(Span span, std::string_view name) const;

 private:
  const analysis::Definition& define_macro(const macros::MacroLog::Entry& macro);

  analysis::Analysis& table_;
  const macros::MacroLog& log_;
  syntax::NameTable<const analysis::Definition*> builtins_;
  /// A macro's text is entered once for each thing that it is used to do, not for each expansion.
  std::set<std::tuple<const Source*, std::uint32_t, const analysis::Definition*, analysis::Role>>
      recorded_in_macros_;
};

}  // namespace polysetl::cdc
