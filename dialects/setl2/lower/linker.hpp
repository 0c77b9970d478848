#pragma once

#include <deque>
#include <map>
#include <string>
#include <vector>

#include "dialects/common/lower/unset_variables.hpp"
#include "dialects/setl2/lower/catalogue.hpp"
#include "dialects/setl2/lower/entities.hpp"
#include "dialects/setl2/runtime/semantics.hpp"

namespace polysetl::setl2 {

/// Declares units and connects them to those that they use, then has their code lowered.
/// Each group of its methods has the source file named above it.
class Linker {
 public:
  Linker(ir::Module& module, Runtime& runtime, Catalogue& catalogue);

  // linker.cpp
  /// Errors go here until it is called again.
  void report_to(Diagnostics& diagnostics) { diagnostics_ = &diagnostics; }
  /// Declares a package or class, once. Yields null after reporting that it cannot be found.
  Unit* require(const std::string& name, Span use, bool names_file = false);
  /// Makes the next `require` of the name start afresh.
  void forget(const std::string& name) { units_by_name_.erase(name); }
  /// Declares a program or script, and yields the routine that will run it.
  /// When interacting, every script continues the same unit.
  Routine& add_program(const Node& program);
  /// Lowers all that has been declared since the last time, with all that it uses.
  void lower_pending();

  // declarations.cpp
  /// Adds the name that an item declares. `owner` is null at the top level of a package or class.
  void declare(const Node& item, Unit& unit, Routine* owner, Names& names);
  Routine& add_routine(const Node& header, Unit& unit, Routine* parent, const Names& outer);
  Routine& add_bare_routine(std::string name, Span span, Unit& unit, Routine* parent,
                            const Names& outer);
  void add_receiver(Routine& method);

  /// When interacting, a procedure can be defined again, or after its callers. So it is called
  /// through a variable that holds its latest definition.
  [[nodiscard]] bool is_replaceable(const Routine& routine) const;
  ir::Variable& latest_procedure(const std::string& name);

  // classes.cpp
  /// Null if no class has a member of that name.
  const MemberSite* member_site(const std::string& name, const Unit& user);
  [[nodiscard]] bool is_ever_a_method(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> member_names() const;

  /// A native that always fails with `message`.
  const Native& failing_native(std::string name, std::string message);
  [[nodiscard]] const Native& internal(std::string_view name) const;
  [[nodiscard]] Diagnostics& diagnostics() const { return *diagnostics_; }
  [[nodiscard]] const Settings& settings() const { return runtime_.settings; }
  [[nodiscard]] ir::Module& module() const { return module_; }
  /// Sets are to come out in the original's order, which depends on just how it makes and visits
  /// them.
  [[nodiscard]] bool has_set_history() const;
  [[nodiscard]] bool is_interactive() const { return settings().purpose == Purpose::Interact; }

  /// The procedure to call after a run-time error.
  ir::Variable& abend_trap;
  /// The map behind `^x`.
  ir::Variable& memory;
  std::vector<common::UnsetVariable> unset_variables;
  /// When interacting: the variables of earlier entries that were never declared.
  syntax::NameTable<ir::Variable*> entry_variables;

 private:
  struct MemberInfo {
    Symbol symbol;
    bool is_field = false;
    bool is_method = false;
  };

  // linker.cpp
  void add_builtins(Builtins builtins, Names& names);
  Unit& add_unit(const std::string& name);
  Unit* add_foreign_unit(const std::string& name, Span use);
  void report_missing_unit(const std::string& name, Span use);
  void import_used_units(Unit& unit, const Node& body);
  void extend_operators(Unit& unit, const Unit& package);

  // declarations.cpp
  void declare_unit(Unit& unit);
  void declare_operator(const Node& item, Routine& routine);
  void declare_native_package(Unit& unit);
  void declare_procedure(const Node& item, Unit& unit, Routine* owner, Names& names);
  Entity entity_for(const Node& item, Unit& unit, Routine* owner, const Names& names);
  void check_definitions(const Unit& unit);

  // classes.cpp
  MemberInfo& member_info(const std::string& name);
  void inherit(Unit& unit);
  void add_conflict(Unit& unit, const std::string& name, const Routine& one, const Routine& other);
  void build_shape(Unit& unit);
  void add_fields(Unit& unit, const Unit& from, std::vector<const Unit*>& done);

  ir::Module& module_;
  Runtime& runtime_;
  Catalogue& catalogue_;
  Diagnostics* diagnostics_ = nullptr;
  Names builtins_;
  std::deque<Native> natives_;
  std::deque<Unit> units_;
  std::deque<Routine> routines_;
  std::deque<ClassShape> shapes_;
  /// One for each unit that uses an error extension.
  std::map<const Unit*, Setl2Semantics> extended_semantics_;
  std::map<std::string, Unit*> units_by_name_;
  syntax::NameTable<MemberInfo> members_;
  std::vector<Unit*> pending_units_;
  std::vector<Routine*> pending_programs_;
  Unit* interactive_unit_ = nullptr;
  /// To go back to, if the entry has errors.
  std::optional<Names> names_before_entry_;
  syntax::NameTable<ir::Variable*> latest_procedures_;
};

}  // namespace polysetl::setl2
