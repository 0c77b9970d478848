#pragma once

#include <cstdint>
#include <set>

#include "dialects/common/syntax/views.hpp"
#include "services/explain/clues.hpp"
#include "services/explain/findings.hpp"

namespace polysetl::explaining {

/// Walks the tree that SETL and SETL2 share, and notes the rules that have one name in both their
/// tables. A subclass says what names mean, and notes the rules of its own dialect.
class FamilyFinder {
 public:
  FamilyFinder(const analysis::Analysis& table, Findings& findings)
      : table_(table), findings_(findings), shapes_(table) {}
  FamilyFinder(const FamilyFinder&) = delete;
  FamilyFinder& operator=(const FamilyFinder&) = delete;
  virtual ~FamilyFinder() = default;

  void find(const common::Nodes& units);

 protected:
  using Kind = common::Kind;
  using Node = common::Node;

  /// A class counts as a routine, since it is called.
  enum class Sense : std::uint8_t { Data, Routine, Builtin };

  /// For a Name, a Dot or an operator.
  [[nodiscard]] virtual Sense sense_of(const Node& node) const = 0;
  /// It is called for every node, before that node's children.
  virtual void visit_own(const Node& node) = 0;

  [[nodiscard]] Findings& findings() const { return findings_; }
  [[nodiscard]] Shape shape_of(const Node& node) const;
  /// Whether it is an Apply that takes a part of a value, rather than calling.
  [[nodiscard]] bool is_subscript(const Node& node) const;
  /// Whether it is a `+:=` whose target may have no value yet.
  [[nodiscard]] bool may_add_to_undefined(const Node& node) const;

 private:
  static Shape written_shape(const Node& node);
  void note_assignments(const Node& unit);
  void walk(const Node& root);
  void visit(const Node& node);
  void visit_routine(const Node& routine);
  void visit_operator(const Node& node);
  void visit_application(const Node& node);
  void visit_target(const Node& target);
  void visit_iterators(const Node& construct, const Node* iterators);
  void note_iteration_variables();

  const analysis::Analysis& table_;
  Findings& findings_;
  VariableShapes shapes_;
  /// Those of the procedure or unit in hand.
  IterationVariables iteration_variables_;
};

}  // namespace polysetl::explaining
