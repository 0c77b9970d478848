#pragma once

#include <string>
#include <vector>

#include "core/source/diagnostic.hpp"
#include "core/source/text.hpp"
#include "core/syntax/token_stream.hpp"
#include "core/syntax/tree.hpp"

// What the tests of a front end's stages share: short forms of tokens, trees and diagnostics.
namespace polysetl::stages {

using Lines = std::vector<std::string>;

/// The texts of the tokens before the end, with blanks between them. An invalid one is "?".
template <class Kind>
std::string spelt(const std::vector<syntax::Token<Kind>>& tokens) {
  Lines texts;
  for (const syntax::Token<Kind>& token : tokens) {
    if (token.kind != Kind::End) {
      texts.emplace_back(token.kind == Kind::Invalid ? "?"
                         : token.text.empty()        ? token.span.text()
                                                     : token.text);
    }
  }
  return join(texts, " ");
}

/// A node as "(+ A B)". It is named by its text, or by its kind if it has none.
template <class Kind>
std::string shape_of(const syntax::Node<Kind>& node) {
  Lines parts = {node.text.empty() ? std::string(name_of(node.kind)) : node.text};
  for (const syntax::Node<Kind>* child : node.children) {
    parts.push_back(child != nullptr ? shape_of(*child) : "-");
  }
  return parts.size() == 1 ? parts[0] : '(' + join(parts, " ") + ')';
}

/// Takes the diagnostics, and yields the text that each points at.
inline Lines places_of(Diagnostics& diagnostics) {
  Lines places;
  for (const Diagnostic& diagnostic : diagnostics.take()) {
    places.emplace_back(diagnostic.span.text());
  }
  return places;
}

inline bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

}  // namespace polysetl::stages
