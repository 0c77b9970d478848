#pragma once

#include <string>
#include <vector>

#include "core/syntax/scope.hpp"
#include "dialects/setlb/syntax/token.hpp"

namespace polysetl::setlb {

struct Macro {
  std::vector<std::string> parameters;
  Tokens text;
};

using Macros = syntax::NameTable<Macro>;

/// Takes the definitions out of `tokens` and into `macros`, and replaces their uses.
Tokens expand_macros(Tokens tokens, Macros& macros, Diagnostics& diagnostics);

}  // namespace polysetl::setlb
