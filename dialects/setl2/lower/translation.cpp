#include "dialects/setl2/lower/translation.hpp"

#include <fmt/core.h>

#include "core/source/text.hpp"
#include "core/value/set.hpp"
#include "dialects/setl2/lower/lowering.hpp"

namespace polysetl::setl2 {

Translation::Translation(ir::Module& module, const Resolver& resolver, const Settings& settings,
                         Runtime& runtime)
    : module(module),
      resolver(resolver),
      settings(settings),
      memory(module.add_static("^")),
      runtime_(runtime) {
  memory.value = Set::make();
}

void Translation::declare_new_names() {
  while (functions_.size() < resolver.routines().size()) {
    add_function(resolver.routines()[functions_.size()]);
  }
  while (variables_.size() < resolver.entities().size()) {
    add_variable(resolver.entities()[variables_.size()]);
  }
  variable_of(resolver.abend_trap()).is_error_handler = true;
}

void Translation::lower(const Resolver::Batch& batch) {
  assert(functions_.size() == resolver.routines().size());
  for (const Unit* unit : batch.units) {
    if (unit->is_class()) {
      add_shape(*unit);
    }
  }
  std::map<const Unit*, Semantics*> semantics;
  for (const Unit* unit : batch.units) {
    lower_unit(*unit);
    semantics[unit] = extended_semantics_of(*unit);
  }
  for (const Routine* main : batch.programs) {
    Lowering(*this, *main).lower_main();
    semantics[&main->unit] = extended_semantics_of(main->unit);
  }
  for (const Routine& routine : resolver.routines()) {
    if (Semantics* extended = semantics[&routine.unit]) {
      function_of(routine).code.semantics = extended;
    }
  }
}

void Translation::add_function(const Routine& routine) {
  ir::Function& function =
      module.add_function(routine.name, routine.span,
                          routine.parent != nullptr ? &function_of(*routine.parent) : nullptr);
  functions_.push_back(&function);
  function.runs_once = routine.is_main;
  function.is_implicit = routine.hook.has_value();
  if (routine.holder_of_self == &routine) {
    function.parameters.push_back(
        {&module.add_local("self", function), routine.is_method ? Mode::InOut : Mode::In});
  }
  if (routine.is_method) {
    function.method_symbol = resolver.member(routine.name)->symbol;
    function.code.name = fmt::format("{}.{}", routine.unit.name, routine.name);
    function.overloads = routine.hook ? routine.hook->serves() : std::vector<Op>();
  }
  if (!routine.complaint.empty()) {
    for (std::size_t count = routine.modes.size(); count > 0; --count) {
      function.parameters.push_back({&module.add_temporary(function)});
    }
    function.body =
        ir::Builder(module, function).call(failing_native(routine.name, routine.complaint), {});
  }
}

void Translation::add_variable(const Entity& entity) {
  const auto* named = as<VariableName>(&entity);
  if (named == nullptr) {
    return variables_.push_back(nullptr);
  }
  variables_.push_back(named->is_static
                           ? &module.add_static(entity.name, named->owner != nullptr
                                                                 ? &function_of(*named->owner)
                                                                 : nullptr)
                           : &module.add_local(entity.name, function_of(*named->owner)));
}

void Translation::add_shape(const Unit& unit) {
  ClassShape& shape = shapes_.try_emplace(&unit, upper_case(unit.name)).first->second;
  for (const Unit* ancestor : unit.lineage) {
    shape.add_ancestor(shape_of(*ancestor));
  }
  for (const Unit::Member& member : unit.members) {
    const Symbol symbol = resolver.member(member.name)->symbol;
    if (member.method == nullptr) {
      shape.add_field(symbol, upper_case(member.name), member.is_public);
      continue;
    }
    const Function& code = function_of(*member.method).code;
    shape.add_method(symbol, code, member.is_public);
    if (const std::optional<Hook> hook = Hook::named(member.name)) {
      shape.set_hook(*hook, code);
    }
  }
}

void Translation::lower_unit(const Unit& unit) {
  assert(unit.initialisers.front() != nullptr && "the unit's code has not been resolved");
  for (const Routine* initialiser : unit.initialisers) {
    Lowering(*this, *initialiser).lower_initialiser();
    if (function_of(*initialiser).body != nullptr) {
      initialisers_with_code_.insert(initialiser);
    }
  }
  if (unit.instance_initialiser != nullptr) {
    Lowering(*this, *unit.instance_initialiser).lower_initialiser();
  }
  if (unit.body != nullptr) {
    for_each_procedure(*unit.body, unit.own,
                       [&](const Routine& routine) { Lowering(*this, routine).lower_procedure(); });
  }
}

/// The operators of an error extension serve only its own code and that of the units that use it,
/// so each of those has semantics of its own. Any other unit has null.
Semantics* Translation::extended_semantics_of(const Unit& unit) {
  Setl2Semantics* semantics = nullptr;
  const auto add_operators_of = [&](const Unit& package) {
    for (const Routine* routine : package.operators) {
      semantics =
          &extended_semantics_
               .try_emplace(&unit, runtime_.interpreter, resolver.options().has_original_messages)
               .first->second;
      semantics->add_error_extension(*routine->hook, function_of(*routine).code);
    }
  };
  for (const Unit* used : unit.used) {
    add_operators_of(*used);
  }
  add_operators_of(unit);
  return semantics;
}

ir::Variable* Translation::self_in(const Routine& routine) const {
  return routine.holder_of_self != nullptr
             ? function_of(*routine.holder_of_self).parameters.front().variable
             : nullptr;
}

const MemberSite& Translation::member_site(const std::string& name, const Unit& user) {
  const MemberName& member = *resolver.member(name);
  return module.add_site(
      {member.symbol, name, user.is_class() ? &shape_of(user) : nullptr, member.is_field});
}

ir::Variable& Translation::latest_procedure(const std::string& name) {
  ir::Variable*& variable = latest_procedures_[name];
  variable = variable != nullptr ? variable : &module.add_static(name);
  return *variable;
}

const Native& Translation::native(const Builtin& builtin) {
  auto found = natives_.find(&builtin);
  if (found == natives_.end()) {
    found = natives_.emplace(&builtin, builtin.bind(runtime_)).first;
  }
  return found->second;
}

const Native& Translation::failing_native(std::string name, std::string message) {
  return failing_natives_.emplace_back(
      std::move(name), 0, Native::kAnyNumber,
      [message = std::move(message)](Interpreter&, Arguments) -> Value { throw Fault(message); });
}

bool Translation::has_set_history() const {
  return runtime_.interpreter.set_history() != nullptr;
}

}  // namespace polysetl::setl2
