#include <fmt/core.h>

#include <algorithm>

#include "core/ir/builder.hpp"
#include "core/source/text.hpp"
#include "dialects/setl2/lower/linker.hpp"

namespace polysetl::setl2 {
namespace {

bool is_public(const Unit& unit, std::string_view name) {
  return std::ranges::any_of(unit.lineage,
                             [&](const Unit* ancestor) { return ancestor->specifies(name); });
}

/// Calls `visit` for each name of a class that its own names do not hide.
template <class Visit>
void for_each_name(const Unit& unit, Visit visit) {
  for (const auto& [name, entity] : unit.own.names()) {
    visit(name, entity);
  }
  for (const auto& [name, entity] : unit.inherited.names()) {
    if (unit.own.find_here(name) == nullptr) {
      visit(name, entity);
    }
  }
}

}  // namespace

Linker::MemberInfo& Linker::member_info(const std::string& name) {
  return members_.try_emplace(name, MemberInfo{static_cast<Symbol>(members_.size())}).first->second;
}

const MemberSite* Linker::member_site(const std::string& name, const Unit& user) {
  const auto found = members_.find(name);
  if (found == members_.end()) {
    return nullptr;
  }
  return &module_.add_site({found->second.symbol, name, user.shape, found->second.is_field});
}

bool Linker::is_ever_a_method(const std::string& name) const {
  const auto found = members_.find(name);
  return found != members_.end() && found->second.is_method;
}

std::vector<std::string> Linker::member_names() const {
  std::vector<std::string> names;
  for (const auto& [name, info] : members_) {
    names.push_back(name);
  }
  return names;
}

void Linker::inherit(Unit& unit) {
  unit.is_being_declared = true;
  for (const Node* item : unit.specification->children) {
    Unit* superclass = item->kind == Kind::Inherit ? require(item->text, item->span) : nullptr;
    if (superclass == nullptr) {
      continue;
    }
    if (!superclass->is_class() || superclass->is_being_declared) {
      diagnostics().error(
          item->span,
          superclass->is_class()
              ? fmt::format("class '{}' would inherit from itself", unit.name)
              : fmt::format("'{}' is a package, and only a class can be inherited", item->text));
      continue;
    }
    unit.superclasses.push_back(superclass);
    unit.used.push_back(superclass);
    for (Unit* ancestor : superclass->lineage) {
      if (unit.units.declare(ancestor->name, ancestor)) {
        unit.lineage.push_back(ancestor);
      }
    }
    for_each_name(*superclass, [&](const std::string& name, const Entity& entity) {
      const Entity* earlier = unit.inherited.find_here(name);
      Routine* const* one = std::get_if<Routine*>(earlier);
      Routine* const* other = std::get_if<Routine*>(&entity);
      if (earlier == nullptr || *earlier == entity) {
        unit.inherited.redeclare(name, entity);
      } else if (one != nullptr && other != nullptr) {
        add_conflict(unit, name, **one, **other);
      } else if (!std::holds_alternative<HiddenName>(*earlier)) {
        unit.inherited.redeclare(
            name, std::holds_alternative<HiddenName>(entity) ? entity : HiddenName());
      }
    });
    for (const auto& [name, entity] : superclass->exported.names()) {
      unit.exported.declare(name, entity);
    }
  }
  unit.lineage.push_back(&unit);
  unit.is_being_declared = false;
}

/// Hides a method that two superclasses define, behind one that says so when it is called.
void Linker::add_conflict(Unit& unit, const std::string& name, const Routine& one,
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
    diagnostics().warning(unit.specification->focus, message);
  }
  if (is_optional || is_overridden) {
    return unit.inherited.redeclare(name, HiddenName());
  }
  // It has no place of its own, so that the error points at its caller.
  Routine& complaint = add_bare_routine(name, {}, unit, nullptr, unit.own);
  add_receiver(complaint);
  complaint.modes = other.modes;
  for (std::size_t count = other.modes.size(); count > 0; --count) {
    complaint.function.parameters.push_back({&module_.add_temporary(complaint.function)});
  }
  complaint.function.body =
      ir::Builder(module_, complaint.function).call(failing_native(name, message), {});
  unit.inherited.redeclare(name, HiddenName{&complaint});
}

/// The order is the original's, which shows in printing and in binary files: the body's variables,
/// then the superclasses', then the specification's.
void Linker::add_fields(Unit& unit, const Unit& from, std::vector<const Unit*>& done) {
  if (std::ranges::find(done, &from) != done.end()) {
    return;
  }
  done.push_back(&from);
  const auto add_those_of = [&](const Node* part) {
    from.for_each_item([&](const Node& item, bool is_specified) {
      if (item.kind != Kind::Var || is_specified != (part == from.specification)) {
        return;
      }
      MemberInfo& info = member_info(item.text);
      info.is_field = true;
      if (unit.shape->member(info.symbol).exists()) {
        diagnostics().error(
            item.focus,
            fmt::format("class '{}' would have two variables named '{}'", unit.name, item.text));
      }
      unit.shape->add_field(info.symbol, upper_case(item.text), is_specified);
    });
  };
  add_those_of(from.body);
  for (const Unit* superclass : from.superclasses) {
    with_stack_room([&] { add_fields(unit, *superclass, done); });
  }
  add_those_of(from.specification);
}

void Linker::build_shape(Unit& unit) {
  unit.shape = &shapes_.emplace_back(upper_case(unit.name));
  for (const Unit* ancestor : unit.lineage) {
    unit.shape->add_ancestor(*ancestor->shape);
  }
  std::vector<const Unit*> done;
  add_fields(unit, unit, done);
  for_each_name(unit, [&](const std::string& name, const Entity& entity) {
    const auto* hidden = std::get_if<HiddenName>(&entity);
    Routine* const* method =
        hidden != nullptr ? &hidden->complaint : std::get_if<Routine*>(&entity);
    if (method == nullptr || *method == nullptr) {
      return;
    }
    MemberInfo& info = member_info(name);
    if (unit.shape->member(info.symbol).exists()) {
      return diagnostics().error(
          (*method)->function.span,
          fmt::format("'{}' is already a variable of class '{}'", name, unit.name));
    }
    info.is_method = true;
    unit.shape->add_method(info.symbol, (*method)->function.code, is_public(unit, name));
    if (const std::optional<Hook> hook = Hook::named(name)) {
      unit.shape->set_hook(*hook, (*method)->function.code);
    }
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
