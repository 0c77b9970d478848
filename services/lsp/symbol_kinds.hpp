#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

#include "core/analysis/analysis.hpp"

// The protocol has three lists of the kinds of name: for outlines, for completion and for colours.
// One table gives each of our kinds its place in all three.
namespace polysetl::lsp {

enum class SymbolKind : std::uint8_t {
  Module = 2,
  Package = 4,
  Class = 5,
  Field = 8,
  Function = 12,
  Variable = 13,
  Constant = 14,
  Key = 20,
};

enum class CompletionKind : std::uint8_t {
  Function = 3,
  Field = 5,
  Variable = 6,
  Class = 7,
  Module = 9,
  Keyword = 14,
  Reference = 18,
  Constant = 21,
  Operator = 24,
};

/// Every editor knows what a variable is, so that stands in for a kind that one does not know.
template <class Kind>
Kind among(const std::vector<int>& known, Kind kind) {
  return std::ranges::count(known, static_cast<int>(kind)) > 0 ? kind : Kind::Variable;
}

struct KindTerms {
  /// What a reader would call it.
  std::string_view noun;
  SymbolKind symbol;
  CompletionKind completion;
  std::string_view token_type;
};

constexpr KindTerms terms_for(analysis::Kind kind) {
  using analysis::Kind;
  switch (kind) {
    case Kind::Program:
      return {"program", SymbolKind::Module, CompletionKind::Module, "namespace"};
    case Kind::Package:
      return {"package", SymbolKind::Package, CompletionKind::Module, "namespace"};
    case Kind::Class:
      return {"class", SymbolKind::Class, CompletionKind::Class, "class"};
    case Kind::Procedure:
      return {"procedure", SymbolKind::Function, CompletionKind::Function, "function"};
    case Kind::Parameter:
      return {"parameter", SymbolKind::Variable, CompletionKind::Variable, "parameter"};
    case Kind::Constant:
      return {"constant", SymbolKind::Constant, CompletionKind::Constant, "variable"};
    case Kind::Field:
      return {"field", SymbolKind::Field, CompletionKind::Field, "property"};
    case Kind::Label:
      return {"label", SymbolKind::Key, CompletionKind::Reference, "label"};
    case Kind::Macro:
      return {"macro", SymbolKind::Function, CompletionKind::Function, "macro"};
    case Kind::Variable:
      break;
  }
  return {"variable", SymbolKind::Variable, CompletionKind::Variable, "variable"};
}

}  // namespace polysetl::lsp
