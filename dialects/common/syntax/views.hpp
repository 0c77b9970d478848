#pragma once

#include "dialects/common/syntax/operators.hpp"
#include "dialects/common/syntax/tree.hpp"

// A node keeps its children in a plain list, so that any tree can be walked or printed. A view
// gives them their names: `view::If(node).condition`. A child that may be missing is a pointer.
// This is the one place that knows at which position a child is. After a syntax error, an Unparsed
// may stand for a statement, a condition, or the Iterators or Clauses of a loop.
namespace polysetl::common::view {

/// The one child of a Prefix, Pointed, Assert, Yield, Exists, ForAll, Variadic, Refinement,
/// ValueBlock or RoutineValue.
inline const Node& operand(const Node& node) {
  return node[0];
}

/// The value of a Var, ClassVar, Const, Selector, Return or Stop. Null if it has none.
inline const Node* value(const Node& node) {
  return node.children[0];
}

/// A Procedure, Prototype or Lambda; or an Imports or Exports that lists its parameters.
struct Routine {
  explicit Routine(const Node& node)
      : parameters(node[0]), items(NodeSpan(node.children).subspan(1)) {}

  const Node& parameters;
  NodeSpan items;
};

/// An Exit or Continue.
struct Jump {
  explicit Jump(const Node& node) : condition(node.children[0]), value(node.children[1]) {}

  const Node* condition;
  const Node* value;
};

struct If {
  explicit If(const Node& node) : condition(node[0]), then(node[1]), otherwise(node.children[2]) {}

  const Node& condition;
  const Node& then;
  const Node* otherwise;
};

struct Case {
  explicit Case(const Node& node)
      : subject(node.children[0]),
        otherwise(node.children[1]),
        whens(NodeSpan(node.children).subspan(2)) {}

  /// Without one, the labels are conditions.
  const Node* subject;
  const Node* otherwise;
  NodeSpan whens;
};

struct When {
  explicit When(const Node& node) : branch(node[0]), labels(NodeSpan(node.children).subspan(1)) {}

  const Node& branch;
  NodeSpan labels;
};

struct Loop {
  explicit Loop(const Node& node) : clauses(node[0]), body(node[1]) {}

  const Node& clauses;
  const Node& body;
};

/// What controls a loop or a former, in the order in which a program writes it.
struct Clauses {
  Clauses() = default;
  explicit Clauses(const Node& node)
      : iterators(node.children[0]),
        init(node.children[1]),
        doing(node.children[2]),
        while_test(node.children[3]),
        step(node.children[4]),
        until_test(node.children[5]),
        term(node.children[6]) {}

  /// The children of a node with these clauses.
  [[nodiscard]] Nodes children() const {
    return {iterators, init, doing, while_test, step, until_test, term};
  }

  const Node* iterators = nullptr;
  const Node* init = nullptr;
  const Node* doing = nullptr;
  const Node* while_test = nullptr;
  const Node* step = nullptr;
  const Node* until_test = nullptr;
  const Node* term = nullptr;
};

struct Iterators {
  explicit Iterators(const Node& node)
      : condition(node.children[0]), each(NodeSpan(node.children).subspan(1)) {}

  const Node* condition;
  NodeSpan each;
};

/// An EachMember, EachPair or EachImageSet.
struct Iterator {
  explicit Iterator(const Node& node)
      : source(node[0]),
        target(node[1]),
        key(node.kind == Kind::EachMember ? nullptr : node.children[2]) {}

  const Node& source;
  const Node& target;
  const Node* key;
};

struct Infix {
  explicit Infix(const Node& node) : left(node[0]), right(node[1]) {}

  const Node& left;
  const Node& right;
};

struct Compound {
  explicit Compound(const Node& node) : first(node.children[0]), source(node[1]) {}

  const Node* first;
  const Node& source;
};

/// An Assign or Update.
struct Assignment {
  explicit Assignment(const Node& node) : target(node[0]), value(node[1]) {}

  const Node& target;
  const Node& value;
};

struct Extract {
  explicit Extract(const Node& node) : target(node.children[0]), source(node[1]) {}

  const Node* target;
  const Node& source;
};

/// An Apply, Images, Slice, Dot or CallValue.
struct Suffixed {
  explicit Suffixed(const Node& node)
      : base(node[0]), arguments(NodeSpan(node.children).subspan(1)) {}

  const Node& base;
  /// The last bound of a slice may be null.
  NodeSpan arguments;
};

/// A TupleRange or SetRange.
struct Range {
  explicit Range(const Node& node) : first(node[0]), second(node.children[1]), last(node[2]) {}

  const Node& first;
  const Node* second;
  const Node& last;
};

/// A TupleFormer or SetFormer.
struct Former {
  explicit Former(const Node& node) : item(node.children[0]), clauses(node[1]) {}

  /// Without one, the former collects what its iterator binds.
  const Node* item;
  const Node& clauses;
};

}  // namespace polysetl::common::view

namespace polysetl::common {

/// Whether a node is a Prefix, an Infix or the like, and applies this operator.
inline bool applies(const Node& node, Kind form, OperatorKind wanted) {
  return node.kind == form && operator_of(node) == wanted;
}

inline bool is_name(const Node& node) {
  return node.kind == Kind::Name || node.kind == Kind::Dot;
}

/// The mode of a Read, Write or ReadWrite.
inline Mode mode_of(const Node& parameter) {
  return parameter.kind == Kind::Read    ? Mode::In
         : parameter.kind == Kind::Write ? Mode::Out
                                         : Mode::InOut;
}

/// Whether a statement is a bare expression, whose value an entry at the prompt shows.
inline bool is_echoed(const Node& node) {
  if (node.kind == Kind::If) {
    return view::If(node).then.kind != Kind::Block;
  }
  if (node.kind == Kind::Case) {
    const NodeSpan whens = view::Case(node).whens;
    return !whens.empty() && view::When(*whens.front()).branch.kind != Kind::Block;
  }
  return node.kind >= Kind::Literal && node.kind != Kind::Assign && node.kind != Kind::Update;
}

}  // namespace polysetl::common
