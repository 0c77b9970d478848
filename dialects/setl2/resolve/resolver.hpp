#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "dialects/common/resolve/code_walker.hpp"
#include "dialects/common/resolve/options.hpp"
#include "dialects/common/resolve/warnings.hpp"
#include "dialects/setl2/resolve/catalogue.hpp"
#include "dialects/setl2/resolve/entities.hpp"

// The pass that ties each use of a name to what it stands for. It first declares the units that a
// program needs and connects them, and then walks their code. It reports every error that is not
// one of syntax. It needs only the trees, which may have syntax errors. The lowering asks it what
// each name means, and the same findings go into the table of names, so an editor and the compiler
// cannot disagree.
namespace polysetl::setl2 {

/// What a Name or a Dot stands for.
struct Resolution {
  /// Null for a member of an object, which only the object's class can settle.
  const Entity* entity = nullptr;
  /// For a Dot that selects a part of a value, that value. Null for a name, qualified or not.
  const Node* whole = nullptr;
};

/// Nodes lie side by side and are visited in about that order. This hash keeps their buckets side
/// by side too, which spares a large program most of its cache misses.
struct NodeNumber {
  std::size_t operator()(const Node* node) const noexcept {
    return reinterpret_cast<std::uintptr_t>(node) / sizeof(Node);
  }
};

/// All that the classes of a program mean by one name after a dot.
struct MemberName {
  Symbol symbol;
  bool is_field = false;
  bool is_method = false;
  std::vector<Entity*> declarations = {};
};

/// Each group of its methods has the source file named above it.
class Resolver {
 public:
  /// What has been declared since the last batch.
  struct Batch {
    /// Each class comes after those that it inherits.
    std::vector<Unit*> units;
    std::vector<Routine*> programs;
  };

  Resolver(const Settings& settings, Catalogue& catalogue, common::Recorder& recorder);

  // units.cpp
  /// Errors go here until it is called again.
  void report_to(Diagnostics& diagnostics) { reporter_.report_to(diagnostics); }
  /// Leaves out the code of the units that are in none of these sources. It cannot then be run.
  void focus_on(std::span<const Source* const> sources);
  /// Declares a package or class, once. Yields null after reporting that it cannot be found.
  Unit* require(const std::string& name, Span use, bool names_file = false);
  /// Makes the next `require` of the name start afresh.
  void forget(const std::string& name) { units_by_name_.erase(name); }
  /// Declares a program or script, and yields the routine that will run it.
  /// When interacting, every script continues the same unit.
  Routine& add_program(const Node& program);
  /// Resolves the code of all that has been declared since the last time, with all that it uses.
  Batch resolve_pending();
  /// Forgets the last batch, since it will not run.
  void retract(const Batch& batch);

  /// Whether a Name, a Dot, a Lambda or a parameter has a resolution. After an error some have
  /// none.
  [[nodiscard]] bool is_resolved(const Node& node) const { return resolutions_.contains(&node); }
  [[nodiscard]] const Resolution& resolution(const Node& node) const {
    return resolutions_.at(&node);
  }
  /// The `create` that a call of a class runs, or null.
  [[nodiscard]] const Routine* creator_of(const Node& call) const { return creators_.at(&call); }
  /// Null if no class has a member of that name.
  [[nodiscard]] const MemberName* member(std::string_view name) const;
  /// When interacting, a procedure can be defined again, or after its callers. So it is called
  /// through a variable that holds its latest definition.
  [[nodiscard]] bool is_replaceable(const Routine& routine) const;
  [[nodiscard]] const Builtin& builtin(std::string_view name) const {
    return *as<BuiltinName>(builtins_.here(name))->builtin;
  }
  /// The variable for the procedure to call after a run-time error.
  [[nodiscard]] const Entity& abend_trap() const { return *builtins_.here("abend_trap"); }
  /// Both are in the order of their numbers.
  [[nodiscard]] const std::deque<Entity>& entities() const { return entities_; }
  [[nodiscard]] const std::deque<Routine>& routines() const { return routines_; }
  [[nodiscard]] const common::NameWarnings& warnings() const { return warnings_; }
  [[nodiscard]] const common::Options& options() const { return options_; }

 private:
  friend class CodeResolver;

  /// What the scripts that were entered at the prompt have declared and used.
  struct Session {
    Unit unit;
    syntax::NameTable<Entity*> undeclared = {};
  };

  // units.cpp
  [[nodiscard]] bool is_interactive() const { return settings_.purpose == Purpose::Interact; }
  [[nodiscard]] bool is_session(const Unit& unit) const { return &unit == &session_.unit; }
  [[nodiscard]] bool is_in_focus(const Unit& unit) const;
  [[nodiscard]] std::vector<std::string> builtin_names() const;
  Entity& add_entity(std::string name, Entity::Meaning meaning, common::Entry entry = nullptr);
  Unit& add_unit(const std::string& name);
  Unit& add_written_unit(const std::string& name, const Catalogue::Parts& parts, Span use);
  Unit* add_foreign_unit(const std::string& name, Span use);
  Unit* add_bundled_package(const std::string& name);
  void report_missing_unit(const std::string& name, Span use);
  void import_used_units(Unit& unit, const Node& body);
  void resolve_unit(Unit& unit);

  // declarations.cpp
  Routine& add_bare_routine(std::string name, Span span, Unit& unit, Routine* parent,
                            const Names& outer);
  Routine& add_routine(const Node& header, Unit& unit, Routine* parent, const Names& outer);
  void add_receiver(Routine& method);
  Entity& add_declared(const Node& item, Entity::Meaning meaning, const Unit& unit,
                       const Routine* owner);
  void add_name(const Node& item, Entity& entity, Names& names);
  /// Adds the name that an item declares. `owner` is null at the top level of a package or class.
  void declare(const Node& item, Unit& unit, Routine* owner, Names& names);
  void redeclare_at_prompt(const Node& item, Routine& entry);
  void declare_procedure(const Node& item, Unit& unit, Routine* owner, Names& names);
  void declare_operator(const Node& item, Routine& routine);
  void declare_native_package(Unit& unit);
  void declare_unit(Unit& unit);
  void check_definitions(const Unit& unit);

  // classes.cpp
  MemberName& add_member_name(const std::string& name, Entity* declaration = nullptr);
  void inherit(Unit& unit);
  void inherit_name(Unit& unit, const std::string& name, Entity& entity);
  void add_conflict(Unit& unit, const std::string& name, const Routine& one, const Routine& other);
  void add_fields(Unit& unit, const Unit& from, std::vector<const Unit*>& done);
  void gather_members(Unit& unit);

  const Settings& settings_;
  common::Options options_;
  Catalogue& catalogue_;
  common::Recorder& recorder_;
  common::NameWarnings warnings_;
  common::Reporter reporter_;
  /// Empty if all code is resolved.
  std::vector<const Source*> focus_;

  std::deque<Entity> entities_;
  std::deque<Routine> routines_;
  std::deque<Unit> units_;
  Names builtins_;
  Entity& hidden_;
  Entity& faulty_;
  std::map<std::string, Unit*> units_by_name_;
  syntax::NameTable<MemberName> members_;
  std::unordered_map<const Node*, Resolution, NodeNumber> resolutions_;
  std::unordered_map<const Node*, const Routine*> creators_;

  Batch pending_;
  /// A unit that the pending batch needs could not be found.
  bool lacks_unit_ = false;
  Session session_{{"script", builtins_}};
  /// To go back to, if the entry has errors.
  std::optional<Session> session_before_entry_;
};

}  // namespace polysetl::setl2
