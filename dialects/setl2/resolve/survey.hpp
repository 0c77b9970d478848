#pragma once

#include <memory>
#include <vector>

#include "dialects/setl2/setl2.hpp"
#include "dialects/setl2/syntax/parser.hpp"

// What sources show by themselves, for telling which dialect they are in. No other file is opened.
namespace polysetl::setl2 {

/// Whether a parse uses or defines a package or class, so that it cannot be judged by itself.
bool involves_other_units(const Parse& parse);

struct Examination {
  /// Those of the syntax too. Hints have not been added.
  Diagnostics findings{Parse::kMostFindings};
  /// In the order of the text.
  std::vector<Survey::UnknownName> unknown_names;
};

/// Resolves the parses as one program, unless one of them involves other units.
Examination examine(const std::vector<std::shared_ptr<Parse>>& parses);

}  // namespace polysetl::setl2
