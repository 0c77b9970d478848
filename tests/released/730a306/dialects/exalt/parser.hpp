#pragma once

#include <vector>

#include "core/syntax/tree.hpp"
#include "dialects/exalt/lexer.hpp"

namespace polysetl::exalt {

// Each kind with its text, if it has any, and its children.
#define POLYSETL_EXALT_NODES(X)                                                                    \
  X(Unit)       /* a subroutine's name, or none for the main program: Parameters, statements... */ \
  X(Parameters) /* Names... */                                                                     \
  X(Let)        /* a Name or Element, value */                                                     \
  X(Print)      /* values... */                                                                    \
  X(Call)       /* name: arguments... */                                                           \
  X(Trust)      /* Declared... */                                                                  \
  X(Mathematical) /* Declared... */                                                                \
  X(Declared)     /* name: positions... */                                                         \
  X(Literal)      /* spelling */                                                                   \
  X(Name)         /* name */                                                                       \
  X(Element)      /* array, position */                                                            \
  X(Array)        /* values... */                                                                  \
  X(Operator)     /* sign: one or two operands; "(" stands for parentheses */

POLYSETL_NAMED_ENUM(Kind, POLYSETL_EXALT_NODES)

using Node = syntax::Node<Kind>;
using Nodes = std::vector<const Node*>;
using Tree = syntax::Tree<Kind>;

/// Yields the main program, and then the subroutines.
Nodes parse(const Source& source, Tree& tree, Diagnostics& diagnostics);

}  // namespace polysetl::exalt
