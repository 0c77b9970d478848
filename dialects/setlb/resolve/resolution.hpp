#pragma once

// Name resolution: a pass of its own, from a deck's tree to what each name in it stands for. It
// needs no interpreter, takes whatever the parser could make of a faulty deck, and finds every
// error that is not one of syntax. The lowering, the warnings and the table for editors all read
// its result, and decide nothing about names themselves.

#include <deque>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "balm/names/damage.hpp"
#include "balm/names/suggestions.hpp"
#include "core/analysis/analysis.hpp"
#include "dialects/setlb/resolve/survey.hpp"

namespace polysetl::setlb {

struct Symbol {
  enum class Sort : std::uint8_t {
    /// Binding is dynamic, so outside modules a parameter or local is the global of its name too.
    Global,
    /// A variable that only one routine of a module can see, or only the module's own statements.
    Private,
    Label,
    Tag,
    Library,
    /// The rest are found only as the callee of a call.
    Vardef,
    /// Such as PLS, written without its dot.
    OperatorRoutine,
    Unknown,
  };

  Sort sort;
  std::string name;
  /// The body that a private variable, a label or an undeclared tag belongs to.
  const Body* owner = nullptr;

  [[nodiscard]] bool is_variable() const { return sort == Sort::Global || sort == Sort::Private; }
};

struct Meaning {
  const Symbol* symbol;
  /// The one routine that the name is sure to hold by the time that it is reached, or null.
  const Body* routine = nullptr;
};

/// One place at which a name is written. Its node's focus is the name.
struct Appearance {
  const Node* node;
  const Symbol* symbol;
  const Body* body;
  analysis::Role role;
};

/// What one entry at the prompt passes on to the next.
struct KnownNames {
  Names globals = {};
  /// The names of routines, and those that DECLARE lists.
  Names visible_to_modules = {"ALIAS1", "ALIAS2"};
  Names declared_tags = {};
};

struct Resolution {
  const Node* deck;
  Survey survey;
  /// Including those of this deck.
  KnownNames known;
  /// Whether VARDEF may ever be on.
  bool has_aliases = false;

  std::deque<Symbol> symbols = {};
  /// For each Name and Label node.
  std::unordered_map<const Node*, Meaning> meanings = {};
  /// Those of one body are in the order of its text, but a value comes before its target.
  std::vector<Appearance> appearances = {};
  /// What each routine binds: its parameters in order, and then its locals.
  std::unordered_map<const Body*, std::vector<const Symbol*>> bound = {};
  /// For each Goto whose label is computed, the labels that it can reach.
  std::unordered_map<const Node*, std::vector<const Symbol*>> reachable_labels = {};
  /// By the callee's node. Old decks may never reach such a call, so it fails only when it runs.
  std::unordered_map<const Node*, cdc::UnknownName> unknown_calls = {};

  [[nodiscard]] const Symbol& symbol_of(const Node& name) const {
    return *meanings.at(&name).symbol;
  }
  /// Whether `node` is a name of that sort.
  [[nodiscard]] bool is(const Node& node, Symbol::Sort sort) const {
    return node.kind == Kind::Name && symbol_of(node).sort == sort;
  }
  [[nodiscard]] const Body* fixed_routine(const Node& callee) const {
    return callee.kind == Kind::Name ? meanings.at(&callee).routine : nullptr;
  }
  [[nodiscard]] bool may_be_aliased(const Node& call) const {
    const std::size_t count = Application(call).arguments().size();
    return has_aliases && (count == 1 || count == 2);
  }
  /// Whether a routine can hand a value back to this argument.
  [[nodiscard]] bool is_assignable(const Node& argument) const;
};

/// `is_open` says that later entries may give any name a value.
Resolution resolve_names(const Node& deck, KnownNames known, bool is_open,
                         const cdc::Damage& damage, Diagnostics& diagnostics);

/// The value of a CASE's tag, if it is an atomic constant.
std::optional<Value> constant_tag(const Node& tag);

inline bool is_alias_table(std::string_view name) {
  return name == "ALIAS1" || name == "ALIAS2";
}

}  // namespace polysetl::setlb
