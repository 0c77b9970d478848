#pragma once

#include <deque>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "core/ir/ir.hpp"
#include "dialects/setl2/resolve/resolver.hpp"
#include "dialects/setl2/runtime/semantics.hpp"

namespace polysetl::setl2 {

/// What the routines of one program share while they are lowered: the module that they go into, and
/// the IR's counterpart of each thing that the resolver found. At the prompt it lasts from one
/// entry to the next.
class Translation {
 public:
  Translation(ir::Module& module, const Resolver& resolver, const Settings& settings,
              Runtime& runtime);

  /// Makes the IR's counterpart of each routine and variable that has none yet.
  void declare_new_names();
  /// Gives a body to each routine of a batch that has no errors, once its names are declared.
  void lower(const Resolver::Batch& batch);

  /// Requires a variable.
  [[nodiscard]] ir::Variable& variable_of(const Entity& entity) const {
    assert(variables_[entity.number] != nullptr);
    return *variables_[entity.number];
  }
  [[nodiscard]] ir::Function& function_of(const Routine& routine) const {
    return *functions_[routine.number];
  }
  /// False for an initialiser that has nothing to do.
  [[nodiscard]] bool has_code(const Routine& initialiser) const {
    return initialisers_with_code_.contains(&initialiser);
  }
  /// The current instance in a routine, or null.
  [[nodiscard]] ir::Variable* self_in(const Routine& routine) const;
  /// Requires a class.
  [[nodiscard]] const ClassShape& shape_of(const Unit& unit) const { return shapes_.at(&unit); }
  /// Requires the name of a member of some class.
  const MemberSite& member_site(const std::string& name, const Unit& user);
  /// The variable that holds the latest definition of a procedure that is replaceable.
  ir::Variable& latest_procedure(const std::string& name);

  const Native& native(const Builtin& builtin);
  const Native& internal(std::string_view name) { return native(resolver.builtin(name)); }
  /// A native that always fails with `message`.
  const Native& failing_native(std::string name, std::string message);
  /// Sets are to come out in the original's order, which depends on just how it makes and visits
  /// them.
  [[nodiscard]] bool has_set_history() const;

  ir::Module& module;
  const Resolver& resolver;
  const Settings& settings;
  /// The map behind `^x`.
  ir::Variable& memory;

 private:
  void add_function(const Routine& routine);
  void add_variable(const Entity& entity);
  void add_shape(const Unit& unit);
  void lower_unit(const Unit& unit);
  Semantics* extended_semantics_of(const Unit& unit);

  Runtime& runtime_;
  /// Both are indexed by the resolver's numbers. An entity that is no variable has null.
  std::vector<ir::Variable*> variables_;
  std::vector<ir::Function*> functions_;
  std::set<const Routine*> initialisers_with_code_;
  std::map<const Unit*, ClassShape> shapes_;
  std::map<const Builtin*, Native> natives_;
  std::deque<Native> failing_natives_;
  /// One for each unit that uses an error extension.
  std::map<const Unit*, Setl2Semantics> extended_semantics_;
  syntax::NameTable<ir::Variable*> latest_procedures_;
};

}  // namespace polysetl::setl2
