#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "core/analysis/analysis.hpp"
#include "core/syntax/scope.hpp"
#include "dialects/common/syntax/views.hpp"

// The resolvers of SETL and SETL2 write what they find into the table of names through a recorder,
// which knows how the tree's declarations look. A run wants the table only for its warnings, and so
// has a brief one: each name's first use in each role, and no text for a reader.
namespace polysetl::common {

using analysis::Role;

/// A name's place in the table.
struct Entry {
  /// Null for a name that is not in the table.
  analysis::Definition* definition = nullptr;
  /// A bit for each role in which a use has been recorded.
  std::uint8_t roles = 0;
};

class Recorder {
 public:
  enum class Detail : std::uint8_t { Brief, Complete };

  Recorder(analysis::Analysis& table, Detail detail) : table_(table), detail_(detail) {}

  /// Adds what a unit, item or parameter declares, with the use that declares it.
  Entry declare(const Node& declaration, analysis::Kind kind, Span scope,
                const analysis::Definition* parent);
  /// Adds a second declaration of a name, such as a body after its specification.
  void redeclare(Entry& entry, const Node& declaration);
  /// Adds a variable that exists only because `name` mentions it.
  Entry imply(const Node& name, Span scope, const analysis::Definition* parent);
  /// The same name always yields the same entry.
  Entry& builtin(std::string_view name, analysis::Kind kind,
                 const analysis::Definition* package = nullptr);

  void record(Span span, Entry& entry, Role role);
  /// For a name in text that could not be parsed, which may have been meant to read or assign it.
  void record_unparsed(Span span, Entry& entry);
  /// For a variable that is a component of a pattern, is set by an iterator, or comes before `?`.
  static void excuse(const Entry& entry);
  void import(const Entry& entry, Span scope);

  [[nodiscard]] bool is_complete() const { return detail_ == Detail::Complete; }
  [[nodiscard]] analysis::Analysis& table() const { return table_; }

 private:
  void record_declaration(Entry& entry, const Node& declaration);

  analysis::Analysis& table_;
  Detail detail_;
  syntax::NameTable<Entry> builtins_;
};

/// The text in which a unit's or procedure's own names are visible. That of a script is its whole
/// source.
Span scope_of(const Node& routine);
/// The part of that text which holds its statements, without the procedures before and after them.
Span statements_of(const Node& routine);

}  // namespace polysetl::common
