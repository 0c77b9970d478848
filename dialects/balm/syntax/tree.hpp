#pragma once

#include <vector>

#include "balm/views.hpp"

// The tree of one command whose macros have been expanded. A program sees its code as lists, of any
// shape. By the time that it is a tree, the shape has been checked and each label told from the
// variables, so the lowering and the analysis of names need neither check nor look up anything.
namespace polysetl::balm {

// Each kind, with what its text or value holds. A name has the span of the list that it is in. Its
// focus is where it was typed, and is null if it was not typed as code.
#define POLYSETL_BALM_NODES(X)                                             \
  X(Constant)  /* value */                                                 \
  X(Variable)  /* name */                                                  \
  X(LabelName) /* name, and the same value as its Label */                 \
  X(MacroUse)  /* the macro's name, and the list that it was not run on */ \
  /* The children of an operator are its operands. */                      \
  X(Primitive) /* the core's Op */                                         \
  X(Native)    /* the name of the native, such as HD */                    \
  X(Means)                                                                 \
  X(And)                                                                   \
  X(Or)                                                                    \
  X(Not)                                                                   \
  X(Assign)                                                                \
  X(Call)                                                                  \
  X(Sequence) /* a list of expressions, which yields the last */           \
  X(If)       /* its focus is the test with its THEN */                    \
  X(While)                                                                 \
  X(For) /* its focus is the heading */                                    \
  X(Begin)                                                                 \
  X(Label) /* name and value */                                            \
  X(Goto)                                                                  \
  X(Return)                                                                \
  X(Procedure)

POLYSETL_NAMED_ENUM(Kind, POLYSETL_BALM_NODES)

using Node = syntax::Node<Kind>;
using Nodes = std::vector<const Node*>;
using Tree = syntax::Tree<Kind>;
using View = syntax::View<Kind>;

using Binary = cdc::Binary<Kind, Kind::And>;
/// Its target is a Variable, a MacroUse, or the Native for `HD L`, `TL L` or `V[I]`.
using Assignment = cdc::Assignment<Kind, Kind::Assign>;
using Application = cdc::Application<Kind, Kind::Call>;
/// Its operand is the label, or the value to return.
using Jump = cdc::Unary<Kind, Kind::Goto, Kind::Return>;

struct Conditional : View {
  explicit Conditional(const Node& node) : View(node, {Kind::If}) {}
  [[nodiscard]] const Node& test() const { return child(0); }
  [[nodiscard]] const Node& then() const { return child(1); }
  [[nodiscard]] const Node& otherwise() const { return child(2); }
};

struct While : View {
  explicit While(const Node& node) : View(node, {Kind::While}) {}
  [[nodiscard]] const Node& test() const { return child(0); }
  [[nodiscard]] const Node& body() const { return child(1); }
};

struct For : View {
  explicit For(const Node& node) : View(node, {Kind::For}) {}
  [[nodiscard]] const Node& variable() const { return child(0); }
  [[nodiscard]] const Node& first() const { return child(1); }
  [[nodiscard]] const Node& last() const { return child(2); }
  [[nodiscard]] const Node& step() const { return child(3); }
  [[nodiscard]] const Node& body() const { return child(4); }
};

/// Something that binds variables: a BEGIN its locals, and a PROC its parameters.
struct Binder : View {
  explicit Binder(const Node& node) : View(node, {Kind::Begin, Kind::Procedure}) {}
  /// A Sequence. That of a BEGIN may have Labels among its items.
  [[nodiscard]] const Node& body() const { return child(0); }
  [[nodiscard]] NodeList variables() const { return children_from(1); }
};

}  // namespace polysetl::balm
