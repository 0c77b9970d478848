#include <fmt/core.h>

#include <algorithm>

#include "dialects/setl2/resolve/resolver.hpp"

namespace polysetl::setl2 {
namespace {

std::vector<Mode> modes_in(const Node& header) {
  std::vector<Mode> modes;
  for (const Node* parameter : view::Routine(header).parameters.children) {
    modes.push_back(common::mode_of(*parameter));
  }
  return modes;
}

/// Whether a procedure's name is the header of an operator, such as "self + _" or "self(_)".
bool is_operator_pattern(std::string_view name) {
  return name.find_first_of(" ({") != std::string_view::npos;
}

/// The value of a literal, or of the name of one, with any minus sign before it.
std::optional<Value> literal_value(const Node& node, const Names& names) {
  return common::constant_value(node, [&](const Node& name) {
    const auto* named = name.kind == Kind::Name ? as<LiteralName>(names.here(name.text)) : nullptr;
    return named != nullptr ? std::optional(named->value) : std::nullopt;
  });
}

/// Whether a constant of a procedure has the same value in every call.
bool is_same_in_every_call(const Node& value, const Names& names) {
  bool is_same = true;
  syntax::walk(&value, [&](const Node& node) {
    if (const Entity* entity = node.kind == Kind::Name ? names.visible(node.text) : nullptr) {
      const auto* named = as<VariableName>(entity);
      is_same = is_same && (as<LiteralName>(entity) != nullptr ||
                            (named != nullptr && named->is_constant && named->is_static));
    }
    is_same =
        is_same && node.kind != Kind::Lambda && node.kind != Kind::Self && node.kind != Kind::Dot;
    return is_same;
  });
  return is_same;
}

/// For a Var, ClassVar, Const or Selector.
Entity::Meaning meaning_of(const Node& item, const Unit& unit, const Routine* owner,
                           const Names& names) {
  if (item.kind == Kind::Selector) {
    return SelectorName{view::value(item)->value};
  }
  const bool is_constant = item.kind == Kind::Const;
  if (const std::optional<Value> value =
          is_constant ? literal_value(*view::value(item), names) : std::nullopt) {
    return LiteralName{*value};
  }
  if (owner == nullptr && unit.is_class() && item.kind == Kind::Var) {
    return FieldName();
  }
  if (owner == nullptr || owner->is_main) {
    return VariableName{.owner = owner, .is_static = true, .is_constant = is_constant};
  }
  if (is_constant && is_same_in_every_call(*view::value(item), names)) {
    return VariableName{.is_static = true, .is_constant = true};
  }
  return VariableName{.owner = owner, .is_constant = is_constant};
}

}  // namespace

Routine& Resolver::add_bare_routine(std::string name, Span span, Unit& unit, Routine* parent,
                                    const Names& outer) {
  Routine& routine = routines_.emplace_back(
      Routine{std::move(name), span, unit, parent, routines_.size(), Names(&outer)});
  routine.holder_of_self = parent != nullptr ? parent->holder_of_self : nullptr;
  routine.heading = parent != nullptr ? parent->heading : unit.entity->entry;
  return routine;
}

Routine& Resolver::add_routine(const Node& header, Unit& unit, Routine* parent,
                               const Names& outer) {
  Routine& routine = add_bare_routine(header.text, header.focus, unit, parent, outer);
  routine.modes = modes_in(header);
  routine.definition = header.kind != Kind::Prototype ? &header : nullptr;
  return routine;
}

void Resolver::add_receiver(Routine& method) {
  method.is_method = true;
  method.holder_of_self = &method;
  add_member_name(method.name);
}

bool Resolver::is_replaceable(const Routine& routine) const {
  return is_session(routine.unit) && routine.parent == nullptr && routine.only_reads();
}

/// Makes the entity that an item or parameter declares, and enters it in the table.
Entity& Resolver::add_declared(const Node& item, Entity::Meaning meaning, const Unit& unit,
                               const Routine* owner) {
  if (owner != nullptr) {
    const bool outlives_entry = owner->is_main && is_session(unit);
    const Span scope = outlives_entry ? Span() : common::scope_of(*owner->definition);
    return add_entity(item.text, std::move(meaning),
                      recorder_.declare(item, scope, owner->heading));
  }
  const Span specification = unit.specification->span;
  const bool is_public = item.span.source == specification.source &&
                         specification.begin <= item.span.begin &&
                         item.span.end <= specification.end;
  common::Entry entry =
      recorder_.declare(item, is_public ? specification : unit.body->span, unit.entity->entry);
  if (std::holds_alternative<FieldName>(meaning)) {
    entry->kind = analysis::Kind::Field;
  }
  // A subclass sees even the private names of a class.
  entry->is_shared = is_public || unit.is_class();
  if (is_public && unit.body != nullptr) {
    recorder_.import(entry, unit.body->span);
  }
  return add_entity(item.text, std::move(meaning), entry);
}

void Resolver::add_name(const Node& item, Entity& entity, Names& names) {
  if (!names.declare(item.text, &entity)) {
    reporter_.error(item.focus, fmt::format("'{}' is declared twice", item.text));
  }
}

void Resolver::declare(const Node& item, Unit& unit, Routine* owner, Names& names) {
  if (item.kind < Kind::Var || item.kind > Kind::Procedure) {
    return;
  }
  if (item.kind == Kind::Prototype || item.kind == Kind::Procedure) {
    declare_procedure(item, unit, owner, names);
  } else if (&names == &session_.unit.own) {
    redeclare_at_prompt(item, *owner);
  } else {
    add_name(item, add_declared(item, meaning_of(item, unit, owner, names), unit, owner), names);
  }
}

/// A declaration replaces any earlier one, except that `var` keeps the value of a variable.
void Resolver::redeclare_at_prompt(const Node& item, Routine& entry) {
  Unit& unit = session_.unit;
  const auto undeclared = session_.undeclared.extract(item.text);
  Entity* earlier = undeclared ? undeclared.mapped() : unit.own.here(item.text);
  const auto* variable = as<VariableName>(earlier);
  const bool is_kept = item.kind == Kind::Var && variable != nullptr && !variable->is_constant;
  unit.own.redeclare(
      item.text, is_kept
                     ? earlier
                     : &add_declared(item, meaning_of(item, unit, &entry, unit.own), unit, &entry));
}

void Resolver::declare_procedure(const Node& item, Unit& unit, Routine* owner, Names& names) {
  Entity* earlier = names.here(item.text);
  if (Routine* specified = routine_of(earlier);
      specified != nullptr && specified->definition == nullptr && item.kind == Kind::Procedure) {
    if (specified->modes != modes_in(item)) {
      reporter_.error(
          item.focus,
          fmt::format("the parameters of '{}' differ from those of its specification", item.text),
          {{"it is specified here", specified->span}});
    }
    specified->definition = &item;
    return recorder_.redeclare(earlier->entry, item);
  }
  const bool is_top_level = owner == nullptr || owner->is_main;
  Routine& routine = add_routine(item, unit, is_top_level ? nullptr : owner, names);
  Entity& entity = add_declared(item, &routine, unit, owner);
  routine.heading = entity.entry;
  if (is_top_level && is_session(unit)) {
    names.redeclare(item.text, &entity);
  } else {
    add_name(item, entity, names);
  }
  if (owner == nullptr && unit.is_class()) {
    add_receiver(routine);
    if (!routine.only_reads()) {
      reporter_.error(item.focus, "a method cannot have 'rw' or 'wr' parameters");
    }
  }
  if (routine.is_method || is_operator_pattern(item.text)) {
    declare_operator(item, routine);
  }
}

/// Lets primitives call a method that overloads one, or an operator of an error extension.
void Resolver::declare_operator(const Node& item, Routine& routine) {
  routine.hook = Hook::named(item.text);
  if (!routine.hook && is_operator_pattern(item.text)) {
    reporter_.error(
        item.focus, "this operator cannot be overloaded",
        {{"of the comparisons, only '<' and 'in' can; '<' serves '<=', '>' and '>=' too"}});
  }
  if (routine.hook && !routine.is_method) {
    // Outside a class, `self` is just the first operand.
    routine.holder_of_self = &routine;
    routine.unit.operators.push_back(&routine);
  }
}

void Resolver::declare_native_package(Unit& unit) {
  const Builtins bundled = bundled_package(unit.name);
  for (const Node* item : unit.specification->children) {
    if (item->kind != Kind::Prototype) {
      declare(*item, unit, nullptr, unit.own);
      continue;
    }
    const auto builtin = std::ranges::find(bundled, item->text, &Builtin::name);
    const Entity::Meaning meaning = builtin != bundled.end()
                                        ? Entity::Meaning(BuiltinName{&*builtin})
                                        : Entity::Meaning(ExternalName{&unit});
    unit.own.declare(item->text, &add_declared(*item, meaning, unit, nullptr));
  }
  unit.exported = unit.own;
}

void Resolver::declare_unit(Unit& unit) {
  if (unit.specification->kind == Kind::NativePackage) {
    unit.body = nullptr;
    return declare_native_package(unit);
  }
  if (unit.body != nullptr && (unit.body->kind == Kind::ClassBody) != unit.is_class()) {
    reporter_.error(
        unit.body->focus,
        fmt::format("'{}' is specified as a {}, but this is the body of a {}", unit.name,
                    unit.is_class() ? "class" : "package", unit.is_class() ? "package" : "class"));
    unit.body = nullptr;
  }
  if (unit.is_class()) {
    inherit(unit);
  }
  unit.for_each_item([&](const Node& item, bool is_public) {
    declare(item, unit, nullptr, unit.own);
    Entity* entity = item.kind != Kind::Inherit ? unit.own.here(item.text) : nullptr;
    if (is_public && entity != nullptr && as<FieldName>(entity) == nullptr &&
        (!unit.is_class() || item.kind != Kind::Prototype)) {
      unit.exported.redeclare(item.text, entity);
    }
  });
  check_definitions(unit);
  if (unit.is_class()) {
    gather_members(unit);
  }
}

void Resolver::check_definitions(const Unit& unit) {
  for (const Node* item : unit.specification->children) {
    const Routine* routine = routine_of(unit.own.here(item->text));
    if (item->kind != Kind::Prototype || routine == nullptr || routine->definition != nullptr) {
      continue;
    }
    if (unit.body != nullptr) {
      reporter_.error(item->focus,
                      fmt::format("the body of '{}' does not define '{}'", unit.name, item->text));
    } else if (settings_.will_run()) {
      return reporter_.error(unit.specification->focus,
                             fmt::format("cannot find the body of '{}'", unit.name));
    }
  }
}

}  // namespace polysetl::setl2
