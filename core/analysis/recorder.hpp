#pragma once

#include <cstdint>
#include <set>
#include <string_view>
#include <tuple>
#include <unordered_map>

#include "core/analysis/analysis.hpp"
#include "core/syntax/macro_log.hpp"

// A resolver writes what it finds into the table of names through a recorder. A name that a macro
// made is entered where it was typed, in the macro's body, so that renaming it there changes every
// expansion.
namespace polysetl::analysis {

class Recorder {
 public:
  /// A run wants the table only for its warnings, and for those a brief one is enough: it has each
  /// name's first use in each role.
  enum class Detail : std::uint8_t { Brief, Complete };

  explicit Recorder(Analysis& table, Detail detail = Detail::Complete)
      : table_(table), detail_(detail) {}
  /// It starts by entering the macros themselves, with their parameters.
  Recorder(Analysis& table, const syntax::MacroLog& macros, Detail detail = Detail::Complete);

  /// This records no use.
  Definition& define(Definition definition);
  /// Defines a name, and records the use that declares it.
  Definition& declare(Definition definition, Role role = Role::Declare);
  /// The one definition of a name that the language provides, perhaps in a package.
  Definition& builtin(std::string_view name, Kind kind, const Definition* package = nullptr);
  void record(Span span, const Definition& definition, Role role);
  /// For a name in text that could not be parsed, which may have been meant to read or assign it.
  void record_unparsed(Span span, Definition& definition);

  /// Whether the name is in the program's own text, and is not a fresh name or a library's.
  [[nodiscard]] bool is_typed(Span span, std::string_view name) const {
    return !typed_places(span, name).empty();
  }
  /// The first place at which the name was typed, or else `span` itself.
  [[nodiscard]] Span typed_place(Span span, std::string_view name) const;
  [[nodiscard]] bool is_complete() const { return detail_ == Detail::Complete; }
  [[nodiscard]] Analysis& table() const { return table_; }

 private:
  [[nodiscard]] std::vector<Span> typed_places(Span span, std::string_view name) const;
  const Definition& define_macro(const syntax::MacroLog::Entry& macro);

  Analysis& table_;
  Detail detail_;
  const syntax::MacroLog* macros_ = nullptr;
  syntax::NameTable<Definition*> builtins_;
  /// For a brief table: a bit for each role in which a definition has been recorded.
  std::unordered_map<const Definition*, unsigned> roles_;
  /// A macro's body is entered once for each thing that it is used to do, not for each expansion.
  std::set<std::tuple<const Source*, std::uint32_t, const Definition*, Role>> recorded_in_macros_;
};

/// The text at `span` up to the first of the characters `ends`, as the `detail` of a definition.
std::string heading_of(Span span, std::string_view ends = "\n");

}  // namespace polysetl::analysis
