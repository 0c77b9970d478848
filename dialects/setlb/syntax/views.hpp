#pragma once

#include "balm/views.hpp"
#include "dialects/setlb/syntax/tree.hpp"

// The names of each kind of node's children, as in `While(node).condition()`. The parser puts the
// children in this order. An accessor that yields a pointer yields null for a part that is missing.
namespace polysetl::setlb {

using View = syntax::View<Kind>;

using Assignment = cdc::Assignment<Kind, Kind::Assign, Kind::Is>;
/// Anything that is followed by brackets, and a call that has none.
using Application =
    cdc::Application<Kind, Kind::Call, Kind::Apply, Kind::Images, Kind::ImagesOver, Kind::Slice>;
using Unary = cdc::Unary<Kind, Kind::Prefix, Kind::Echo>;
using Binary = cdc::Binary<Kind, Kind::Infix>;

struct Definition : View {
  explicit Definition(const Node& node)
      : View(node, {Kind::Module, Kind::Subroutine, Kind::Function}) {}
  [[nodiscard]] const Node& body() const { return child(0); }
  [[nodiscard]] NodeList parameters() const { return children_from(1); }
};

struct Declaration : View {
  explicit Declaration(const Node& node) : View(node, {Kind::Declare}) {}
  [[nodiscard]] const Node* type() const { return optional_child(0); }
  [[nodiscard]] NodeList names() const { return children_from(1); }
};

/// `X IN. S`, `X OUT. S` and `X FROM. S`. In the last, the member is a target.
struct SetChange : View {
  explicit SetChange(const Node& node) : View(node, {Kind::Insert, Kind::Remove, Kind::Extract}) {}
  [[nodiscard]] const Node& set() const { return child(0); }
  [[nodiscard]] const Node& member() const { return child(1); }
};

struct Slice : View {
  explicit Slice(const Node& node) : View(node, {Kind::Slice}) {}
  [[nodiscard]] const Node& first() const { return child(1); }
  [[nodiscard]] const Node* count() const { return optional_child(2); }
};

/// In a chain of ELSE IF, `otherwise` is another If rather than a Block.
struct Conditional : View {
  explicit Conditional(const Node& node) : View(node, {Kind::If, Kind::Choice}) {}
  [[nodiscard]] const Node& condition() const { return child(0); }
  [[nodiscard]] const Node& then() const { return child(1); }
  [[nodiscard]] const Node* otherwise() const { return optional_child(2); }
};

struct Loop : View {
  explicit Loop(const Node& node) : View(node, {Kind::Loop}) {}
  [[nodiscard]] const Node& iterators() const { return child(0); }
  [[nodiscard]] const Node& body() const { return child(1); }
};

struct While : View {
  explicit While(const Node& node) : View(node, {Kind::While}) {}
  [[nodiscard]] const Node& condition() const { return child(0); }
  [[nodiscard]] const Node& body() const { return child(1); }
  [[nodiscard]] const Node* doing() const { return optional_child(2); }
};

/// Its branches are Whens, and so is its ELSE, which has no tags.
struct Case : View {
  explicit Case(const Node& node) : View(node, {Kind::Case}) {}
  [[nodiscard]] const Node& subject() const { return child(0); }
  [[nodiscard]] const Node* otherwise() const { return optional_child(1); }
  [[nodiscard]] NodeList branches() const { return children_from(2); }
};

struct When : View {
  explicit When(const Node& node) : View(node, {Kind::When}) {}
  [[nodiscard]] const Node& body() const { return child(0); }
  [[nodiscard]] NodeList tags() const { return children_from(1); }
};

struct Goto : View {
  explicit Goto(const Node& node) : View(node, {Kind::Goto}) {}
  [[nodiscard]] const Node& label() const { return child(0); }
};

struct Return : View {
  explicit Return(const Node& node) : View(node, {Kind::Return}) {}
  [[nodiscard]] const Node* value() const { return optional_child(0); }
};

struct Former : View {
  explicit Former(const Node& node) : View(node, {Kind::Former}) {}
  [[nodiscard]] const Node& iterators() const { return child(0); }
  [[nodiscard]] const Node& member() const { return child(1); }
};

struct Quantifier : View {
  explicit Quantifier(const Node& node) : View(node, {Kind::Exists, Kind::ForAll}) {}
  [[nodiscard]] const Node& iterators() const { return child(0); }
};

/// `[op: iterators] item`. The combination is the operator, applied to two Operands.
struct Compound : View {
  explicit Compound(const Node& node) : View(node, {Kind::Compound}) {}
  [[nodiscard]] const Node& iterators() const { return child(0); }
  [[nodiscard]] const Node& item() const { return child(1); }
  [[nodiscard]] const Node& combination() const { return child(2); }
};

/// Each iterator is a Member or a Range.
struct Iterators : View {
  explicit Iterators(const Node& node) : View(node, {Kind::Iterators}) {}
  [[nodiscard]] const Node* condition() const { return optional_child(0); }
  [[nodiscard]] NodeList each() const { return children_from(1); }
};

struct Iterator : View {
  explicit Iterator(const Node& node) : View(node, {Kind::Member, Kind::Range}) {}
  [[nodiscard]] const Node& target() const { return child(0); }
};

struct Member : View {
  explicit Member(const Node& node) : View(node, {Kind::Member}) {}
  [[nodiscard]] const Node& source() const { return child(1); }
};

struct Range : View {
  /// What its two signs say. The node's value has a bit for each.
  enum Trait : std::uint8_t { kFalls = 1, kIncludesFirst = 2, kIncludesLast = 4 };

  explicit Range(const Node& node) : View(node, {Kind::Range}) {}
  [[nodiscard]] const Node& first() const { return child(1); }
  [[nodiscard]] const Node& last() const { return child(2); }
  [[nodiscard]] bool has(Trait trait) const { return (node().value.as_small() & trait) != 0; }
};

/// Whether it is `F(X)`, `F{X}` or a slice, which can be assigned if F can.
inline bool is_part(const Node& node) {
  return node.kind == Kind::Apply || node.kind == Kind::Images || node.kind == Kind::Slice;
}

}  // namespace polysetl::setlb
