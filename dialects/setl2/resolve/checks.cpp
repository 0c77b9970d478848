#include <fmt/core.h>

#include <algorithm>

#include "dialects/setl2/resolve/code_resolver.hpp"

// Whether a name can be read, assigned or called, given what it stands for.
namespace polysetl::setl2 {

void CodeResolver::check_current_object(const Node& member) {
  if (routine_.holder_of_self == nullptr) {
    reporter_.error(
        member.focus,
        fmt::format("'{}' belongs to an object, and there is no current object here", member.text));
  }
}

void CodeResolver::check_value(const Node& name, const Entity& entity) {
  const Routine* routine = routine_of(&entity);
  const auto* named = as<BuiltinName>(&entity);
  if ((routine != nullptr && !routine->only_reads()) ||
      (named != nullptr && named->builtin->has_write_parameters())) {
    reporter_.error(name.focus,
                    fmt::format("'{}' has write parameters, so it can only be called", name.text));
  } else if (as<FieldName>(&entity) != nullptr || (routine != nullptr && routine->is_method)) {
    check_current_object(name);
  } else if (as<SelectorName>(&entity) != nullptr) {
    reporter_.error(
        name.focus,
        fmt::format("'{0}' is a selector, and can only follow a dot, as in x.{0}", name.text));
  } else if (unit_of(&entity) != nullptr) {
    reporter_.error(name.focus,
                    fmt::format("'{0}' is a class; {0}(...) makes an object of it", name.text));
  }
}

void CodeResolver::check_place(const Node& name, const Entity& entity) {
  const auto* named = as<VariableName>(&entity);
  if ((named != nullptr && !named->is_constant) || as<FieldName>(&entity) != nullptr ||
      as<FaultyName>(&entity) != nullptr) {
    return check_value(name, entity);
  }
  std::string_view what = "a constant";
  std::vector<Note> notes;
  if (as<BuiltinName>(&entity) != nullptr || as<ExternalName>(&entity) != nullptr) {
    what = "a built-in procedure";
    notes = {{fmt::format("to use the name for a variable, declare it: var {};", name.text)}};
  } else if (routine_of(&entity) != nullptr) {
    what = "a procedure";
  } else if (as<SelectorName>(&entity) != nullptr) {
    what = "a selector";
  } else if (unit_of(&entity) != nullptr) {
    what = "a class";
  }
  reporter_.error(name.focus, fmt::format("'{}' is {}, and cannot be assigned to", name.text, what),
                  std::move(notes));
}

void CodeResolver::check_call(const Node& call, const Node& callee, const Entity& entity,
                              std::size_t count) {
  if (const Routine* routine = routine_of(&entity)) {
    if (routine->is_method) {
      check_current_object(callee);
    }
    reporter_.check_count(call.focus, routine->name, routine->modes.size(), routine->modes.size(),
                          count);
  } else if (const auto* named = as<BuiltinName>(&entity)) {
    const Builtin& builtin = *named->builtin;
    reporter_.check_count(call.focus, builtin.name, builtin.least(), builtin.most(), count);
  } else if (const Unit* unit = unit_of(&entity)) {
    const Routine* create = resolver_.creators_[&call] = choose_creator(call, *unit, count);
    const std::size_t wanted = create != nullptr ? create->modes.size() : 0;
    reporter_.check_count(call.focus, "class " + unit->name, wanted, wanted, count);
  } else if (as<UnsupportedName>(&entity) != nullptr) {
    reporter_.warning(callee.span, UnsupportedName::message(entity.name));
  } else {
    check_value(callee, entity);
  }
}

/// The `create` that a call of a class runs, or null. Outside the class, only one that a
/// specification lists is visible.
const Routine* CodeResolver::choose_creator(const Node& call, const Unit& unit,
                                            std::size_t argument_count) {
  const auto create_in = [](const Names& names) { return routine_of(names.here("create")); };
  const Routine* nearest =
      create_in(unit.own.here("create") != nullptr ? unit.own : unit.inherited);
  if (nearest == nullptr || nearest->unit.specifies("create") ||
      std::ranges::count(routine_.unit.lineage, &nearest->unit) > 0) {
    return nearest;
  }
  const auto lister =
      std::find_if(unit.lineage.rbegin(), unit.lineage.rend(),
                   [](const Unit* ancestor) { return ancestor->specifies("create"); });
  const Routine* listed = lister != unit.lineage.rend() ? create_in((*lister)->own) : nullptr;
  // The original refuses a call whose arguments suit only the unlisted one. Its meaning is plain.
  const bool is_passed_over = argument_count == (listed != nullptr ? listed->modes.size() : 0);
  reporter_.warning(
      call.focus,
      fmt::format("the specification of class {} does not list its 'create', so {}",
                  nearest->unit.name,
                  is_passed_over ? "it is not called" : "the original would refuse this call"),
      {{"it is defined here", nearest->span}});
  return is_passed_over ? listed : nearest;
}

}  // namespace polysetl::setl2
