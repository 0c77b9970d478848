#pragma once

#include <string>
#include <vector>

#include "core/syntax/tree.hpp"

namespace polysetl::setlb {

// Each kind with its text, if it has any, and its children. `?` marks one that may be null.
#define POLYSETL_SETLB_NODES(X)                                                          \
  X(Deck)       /* Chunks... */                                                          \
  X(Chunk)      /* statements... */                                                      \
  X(Block)      /* statements... */                                                      \
  X(Module)     /* name: Block */                                                        \
  X(Subroutine) /* name: Block, the Names of parameters... */                            \
  X(Function)   /* the same */                                                           \
  X(Declare)    /* type?, Names... */                                                    \
  X(Local)      /* Names... */                                                           \
  X(Assign)     /* target, value */                                                      \
  X(Insert)     /* set, member */                                                        \
  X(Remove)     /* set, member */                                                        \
  X(Extract)    /* set, target */                                                        \
  X(Call)       /* callee, arguments... */                                               \
  X(If)         /* condition, branch, branch? */                                         \
  X(Loop)       /* Iterators, Block */                                                   \
  X(While)      /* condition, Block, Block? */                                           \
  X(Case)       /* subject, When?, Whens... */                                           \
  X(When)       /* Block, tags... */                                                     \
  X(Quit)       /* its value says how many loops and CASEs lie between it and its own */ \
  X(Continue)   /* the same */                                                           \
  X(Label)      /* name */                                                               \
  X(Goto)       /* label */                                                              \
  X(Return)     /* value? */                                                             \
  X(Print)      /* items... */                                                           \
  X(Read)       /* targets... */                                                         \
  X(Echo)       /* value */                                                              \
  X(Exit)                                                                                \
  X(Noop)                                                                                \
  /* Expressions. */                                                                     \
  X(Literal) /* spelling */                                                              \
  X(Name)    /* name */                                                                  \
  X(Skip)                                                                                \
  X(NewAtom)                                                                             \
  X(Choice)     /* condition, value, value */                                            \
  X(Prefix)     /* operator: operand */                                                  \
  X(Infix)      /* operator: left, right */                                              \
  X(Is)         /* target, value */                                                      \
  X(Apply)      /* callee, arguments...; a user's operator too */                        \
  X(Images)     /* map, keys... */                                                       \
  X(ImagesOver) /* map, set */                                                           \
  X(Slice)      /* whole, first, count? */                                               \
  X(Tuple)      /* components... */                                                      \
  X(Set)        /* members... */                                                         \
  X(Former)     /* Iterators, member */                                                  \
  X(Exists)     /* Iterators */                                                          \
  X(ForAll)     /* Iterators */                                                          \
  X(Compound)   /* Iterators, item, an operator applied to two Operands */               \
  X(Operand)    /* its value is 0 for the total so far, and 1 for the item */            \
  X(Iterators)  /* condition?, each of the two below... */                               \
  X(Member)     /* target, source */                                                     \
  X(Range)      /* its two signs, as in "<= <": target, first, last */

POLYSETL_NAMED_ENUM(Kind, POLYSETL_SETLB_NODES)

using Node = syntax::Node<Kind>;
using Nodes = std::vector<const Node*>;
using Tree = syntax::Tree<Kind>;

/// A user's operator is a routine with a name that no variable can have.
inline std::string operator_routine(const std::string& word, std::size_t operands) {
  return word + "./" + std::to_string(operands);
}

/// What users call that routine, or any other.
inline std::string shown_name(const std::string& routine) {
  return routine.substr(0, routine.find('/'));
}

}  // namespace polysetl::setlb
