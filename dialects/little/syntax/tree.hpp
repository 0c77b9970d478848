#pragma once

#include <vector>

#include "core/syntax/tree.hpp"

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
  X(Prefix) /* its name, and a Prefix */                        \
  X(Infix)  /* its name, and an Infix */

POLYSETL_NAMED_ENUM(Kind, POLYSETL_LITTLE_NODES)

enum class Prefix : std::uint8_t { Not, Negate, CountOnes, FirstOne };
enum class Infix : std::uint8_t {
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
};

using Node = syntax::Node<Kind>;
using Nodes = std::vector<const Node*>;
using Tree = syntax::Tree<Kind>;
using View = syntax::View<Kind>;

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

struct Assignment : View {
  explicit Assignment(const Node& node) : View(node, {Kind::Assign}) {}
  [[nodiscard]] const Node& target() const { return child(0); }
  [[nodiscard]] const Node& value() const { return child(1); }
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

struct Application : View {
  explicit Application(const Node& node) : View(node, {Kind::Call, Kind::Apply}) {}
  [[nodiscard]] const Node& name() const { return child(0); }
  [[nodiscard]] NodeList arguments() const { return children_from(1); }
  [[nodiscard]] const Node& subscript() const { return child(1); }
};

/// `.F. first, length, word`
struct Field : View {
  explicit Field(const Node& node) : View(node, {Kind::Field}) {}
  [[nodiscard]] const Node& first() const { return child(0); }
  [[nodiscard]] const Node& length() const { return child(1); }
  [[nodiscard]] const Node& word() const { return child(2); }
};

struct Unary : View {
  explicit Unary(const Node& node) : View(node, {Kind::Group, Kind::Prefix}) {}
  [[nodiscard]] const Node& operand() const { return child(0); }
};

struct Binary : View {
  explicit Binary(const Node& node) : View(node, {Kind::Infix}) {}
  [[nodiscard]] const Node& left() const { return child(0); }
  [[nodiscard]] const Node& right() const { return child(1); }
};

}  // namespace polysetl::little
