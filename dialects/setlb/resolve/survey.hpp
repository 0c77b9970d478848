#pragma once

#include <deque>
#include <vector>

#include "core/syntax/scope.hpp"
#include "core/vm/function.hpp"
#include "dialects/setlb/syntax/views.hpp"
#include "dialects/setlb/syntax/words.hpp"

// What must be known about a whole deck before any name in it can be resolved.
namespace polysetl::setlb {

/// A routine, or else the statements of a deck or module that are in no routine.
struct Body {
  /// The routine, module or deck.
  const Node* node;
  std::size_t chunk = 0;
  bool is_in_module = false;

  /// Each holds the first place of every name that is used in that way.
  using Places = syntax::NameTable<const Node*>;
  Places assigned = {};
  /// Changed in place, as by `X IN. S` or `F(X) = Y`.
  Places updated = {};
  /// Listed by LOCAL, or bound by an iterator.
  Places locals = {};
  Places tags = {};
  /// Calls whose callee is a name.
  Nodes calls = {};

  [[nodiscard]] bool is_routine() const { return setlb::is_routine(*node); }
  [[nodiscard]] std::span<const Node* const> parameters() const {
    return is_routine() ? Definition(*node).parameters() : View::NodeList();
  }
  [[nodiscard]] bool has_parameter(std::string_view name) const;
  [[nodiscard]] Mode mode_of(std::size_t parameter) const;
  /// Whether a call can give that argument a whole new value.
  [[nodiscard]] bool may_assign(std::size_t argument) const;
};

class Survey {
 public:
  /// `may_change` says that later entries may give any routine's name another value.
  Survey(const Node& deck, bool may_change);

  /// The one routine that `name` always stands for, or null.
  [[nodiscard]] const Body* fixed_routine(std::string_view name) const;
  /// Whether the deck gives `name` a value anywhere.
  [[nodiscard]] bool gives_value(std::string_view name) const {
    return variables.contains(name) || definitions.contains(name) || arguments.contains(name);
  }
  /// Those that call themselves by name, directly or through others.
  [[nodiscard]] std::vector<const Body*> recursive_routines() const;
  /// Whether a function that hands arguments back may be called through a variable.
  [[nodiscard]] bool has_indirect_updates() const;

  /// The deck's own is first.
  std::deque<Body> bodies;
  syntax::NameTable<std::vector<const Body*>> definitions;
  /// The names that DECLARE lists, each with its type or null.
  syntax::NameTable<const Node*> declared;
  Names variables;
  /// Names that an iterator or a tuple assigns, whether or not their values are wanted.
  Names placeholders;
  /// Names that a subroutine might assign to, as its arguments.
  Names arguments;
  /// Names that appear other than as a callee.
  Names values;

 private:
  void scan(const Node& node, Body& body);
  void scan_children(std::span<const Node* const> nodes, Body& body);
  void note_target(const Node& target, Body& body, Body::Places Body::*places);
  bool note_changes_by(const Node& call, Body& caller) const;

  bool may_change_;
  std::size_t chunk_ = 0;
};

}  // namespace polysetl::setlb
