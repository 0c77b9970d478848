#pragma once

#include <string>
#include <vector>

#include "compat/unit_library.hpp"
#include "core/dialect.hpp"

namespace polysetl::setl2 {

/// SETL2, as its 1990 report and update define it and its original system extends it.
///
/// Its options are "program" (which to run), "callout" (a C library), "assertions" ("ignore" or
/// "log", in place of failing), "declarations" ("required") and "messages" ("original").
const Dialect& dialect();

/// What a source shows by itself, without the reading of any other file.
struct Survey {
  /// A name that has no value in SETL2, or is a built-in that is not supported.
  struct UnknownName {
    std::string name;
    Span span;
    bool is_called = false;
    /// Nothing before it could keep a run from reaching it.
    bool is_surely_reached = false;
    /// What to write in its place, if that is known.
    std::string advice = {};
  };

  /// What parsing finds.
  std::vector<Diagnostic> findings;
  /// It uses or defines a package or class, so it cannot be judged without other files.
  bool involves_other_units = false;
  /// It is checked for these only if it parses and involves no other units.
  bool has_other_errors = false;
  /// In the order of the text. They are sought only if the check finds no errors.
  std::vector<UnknownName> unknown_names = {};
};

Survey survey(const Source& source);

/// The programs, packages and classes in a source, as a library stores them.
compat::StoredUnits list_units(const Source& source, Diagnostics& diagnostics);

/// A run-time error in the frame that the original system put around it.
std::string render_as_abend(const Diagnostic& report);

}  // namespace polysetl::setl2
