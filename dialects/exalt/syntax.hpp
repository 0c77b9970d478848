#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "core/syntax/token_stream.hpp"
#include "core/syntax/tree.hpp"

namespace polysetl::exalt {

enum class Tok : std::uint8_t { End, Invalid, LineEnd, Name, Literal, Sign };

using Token = syntax::Token<Tok>;

std::vector<Token> tokenize(const Source& source, Diagnostics& diagnostics,
                            std::vector<Span>& comments);

// Each kind with its text, if it has any, and its children.
#define POLYSETL_EXALT_NODES(X)                                                                    \
  X(Unit)       /* a subroutine's name, or none for the main program: Parameters, statements... */ \
  X(Parameters) /* Names... */                                                                     \
  X(Broken)     /* in place of Parameters that could not be parsed */                              \
  X(Let)        /* a Name or Element, value */                                                     \
  X(Print)      /* values... */                                                                    \
  X(Call)       /* name: arguments... */                                                           \
  X(Trust)      /* Declared... */                                                                  \
  X(Mathematical) /* Declared... */                                                                \
  X(Declared)     /* name: positions... */                                                         \
  X(Listed)       /* name, in an XSUB that declares nothing of it */                               \
  X(Literal)      /* spelling */                                                                   \
  X(Name)         /* name */                                                                       \
  X(Element)      /* array, position */                                                            \
  X(Array)        /* values... */                                                                  \
  X(Operator)     /* sign and Op: one or two operands. Parentheses have no Op */

POLYSETL_NAMED_ENUM(Kind, POLYSETL_EXALT_NODES)

using Node = syntax::Node<Kind>;
using Nodes = std::vector<const Node*>;
using Tree = syntax::Tree<Kind>;

inline std::span<const Node* const> statements_of(const Node& unit) {
  return std::span(unit.children).subspan(1);
}

inline std::string title_of(const Node& unit) {
  return unit.text.empty() ? "the main program" : unit.text;
}

/// Yields the main program, and then the subroutines. A line with an error is left out.
Nodes parse_sources(std::span<const Source* const> sources, Tree& tree, Diagnostics& diagnostics);

}  // namespace polysetl::exalt
