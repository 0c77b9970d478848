#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/setl2/resolve/code_resolver.hpp"

// What a name means where it stands.
namespace polysetl::setl2 {

/// Null for a name that is free to be an undeclared variable.
Entity* CodeResolver::find(const std::string& name) const {
  Entity* entity = names_->visible(name);
  const Unit* unit = unit_of(entity);
  const bool is_free = as<HiddenName>(entity) != nullptr || (unit != nullptr && !unit->is_class());
  return is_free ? nullptr : entity;
}

/// What a name stands for, plain or qualified. Null for an undeclared one or any other node.
Entity* CodeResolver::look_up(const Node& node) {
  return node.kind == Kind::Dot    ? look_up_qualified(node)
         : node.kind == Kind::Name ? find(node.text)
                                   : nullptr;
}

/// The routine around the current code that `name` stands for, or null. The name may be qualified
/// by the routines and the unit around that one, as in `p.f.g`.
const Routine* CodeResolver::enclosing_routine(const Node& name) const {
  const Routine* enclosing = &routine_;
  while (enclosing != nullptr && enclosing->name != name.text) {
    enclosing = enclosing->parent;
  }
  const Node* part = &name;
  for (const Routine* level = enclosing; part->kind == Kind::Dot; level = level->parent) {
    if (level == nullptr || level->name != part->text) {
      return nullptr;
    }
    part = &view::Suffixed(*part).base;
    if (part->text != (level->parent != nullptr ? level->parent->name : routine_.unit.name)) {
      return nullptr;
    }
  }
  return is_qualifier(*part) ? enclosing : nullptr;
}

/// Whether a node is a plain name that no variable or constant has taken.
bool CodeResolver::is_qualifier(const Node& node) const {
  return node.kind == Kind::Name && !is_data(find(node.text)) && !undeclared_.contains(node.text);
}

Entity* CodeResolver::look_up_qualified(const Node& dot) {
  const Node& left = view::Suffixed(dot).base;
  if (const Routine* enclosing = enclosing_routine(left)) {
    if (Entity* entity = enclosing->names.here(dot.text)) {
      return entity;
    }
    if (enclosing == &routine_ && undeclared_.contains(dot.text)) {
      return undeclared_.at(dot.text).entity;
    }
  }
  const Unit* unit = unit_of(routine_.unit.units.here(left.text));
  if (unit == nullptr || !is_qualifier(left)) {
    return nullptr;
  }
  const bool is_inside =
      unit == &routine_.unit || std::ranges::count(routine_.unit.lineage, unit) > 0;
  Entity* entity = (is_inside ? unit->own : unit->exported).here(dot.text);
  entity = entity == nullptr && is_inside ? unit->inherited.here(dot.text) : entity;
  if (entity == nullptr || as<HiddenName>(entity) != nullptr) {
    reporter_.error(dot.focus, fmt::format("'{}' has no {}name '{}'", left.text,
                                           is_inside ? "" : "public ", dot.text));
    return &resolver_.faulty_;
  }
  return entity;
}

/// A name that is called can mean a few things that it means nowhere else.
Entity* CodeResolver::look_up_callee(const Node& callee) {
  Entity* entity = look_up(callee);
  if (entity != nullptr || callee.kind != Kind::Name || undeclared_.contains(callee.text) ||
      (is_entry() && resolver_.session_.undeclared.contains(callee.text))) {
    return entity;
  }
  if (const auto* hidden = as<HiddenName>(names_->visible(callee.text));
      hidden != nullptr && hidden->complaint != nullptr) {
    return &resolver_.add_entity(callee.text, hidden->complaint);
  }
  if (is_unsupported_builtin(callee.text)) {
    return &resolver_.add_entity(callee.text, UnsupportedName());
  }
  const bool may_come_later = resolver_.is_interactive() && !routine_.is_main;
  return may_come_later ? &resolver_.add_entity(callee.text, AwaitedName()) : nullptr;
}

/// The variable for a name that nothing declares, which its first use makes.
Entity& CodeResolver::undeclared(const Node& name) {
  const auto [found, is_new] = undeclared_.try_emplace(name.text, Undeclared{nullptr, name.focus});
  Undeclared& variable = found->second;
  if (!is_new) {
    return *variable.entity;
  }
  if (resolver_.options_.requires_declarations) {
    reporter_.error(name.focus, fmt::format("'{}' is not declared", name.text));
  }
  if (!is_entry()) {
    variable.entity = &resolver_.add_entity(name.text, VariableName{.owner = &routine_},
                                            recorder_.imply(name, statements_, routine_.heading));
    return *variable.entity;
  }
  Entity*& kept = resolver_.session_.undeclared[name.text];
  variable.is_assigned = kept != nullptr;
  if (kept == nullptr) {
    kept = &resolver_.add_entity(name.text, VariableName{.is_static = true},
                                 recorder_.imply(name, {}, nullptr));
  }
  return *(variable.entity = kept);
}

/// Notes what a name stands for, both for the lowering and in the table.
void CodeResolver::settle(const Node& node, Entity& entity, Role role) {
  resolver_.resolutions_[&node] = {&entity};
  if (entity.entry == nullptr && recorder_.is_complete() &&
      resolver_.builtins_.here(entity.name) == &entity) {
    entity.entry = &recorder_.builtin(entity.name, as<BuiltinName>(&entity) != nullptr
                                                       ? analysis::Kind::Procedure
                                                       : analysis::Kind::Constant);
  }
  recorder_.record(node.focus, entity.entry, role);
  for (const Node* part = &node; part->kind == Kind::Dot;) {
    part = &view::Suffixed(*part).base;
    if (const Entity* qualifier = names_->visible(part->text)) {
      recorder_.record(part->focus, qualifier->entry, Role::Mention);
    }
  }
}

/// Notes the selector or member that a Dot names, and yields the value that it is a part of.
const Node& CodeResolver::settle_selection(const Node& dot, Role role) {
  const Node& left = view::Suffixed(dot).base;
  if (const Entity* selector = find(dot.text); as<SelectorName>(selector) != nullptr) {
    recorder_.record(dot.focus, selector->entry, role);
    resolver_.resolutions_[&dot] = {selector, &left};
    return left;
  }
  const MemberName* member = resolver_.member(dot.text);
  if (member == nullptr) {
    std::vector<std::string> names;
    for (const auto& [name, other] : resolver_.members_) {
      names.push_back(name);
    }
    const std::string similar = closest_word(dot.text, names);
    reporter_.error(
        dot.focus, fmt::format("'{}' is not a selector, or a member of any class", dot.text),
        similar.empty() ? std::vector<Note>()
                        : std::vector<Note>{{fmt::format("did you mean '{}'?", similar)}});
    resolver_.resolutions_[&dot] = {&resolver_.faulty_};
    return left;
  }
  // Only the run can tell which class the object has, so this is a use of each one's member.
  for (const Entity* declaration : member->declarations) {
    recorder_.record(dot.focus, declaration->entry, role);
  }
  const Node& object = object_of(dot);
  resolver_.resolutions_[&dot] = {nullptr, &object};
  return object;
}

/// What stands before the member that a Dot names. The member's class may come between them, as in
/// `x.stack.pop`. As in the original, that says where the name is declared, and the object's own
/// class still decides which method runs.
const Node& CodeResolver::object_of(const Node& dot) {
  const Node& left = view::Suffixed(dot).base;
  const Unit* unit = left.kind == Kind::Dot ? unit_of(find(left.text)) : nullptr;
  if (unit == nullptr || resolver_.member(left.text) != nullptr || look_up(left) != nullptr) {
    return left;
  }
  recorder_.record(left.focus, unit->entity->entry, Role::Mention);
  const Node& object = view::Suffixed(left).base;
  const Entity* member = unit->own.here(dot.text);
  if (member == nullptr && unit->inherited.here(dot.text) == nullptr) {
    reporter_.error(dot.focus, fmt::format("class {} has no member '{}'", left.text, dot.text));
  } else if (object.kind == Kind::Self && member != nullptr && find(dot.text) != member) {
    reporter_.error(dot.focus, fmt::format("to call the hidden method, write {}.{} without 'self'",
                                           left.text, dot.text));
  }
  return object;
}

}  // namespace polysetl::setl2
