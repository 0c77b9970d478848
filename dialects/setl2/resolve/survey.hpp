#pragma once

#include <memory>
#include <string>
#include <vector>

#include "dialects/setl2/syntax/parser.hpp"

// What sources show by themselves, for telling which dialect they are in. No other file is opened.
namespace polysetl::setl2 {

/// Whether a parse uses or defines a package or class, so that it cannot be judged by itself.
bool involves_other_units(const Parse& parse);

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

struct Examination {
  /// Those of the syntax too. Hints have not been added.
  Diagnostics findings{Parse::kMostFindings};
  /// In the order of the text.
  std::vector<UnknownName> unknown_names;
};

/// Resolves the parses as one program, unless one of them involves other units.
Examination examine(const std::vector<std::shared_ptr<Parse>>& parses);

}  // namespace polysetl::setl2
