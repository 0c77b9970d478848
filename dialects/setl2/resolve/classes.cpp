#include <fmt/core.h>

#include <algorithm>

#include "dialects/setl2/resolve/resolver.hpp"

namespace polysetl::setl2 {
namespace {

bool is_public(const Unit& unit, std::string_view name) {
  return std::ranges::any_of(unit.lineage,
                             [&](const Unit* ancestor) { return ancestor->specifies(name); });
}

bool has_member(const Unit& unit, const std::string& name) {
  return std::ranges::find(unit.members, name, &Unit::Member::name) != unit.members.end();
}

/// Calls `visit` for each name of a class that its own names do not hide.
template <class Visit>
void for_each_name(const Unit& unit, Visit visit) {
  for (const auto& [name, entity] : unit.own.names()) {
    visit(name, *entity);
  }
  for (const auto& [name, entity] : unit.inherited.names()) {
    if (unit.own.here(name) == nullptr) {
      visit(name, *entity);
    }
  }
}

}  // namespace

MemberName& Resolver::add_member_name(const std::string& name, Entity* declaration) {
  MemberName& member =
      members_.try_emplace(name, MemberName{static_cast<Symbol>(members_.size())}).first->second;
  if (declaration != nullptr && std::ranges::count(member.declarations, declaration) == 0) {
    member.declarations.push_back(declaration);
  }
  return member;
}

const MemberName* Resolver::member(std::string_view name) const {
  const auto found = members_.find(name);
  return found != members_.end() ? &found->second : nullptr;
}

void Resolver::inherit(Unit& unit) {
  unit.is_being_declared = true;
  for (const Node* item : unit.specification->children) {
    Unit* superclass = item->kind == Kind::Inherit ? require(item->text, item->span) : nullptr;
    if (superclass == nullptr) {
      continue;
    }
    recorder_.record(item->focus, superclass->entity->entry, common::Role::Mention);
    if (!superclass->is_class() || superclass->is_being_declared) {
      reporter_.error(
          item->span,
          superclass->is_class()
              ? fmt::format("class '{}' would inherit from itself", unit.name)
              : fmt::format("'{}' is a package, and only a class can be inherited", item->text));
      continue;
    }
    unit.superclasses.push_back(superclass);
    unit.used.push_back(superclass);
    for (Unit* ancestor : superclass->lineage) {
      if (unit.units.declare(ancestor->name, ancestor->entity)) {
        unit.lineage.push_back(ancestor);
      }
    }
    for_each_name(*superclass, [&](const std::string& name, Entity& entity) {
      inherit_name(unit, name, entity);
    });
    for (const auto& [name, entity] : superclass->exported.names()) {
      unit.exported.declare(name, entity);
    }
  }
  unit.lineage.push_back(&unit);
  unit.is_being_declared = false;
}

void Resolver::inherit_name(Unit& unit, const std::string& name, Entity& entity) {
  if (unit.body != nullptr) {
    recorder_.import(entity.entry, unit.body->span);
  }
  const Entity* earlier = unit.inherited.here(name);
  if (earlier == nullptr || mean_the_same(*earlier, entity)) {
    unit.inherited.redeclare(name, &entity);
  } else if (routine_of(earlier) != nullptr && routine_of(&entity) != nullptr) {
    add_conflict(unit, name, *routine_of(earlier), *routine_of(&entity));
  } else if (as<HiddenName>(earlier) == nullptr) {
    unit.inherited.redeclare(name, as<HiddenName>(&entity) != nullptr ? &entity : &hidden_);
  }
}

/// Hides a method that two superclasses define, behind one that says so when it is called.
void Resolver::add_conflict(Unit& unit, const std::string& name, const Routine& one,
                            const Routine& other) {
  const std::string message = fmt::format(
      "class {} inherits '{}' from both {} and {}, so neither is visible; define it in {} itself",
      unit.name, name, one.unit.name, other.unit.name, unit.name);
  bool is_overridden = false;
  unit.for_each_item([&](const Node& item, bool /*is_public*/) {
    is_overridden = is_overridden || (item.kind != Kind::Inherit && item.text == name);
  });
  // A class can do without these two, so lacking them is no error.
  const bool is_optional = name == "create" || name == "selfstr";
  if (is_optional && !is_overridden) {
    reporter_.warning(unit.specification->focus, message);
  }
  if (is_optional || is_overridden) {
    return unit.inherited.redeclare(name, &hidden_);
  }
  // It has no place of its own, so that the error points at its caller.
  Routine& complaint = add_bare_routine(name, {}, unit, nullptr, unit.own);
  add_receiver(complaint);
  complaint.modes = other.modes;
  complaint.complaint = message;
  unit.inherited.redeclare(name, &add_entity(name, HiddenName{&complaint}));
}

/// The order is the original's, which shows in printing and in binary files: the body's variables,
/// then the superclasses', then the specification's.
void Resolver::add_fields(Unit& unit, const Unit& from, std::vector<const Unit*>& done) {
  if (std::ranges::find(done, &from) != done.end()) {
    return;
  }
  done.push_back(&from);
  const auto add_those_of = [&](const Node* part) {
    from.for_each_item([&](const Node& item, bool is_specified) {
      if (item.kind != Kind::Var || is_specified != (part == from.specification)) {
        return;
      }
      add_member_name(item.text, from.own.here(item.text)).is_field = true;
      if (has_member(unit, item.text)) {
        return reporter_.error(
            item.focus,
            fmt::format("class '{}' would have two variables named '{}'", unit.name, item.text));
      }
      unit.members.push_back({item.text, is_specified});
    });
  };
  add_those_of(from.body);
  for (const Unit* superclass : from.superclasses) {
    with_stack_room([&] { add_fields(unit, *superclass, done); });
  }
  add_those_of(from.specification);
}

void Resolver::gather_members(Unit& unit) {
  std::vector<const Unit*> done;
  add_fields(unit, unit, done);
  for_each_name(unit, [&](const std::string& name, Entity& entity) {
    const auto* hidden = as<HiddenName>(&entity);
    const Routine* method = hidden != nullptr ? hidden->complaint : routine_of(&entity);
    if (method == nullptr) {
      return;
    }
    if (has_member(unit, name)) {
      return reporter_.error(
          method->span, fmt::format("'{}' is already a variable of class '{}'", name, unit.name));
    }
    add_member_name(name, &entity).is_method = true;
    unit.members.push_back({name, is_public(unit, name), method});
  });

  bool has_first_values = false;
  unit.for_each_item([&](const Node& item, bool /*is_public*/) {
    has_first_values = has_first_values || (item.kind == Kind::Var && view::value(item) != nullptr);
  });
  if (has_first_values) {
    unit.instance_initialiser =
        &add_bare_routine("(variables)", unit.specification->focus, unit, nullptr, unit.own);
    add_receiver(*unit.instance_initialiser);
  }
}

}  // namespace polysetl::setl2
