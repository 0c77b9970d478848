#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/setl2/lower/lowering.hpp"

namespace polysetl::setl2 {
namespace {

bool is_data(const Entity* entity) {
  return std::get_if<VariableName>(entity) != nullptr ||
         std::get_if<FieldName>(entity) != nullptr || std::get_if<LiteralName>(entity) != nullptr;
}

bool mentions(const Node* definition, const std::string& name) {
  bool is_found = false;
  syntax::walk(definition, [&](const Node& node) {
    is_found = is_found || (node.kind == Kind::Name && node.text == name);
    return !is_found &&
           (&node == definition || (node.kind != Kind::Procedure && node.kind != Kind::Lambda));
  });
  return is_found;
}

}  // namespace

/// Null for a name that is free to be an undeclared variable.
const Entity* Lowering::find(const std::string& name) const {
  const Entity* entity = names_->find(name);
  Unit* const* unit = std::get_if<Unit*>(entity);
  const bool is_free =
      std::get_if<HiddenName>(entity) != nullptr || (unit != nullptr && !(*unit)->is_class());
  return is_free ? nullptr : entity;
}

/// What a name stands for, plain or qualified. Nothing, for an undeclared one or any other node.
std::optional<Entity> Lowering::resolve(const Node& node) {
  if (node.kind == Kind::Dot) {
    return resolve_qualified(node);
  }
  const Entity* entity = node.kind == Kind::Name ? find(node.text) : nullptr;
  return entity != nullptr ? std::optional(*entity) : std::nullopt;
}

/// The routine around the current code that `name` stands for, or null. The name may be qualified
/// by the routines and the unit around that one, as in `p.f.g`.
const Routine* Lowering::enclosing_routine(const Node& name) const {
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
bool Lowering::is_qualifier(const Node& node) const {
  return node.kind == Kind::Name && !is_data(find(node.text)) && !undeclared_.contains(node.text);
}

std::optional<Entity> Lowering::resolve_qualified(const Node& dot) {
  const Node& left = view::Suffixed(dot).base;
  const std::string& owner = left.text;
  const Entity* entity = nullptr;
  const Routine* enclosing = enclosing_routine(left);
  if (enclosing != nullptr) {
    entity = enclosing->names.find_here(dot.text);
    if (entity == nullptr && enclosing == &routine_ && undeclared_.contains(dot.text)) {
      return VariableName{undeclared_.at(dot.text).variable};
    }
  }
  Unit* const* unit = std::get_if<Unit*>(routine_.unit.units.find_here(owner));
  if (entity == nullptr && unit != nullptr && is_qualifier(left)) {
    const std::vector<Unit*>& lineage = routine_.unit.lineage;
    const bool is_inside =
        *unit == &routine_.unit || std::ranges::find(lineage, *unit) != lineage.end();
    entity = (is_inside ? (*unit)->own : (*unit)->exported).find_here(dot.text);
    entity = entity == nullptr && is_inside ? (*unit)->inherited.find_here(dot.text) : entity;
    if (entity == nullptr || std::holds_alternative<HiddenName>(*entity)) {
      const std::string message =
          fmt::format("'{}' has no {}name '{}'", owner, is_inside ? "" : "public ", dot.text);
      return VariableName{&error(dot, message)->variable()};
    }
  }
  return entity != nullptr ? std::optional(*entity) : std::nullopt;
}

Lowering::Undeclared& Lowering::undeclared(const Node& name) {
  if (const auto found = undeclared_.find(name.text); found != undeclared_.end()) {
    return found->second;
  }
  if (linker_.settings().option("declarations") == "required") {
    error(name, fmt::format("'{}' is not declared", name.text));
  }
  Undeclared& added = undeclared_[name.text];
  if (linker_.is_interactive() && routine_.function.runs_once) {
    const auto [entry, is_new] = linker_.entry_variables.try_emplace(name.text);
    entry->second = is_new ? &linker_.module().add_static(name.text) : entry->second;
    added = {entry->second, {}, !is_new};
  } else {
    added = {&linker_.module().add_local(name.text, routine_.function)};
  }
  return added;
}

Expr Lowering::own_field(const Node& node) {
  if (routine_.self == nullptr) {
    return error(node, fmt::format("'{}' belongs to an object, and there is no current object here",
                                   node.text));
  }
  return at(node).member(at(node).variable(*routine_.self),
                         *linker_.member_site(node.text, routine_.unit));
}

Expr Lowering::value_of(const Node& node, const Entity& entity) {
  const ir::Builder build = at(node);
  const auto refuse_write_parameters = [&] {
    return error(node,
                 fmt::format("'{}' has write parameters, so it can only be called", node.text));
  };
  if (const auto* named = std::get_if<VariableName>(&entity)) {
    return build.variable(*named->variable);
  }
  if (const auto* literal = std::get_if<LiteralName>(&entity)) {
    return build.constant(literal->value);
  }
  if (std::holds_alternative<FieldName>(entity)) {
    return own_field(node);
  }
  if (const auto* builtin = std::get_if<BuiltinName>(&entity)) {
    return builtin->signature != nullptr ? refuse_write_parameters()
                                         : build.constant(Procedure::make(*builtin->native));
  }
  if (Routine* const* routine = std::get_if<Routine*>(&entity)) {
    if (std::ranges::any_of((*routine)->modes, [](Mode mode) { return mode != Mode::In; })) {
      return refuse_write_parameters();
    }
    if ((*routine)->is_method) {
      return routine_.self != nullptr ? bind_method(node, **routine) : own_field(node);
    }
    return build.closure((*routine)->function);
  }
  return error(
      node,
      std::holds_alternative<SelectorName>(entity)
          ? fmt::format("'{0}' is a selector, and can only follow a dot, as in x.{0}", node.text)
          : fmt::format("'{0}' is a class; {0}(...) makes an object of it", node.text));
}

/// What stands before the member that a Dot names. The member's class may come between them, as in
/// `x.stack.pop`. As in the original, that says where the name is declared, and the object's own
/// class still decides which method runs.
const Node& Lowering::object_of(const Node& dot) {
  const Node& left = view::Suffixed(dot).base;
  Unit* const* unit = left.kind == Kind::Dot ? std::get_if<Unit*>(find(left.text)) : nullptr;
  if (unit == nullptr || linker_.member_site(left.text, routine_.unit) != nullptr ||
      resolve(left)) {
    return left;
  }
  const Entity* member = (*unit)->own.find_here(dot.text);
  const Entity* visible = find(dot.text);
  if (member == nullptr && (*unit)->inherited.find_here(dot.text) == nullptr) {
    error(dot, fmt::format("class {} has no member '{}'", left.text, dot.text));
  } else if (const Node& object = view::Suffixed(left).base;
             object.kind == Kind::Self && member != nullptr &&
             (visible == nullptr || *visible != *member)) {
    error(dot, fmt::format("to call the hidden method, write {}.{} without 'self'", left.text,
                           dot.text));
  }
  return view::Suffixed(left).base;
}

/// A selector or a member; not a qualified name.
Expr Lowering::lower_dot(const Node& node, const std::function<Expr(const Node&)>& lower_left) {
  const ir::Builder build = at(node);
  if (const auto* selector = std::get_if<SelectorName>(find(node.text))) {
    return build.part(Op::Element, lower_left(view::Suffixed(node).base),
                      {build.constant(selector->index)});
  }
  const MemberSite* site = linker_.member_site(node.text, routine_.unit);
  if (site == nullptr) {
    const std::string similar = closest_word(node.text, linker_.member_names());
    return error(node, fmt::format("'{}' is not a selector, or a member of any class", node.text),
                 similar.empty() ? std::vector<Note>()
                                 : std::vector<Note>{{fmt::format("did you mean '{}'?", similar)}});
  }
  return build.member(lower_left(object_of(node)), *site);
}

void Lowering::report_unset_variables() {
  for (const auto& [name, variable] : undeclared_) {
    if (variable.is_assigned) {
      continue;
    }
    std::vector<std::string> candidates = routine_.names.visible_names();
    for (const auto& [other, found] : undeclared_) {
      candidates.push_back(other);
    }
    const Node* enclosing =
        routine_.parent != nullptr ? routine_.parent->definition : routine_.unit.body;
    std::string explanation =
        std::get_if<HiddenName>(names_->find(name)) != nullptr
            ? common::explain_unset(name, false, {}) +
                  fmt::format("; two units give that name, so write it as unit.{}", name)
            : common::explain_unset(name,
                                    enclosing != routine_.definition && mentions(enclosing, name),
                                    std::move(candidates));
    linker_.unset_variables.push_back({variable.first_read, std::move(explanation)});
  }
}

}  // namespace polysetl::setl2
