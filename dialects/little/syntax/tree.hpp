#pragma once

#include <vector>

#include "balm/views.hpp"

// The tree of a deck whose macros have been expanded. LITTLE has no nested statements, so a routine
// is a flat list, in which a label is an item of its own. The classes name each kind's children.
namespace polysetl::little {

// Each kind, with what its text or value holds.
#define POLYSETL_LITTLE_NODES(X)                                \
  X(Block)      /* a deck, or a routine's body */               \
  X(Subroutine) /* name */                                      \
  X(Function)   /* name */                                      \
  X(Size)       /* of one variable */                           \
  X(Dims)       /* of one variable */                           \
  X(Data)                                                       \
  X(Label) /* name */                                           \
  X(Assign)                                                     \
  X(Goto)                                                       \
  X(GoBy)                                                       \
  X(Call)                                                       \
  X(Return)                                                     \
  /* Expressions. */                                            \
  X(Number) /* spelling and value */                            \
  X(String) /* spelling and value */                            \
  X(Name)   /* name */                                          \
  X(Apply)  /* an array's element, or a function's call */      \
  X(Field)                                                      \
  X(Group)  /* parentheses, which keep an argument unchanged */ \
  X(Prefix) /* its name, and an Operator */                     \
  X(Infix)  /* its name, and an Operator */

POLYSETL_NAMED_ENUM(Kind, POLYSETL_LITTLE_NODES)

enum class Operator : std::uint8_t {
  // Infix.
  Or,
  ExclusiveOr,
  And,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Add,
  Subtract,
  Multiply,
  Divide,
  // Prefix.
  Not,
  Negate,
  CountOnes,
  FirstOne,
};

using Node = syntax::Node<Kind>;
using Nodes = std::vector<const Node*>;
using Tree = syntax::Tree<Kind>;
using View = syntax::View<Kind>;

using Assignment = cdc::Assignment<Kind, Kind::Assign>;
using Application = cdc::Application<Kind, Kind::Call, Kind::Apply>;
using Unary = cdc::Unary<Kind, Kind::Group, Kind::Prefix>;
using Binary = cdc::Binary<Kind, Kind::Infix>;

struct Definition : View {
  explicit Definition(const Node& node) : View(node, {Kind::Subroutine, Kind::Function}) {}
  [[nodiscard]] const Node& body() const { return child(0); }
  [[nodiscard]] NodeList parameters() const { return children_from(1); }
};

/// `A(N)`, in a SIZE or DIMS statement.
struct Declaration : View {
  explicit Declaration(const Node& node) : View(node, {Kind::Size, Kind::Dims}) {}
  [[nodiscard]] const Node& name() const { return child(0); }
  [[nodiscard]] const Node& amount() const { return child(1); }
};

struct Data : View {
  explicit Data(const Node& node) : View(node, {Kind::Data}) {}
  [[nodiscard]] const Node& name() const { return child(0); }
  [[nodiscard]] NodeList values() const { return children_from(1); }
};

struct Goto : View {
  explicit Goto(const Node& node) : View(node, {Kind::Goto}) {}
  /// Null unless the statement starts with IF.
  [[nodiscard]] const Node* condition() const { return optional_child(0); }
  [[nodiscard]] const Node& label() const { return child(1); }
};

struct GoBy : View {
  explicit GoBy(const Node& node) : View(node, {Kind::GoBy}) {}
  [[nodiscard]] const Node& index() const { return child(0); }
  [[nodiscard]] NodeList labels() const { return children_from(1); }
};

/// `.F. first, length, word`
struct Field : View {
  explicit Field(const Node& node) : View(node, {Kind::Field}) {}
  [[nodiscard]] const Node& first() const { return child(0); }
  [[nodiscard]] const Node& length() const { return child(1); }
  [[nodiscard]] const Node& word() const { return child(2); }
};

inline bool is_definition(const Node* node) {
  return node->kind == Kind::Subroutine || node->kind == Kind::Function;
}

}  // namespace polysetl::little
