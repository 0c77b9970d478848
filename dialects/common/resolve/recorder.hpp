#pragma once

#include "core/analysis/recorder.hpp"
#include "dialects/common/syntax/views.hpp"

namespace polysetl::common {

using analysis::Role;

/// A name's place in the table of names. It is null for a name that is not there, such as a
/// built-in in a brief table.
using Entry = analysis::Definition*;

/// The core's recorder, with the knowledge of how declarations look in the tree of SETL and SETL2.
class Recorder : public analysis::Recorder {
 public:
  using analysis::Recorder::Recorder;

  /// Adds what a unit, item, parameter or label declares, with the use that declares it.
  Entry declare(const Node& declaration, Span scope, const analysis::Definition* parent);
  /// Adds a second declaration of a name, such as a body after its specification.
  void redeclare(Entry entry, const Node& declaration);
  /// Adds a variable that exists only because `name` mentions it.
  Entry imply(const Node& name, Span scope, const analysis::Definition* parent);

  // These two pass over a null entry.
  void record(Span span, Entry entry, Role role);
  void import(Entry entry, Span scope);
};

/// The text in which a unit's or procedure's own names are visible. That of a script is its whole
/// source.
Span scope_of(const Node& routine);
/// The part of that text which holds its statements, without the procedures before and after them.
Span statements_of(const Node& routine);

}  // namespace polysetl::common
