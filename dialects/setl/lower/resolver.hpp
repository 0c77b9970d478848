#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "core/syntax/scope.hpp"
#include "dialects/common/resolve/recorder.hpp"
#include "dialects/common/resolve/warnings.hpp"
#include "dialects/setl/syntax/vocabulary.hpp"

namespace polysetl::setl {

/// What a name of the program stands for.
struct Definition {
  enum class Role : std::uint8_t { Variable, Constant, Selector, Routine, Refinement };

  Role role;
  std::string name;
  /// Its declaration, or its first use if it has none. At the prompt a procedure may be called
  /// before it is defined, and then has neither.
  const Node* node;
  /// Each call of its routine has its own. Otherwise there is one for the whole run.
  bool is_local = false;
  bool is_assigned = false;
  bool is_called = false;
  common::Entry entry = {};
};

/// The parameters of a procedure, with the Variadic taken off the last.
struct Signature {
  explicit Signature(const Node& routine);

  [[nodiscard]] bool only_reads() const;

  Nodes parameters;
  /// The last parameter takes a tuple of all the remaining arguments.
  bool is_variadic = false;
};

/// The value of `om`, `true` or `false`, and nothing for any other name.
std::optional<Value> value_of_word(std::string_view name);

/// The pass that ties each use of a name to its definition. It needs only the trees, which may have
/// syntax errors. The lowering asks it what each name means, and the same findings go into the
/// table of names. SETL has two levels of scope: what a unit declares is visible in all its
/// procedures, and every other name belongs to the one procedure or main block that uses it. Each
/// group of methods has the source file named above it.
class Resolver {
 public:
  /// When it is interactive, each script continues the one before.
  Resolver(const Vocabulary& vocabulary, common::Recorder& recorder, bool is_interactive);

  // resolver.cpp
  void resolve(const Nodes& units, Diagnostics& diagnostics);
  /// Forgets what the last call of `resolve` declared at the prompt, since it will not run.
  void retract();

  /// For a declaration, a Name, an operator or a Dot. Null if the program does not define it.
  [[nodiscard]] const Definition* meaning(const Node& node) const;
  /// Those of the program and of the library, for guessing at a misspelt one.
  [[nodiscard]] std::vector<std::string> procedure_names() const;
  [[nodiscard]] const common::NameWarnings& warnings() const { return warnings_; }

 private:
  using Names = syntax::Scope<Definition*>;
  using Role = Definition::Role;

  struct Unit {
    // Each of these three scopes is inside the one before.
    Names imported;
    Names declared{&imported};
    /// The variables that the main block or the first values use without declaring.
    Names undeclared{&declared};
    /// What a package's specification declares.
    Names exported;
    /// The units whose names may qualify another name here.
    std::map<std::string, Unit*> qualifiers;
    common::Entry entry;
  };

  /// The routine or main block whose code is being resolved.
  struct Context {
    Unit& unit;
    Names& names;
    bool is_procedure;
    /// The text in which its undeclared variables are visible, and their parent in the table.
    Span scope;
    const analysis::Definition* heading;
    /// The variables that it has used without declaring.
    std::vector<Definition*> undeclared = {};
    /// The names that the walk has yet to reach and that are not merely read there.
    std::unordered_map<const Node*, common::Role> roles = {};
    /// Its Labels and Gotos.
    Nodes jumps = {};
  };

  // resolver.cpp
  Unit& unit_for(const Node& node);
  void declare_unit(const Node& node, Unit& unit);
  Definition& add_declared(const Node& item, Role role, Span scope,
                           const analysis::Definition* parent);
  void declare(const Node& item, Names& names, const Node& owner,
               const analysis::Definition* parent);
  void redeclare_at_prompt(const Node& item);
  void import_packages(const Node& node, Unit& unit);
  void resolve_code(const Node& routine, Context context);
  void resolve_procedure(const Node& procedure, Unit& unit);

  // uses.cpp
  bool visit(const Node& node, Context& context);
  Definition* resolve_name(const Node& name, Context& context);
  bool resolve_qualified(const Node& dot, Context& context);
  void record_use(const Node& name, Context& context);
  void record_labels(const Node& routine, const Context& context);
  void resolve_call(const Node& call, Context& context);
  void note_assigned(const Node* target, common::Role role, Context& context);
  void excuse(const Node& node, Context& context);
  static void note_updated(const Node& place, Context& context);
  void note_unset(const Context& context);

  const Vocabulary& vocabulary_;
  common::Recorder& recorder_;
  common::NameWarnings warnings_;
  bool is_interactive_;
  Diagnostics* diagnostics_ = nullptr;
  std::deque<Definition> definitions_;
  std::unordered_map<const Node*, Definition*> meanings_;
  std::deque<Unit> units_;
  std::map<std::string, Unit*> packages_;
  /// What the scripts that were entered at the prompt have declared.
  Unit session_;
  /// Those two as they were before the last call of `resolve`.
  std::map<std::string, Unit*> packages_before_;
  Unit session_before_;
};

/// Checks that each `goto` of a routine or unit can reach its label, and that each refinement is
/// used once.
void check_jumps(const Node& routine, const Resolver& resolver, Diagnostics& diagnostics);

}  // namespace polysetl::setl
