#pragma once

#include <string>
#include <vector>

#include "core/syntax/tree.hpp"

// The tree of a deck. A node that is just a list, such as a Block or a Tuple, has its items as its
// children. For every other kind, a class in views.hpp names the children.
namespace polysetl::setlb {

// Each kind, with what its text or value holds.
#define POLYSETL_SETLB_NODES(X)                                                        \
  X(Deck)       /* a list of Chunks */                                                 \
  X(Chunk)      /* a list of statements */                                             \
  X(Block)      /* a list of statements */                                             \
  X(Module)     /* name */                                                             \
  X(Subroutine) /* name */                                                             \
  X(Function)   /* name */                                                             \
  X(Declare)                                                                           \
  X(Local) /* a list of Names */                                                       \
  X(Assign)                                                                            \
  X(Insert)                                                                            \
  X(Remove)                                                                            \
  X(Extract)                                                                           \
  X(Call)                                                                              \
  X(If)                                                                                \
  X(Loop)                                                                              \
  X(While)                                                                             \
  X(Case)                                                                              \
  X(When)                                                                              \
  X(Quit)     /* its value says how many loops and CASEs lie between it and its own */ \
  X(Continue) /* the same */                                                           \
  X(Label)    /* name */                                                               \
  X(Goto)                                                                              \
  X(Return)                                                                            \
  X(Print) /* a list of items */                                                       \
  X(Read)  /* a list of targets */                                                     \
  X(Echo)                                                                              \
  X(Exit)                                                                              \
  X(Broken) /* a heading that could not be parsed */                                   \
  X(Noop)                                                                              \
  /* Expressions. */                                                                   \
  X(Literal) /* spelling and value */                                                  \
  X(Name)    /* name */                                                                \
  X(Skip)                                                                              \
  X(NewAtom)                                                                           \
  X(Choice)                                                                            \
  X(Prefix) /* its spelling, and an Operator */                                        \
  X(Infix)  /* its spelling, and an Operator */                                        \
  X(Is)                                                                                \
  X(Apply)      /* F(X), and a user's operator too */                                  \
  X(Images)     /* F{X} */                                                             \
  X(ImagesOver) /* F[S] */                                                             \
  X(Slice)                                                                             \
  X(Tuple) /* a list of components */                                                  \
  X(Set)   /* a list of members */                                                     \
  X(Former)                                                                            \
  X(Exists)                                                                            \
  X(ForAll)                                                                            \
  X(Compound)                                                                          \
  X(Operand) /* its value is 0 for the total so far, and 1 for the item */             \
  X(Iterators)                                                                         \
  X(Member)                                                                            \
  X(Range) /* its two signs, as in "<= <" */

POLYSETL_NAMED_ENUM(Kind, POLYSETL_SETLB_NODES)

enum class Operator : std::uint8_t {
  // Infix.
  Or,
  Implies,
  And,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  In,
  Includes,
  Is,
  With,
  Without,
  WithoutKey,
  As,
  Add,
  Subtract,
  Maximum,
  Minimum,
  Multiply,
  Divide,
  Remainder,
  Power,
  // Prefix.
  Not,
  Negate,
  Size,
  Arb,
  Head,
  Tail,
  Type,
  IsAtom,
  IsPair,
  Absolute,
  Decimal,
  Octal,
  Ceiling,
  Floor,
  Random,
  KindOf,
  Powerset,
};

using Node = syntax::Node<Kind>;
using Nodes = std::vector<const Node*>;
using Tree = syntax::Tree<Kind>;

inline bool is_routine(const Node& node) {
  return node.kind == Kind::Subroutine || node.kind == Kind::Function;
}

inline bool is_operator(const Node& node) {
  return node.kind == Kind::Infix || node.kind == Kind::Prefix;
}

/// Whether `node` applies that built-in operator.
inline bool applies(const Node& node, Operator op) {
  return is_operator(node) && node.tag<Operator>() == op;
}

/// A user's operator is a routine with a name that no variable can have.
inline std::string operator_routine(const std::string& word, std::size_t operands) {
  return word + "./" + std::to_string(operands);
}

/// What users call that routine, or any other.
inline std::string shown_name(const std::string& routine) {
  return routine.substr(0, routine.find('/'));
}

/// The same without an operator's dot, which is no part of the word that a deck chooses.
inline std::string typed_name(const std::string& routine) {
  return routine.substr(0, routine.find('.'));
}

}  // namespace polysetl::setlb
