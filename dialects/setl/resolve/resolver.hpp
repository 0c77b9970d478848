#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "core/syntax/scope.hpp"
#include "dialects/common/resolve/code_walker.hpp"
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
  /// Some statement gives it a whole new value.
  bool is_assigned = false;
  /// Some statement does that, or changes the value that it has.
  bool is_changed = false;
  bool is_called = false;
  /// The value of a constant or selector, if it is a literal. That stands in place of each use.
  std::optional<Value> literal = std::nullopt;
  common::Entry entry = nullptr;
};

/// The parameters of a procedure, with the Variadic taken off the last.
struct Signature {
  explicit Signature(const Node& routine);

  [[nodiscard]] bool only_reads() const;

  Nodes parameters;
  /// The last parameter takes a tuple of all the remaining arguments.
  bool is_variadic = false;
};

/// Whether two routines take as many parameters, in the same modes.
bool have_same_parameters(const Node& one, const Node& other);

/// Whether a name is `ok` or `lev`, which belong to backtracking unless a program assigns to them.
inline bool is_backtracking_word(std::string_view name) {
  return name == "ok" || name == "lev";
}

/// The value of `om`, `true` or `false`, and nothing for any other name.
std::optional<Value> value_of_word(std::string_view name);

/// Whether the last argument is a tuple, marked with `(*)`, of further arguments.
inline bool is_spread(NodeSpan arguments) {
  return !arguments.empty() && arguments.back()->kind == Kind::Variadic;
}

/// The units other than programs, in the order in which their variables get their first values.
Nodes in_order_of_first_values(const Nodes& units);

/// The pass that ties each use of a name to its definition, and reports every error that is not one
/// of syntax. It needs only the trees, which may have syntax errors. Later stages ask it what each
/// name means, and the same findings go into the table of names. SETL has two levels of scope: what
/// a unit declares is visible in all its procedures, and every other name belongs to the one
/// procedure or main block that uses it.
class Resolver {
 public:
  /// At the prompt, each script continues the one before.
  Resolver(const Vocabulary& vocabulary, analysis::Analysis& table, Purpose purpose);

  /// The recorder must write into the table that the constructor was given.
  void resolve(const Nodes& units, common::Recorder& recorder, Diagnostics& diagnostics);
  /// Forgets what the last call of `resolve` declared at the prompt, since it will not run.
  void retract();

  /// For a declaration, a Name, an operator or a Dot. Null if the program does not define it.
  [[nodiscard]] const Definition* meaning(const Node& node) const;
  /// Null unless the node is the name or operator of a built-in that the program has not redefined.
  [[nodiscard]] const Builtin* builtin_named(const Node& node) const;
  [[nodiscard]] const common::NameWarnings& warnings() const { return warnings_; }

 private:
  friend class CodeResolver;
  friend class Linker;

  using Names = syntax::Scope<Definition*>;
  using Role = Definition::Role;

  struct Unit {
    // Each of these three scopes is inside the one before.
    Names imported;
    Names declared{&imported};
    /// The variables that the main block or the first values use without declaring.
    Names undeclared{&declared};
    /// What a package's specification declares, or what a module or library exports.
    Names exported;
    /// The units whose names may qualify another name here.
    std::map<std::string, Unit*> qualifiers;
    common::Entry entry = nullptr;
    /// Null for the session.
    const Node* node = nullptr;
    /// For a member of a directory: its list there, and the shared variables that the list does not
    /// let it read, or write. Each is taken out when its first misuse is reported.
    const Node* member_list = nullptr;
    std::set<const Definition*> unreadable;
    std::set<const Definition*> unwritable;
  };

  Unit& unit_for(const Node& node);
  void declare_unit(const Node& node, Unit& unit);
  Definition& add_declared(const Node& item, Role role, Span scope,
                           const analysis::Definition* parent);
  void declare(const Node& item, Names& names, const Node& owner,
               const analysis::Definition* parent);
  void redeclare_at_prompt(const Node& item);
  void import_packages(const Node& node, Unit& unit);
  void import_name(Definition* definition, Unit& unit, Span scope);
  void resolve_code(const Node& node, Unit& unit);
  void resolve_procedure(const Node& procedure, Unit& unit);
  void refuse_backtracking();

  const Vocabulary& vocabulary_;
  /// That of the current call of `resolve`.
  common::Recorder* recorder_ = nullptr;
  common::NameWarnings warnings_;
  common::Reporter reporter_;
  Purpose purpose_;
  std::deque<Definition> definitions_;
  std::unordered_map<const Node*, Definition*> meanings_;
  /// The Names that stand for a built-in which is only a statement.
  std::set<const Node*> builtin_statements_;
  /// The first use of each undeclared `ok` or `lev` in the units that are being resolved.
  Nodes backtracking_words_;
  std::deque<Unit> units_;
  /// The libraries are here too.
  std::map<std::string, Unit*> packages_;
  /// What the scripts that were entered at the prompt have declared.
  Unit session_;
  /// Those two as they were before the last call of `resolve`.
  std::map<std::string, Unit*> packages_before_;
  Unit session_before_;
};

}  // namespace polysetl::setl
