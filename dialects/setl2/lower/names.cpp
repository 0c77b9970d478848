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

std::optional<Entity> Lowering::resolve_qualified(const Node& dot) {
  const Node& left = view::Suffixed(dot).base;
  const std::string& owner = left.text;
  if (left.kind != Kind::Name || is_data(find(owner)) || undeclared_.contains(owner)) {
    return std::nullopt;
  }
  const Entity* entity = nullptr;
  const Routine* enclosing = &routine_;
  while (enclosing != nullptr && enclosing->name != owner) {
    enclosing = enclosing->parent;
  }
  if (enclosing != nullptr) {
    entity = enclosing->names.find_here(dot.text);
    if (entity == nullptr && enclosing == &routine_ && undeclared_.contains(dot.text)) {
      return VariableName{undeclared_.at(dot.text).variable};
    }
  }
  Unit* const* unit = std::get_if<Unit*>(routine_.unit.units.find_here(owner));
  if (entity == nullptr && unit != nullptr) {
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
  return build.member(lower_left(view::Suffixed(node).base), *site);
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
    std::ranges::sort(candidates);
    const Node* enclosing =
        routine_.parent != nullptr ? routine_.parent->definition : routine_.unit.body;
    std::string advice;
    if (std::get_if<HiddenName>(names_->find(name)) != nullptr) {
      advice = fmt::format("; two units give that name, so write it as unit.{}", name);
    } else if (enclosing != routine_.definition && mentions(enclosing, name)) {
      advice = "; a variable of the enclosing code is visible only if it is declared with 'var'";
    } else if (const std::string similar = closest_word(name, candidates); !similar.empty()) {
      advice = fmt::format("; did you mean '{}'?", similar);
    }
    linker_.unset_variables.push_back(
        {variable.first_read,
         fmt::format("'{}' is never given a value here, so it is om{}", name, advice)});
  }
}

}  // namespace polysetl::setl2
