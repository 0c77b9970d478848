#include "core/source/text.hpp"
#include "dialects/setl/resolve/code_resolver.hpp"

// What a name means where it stands.
namespace polysetl::setl {

/// Null for a name that nothing has defined so far, or that two packages give.
Definition* CodeResolver::find(std::string_view name) const {
  Definition* const* found = names_.find(name);
  return found != nullptr ? *found : nullptr;
}

bool CodeResolver::is_predefined(std::string_view name) const {
  return value_of_word(name) || name == "nargs" || resolver_.vocabulary_.builtin(name) != nullptr;
}

/// For a Dot that selects a part of a value, that value. Null for a name, qualified or not.
const Node* CodeResolver::whole_of(const Node& node) const {
  if (node.kind != Kind::Dot) {
    return nullptr;
  }
  const Node& left = view::Suffixed(node).base;
  const bool is_qualifier = left.kind == Kind::Name && unit_.qualifiers.contains(left.text) &&
                            names_.find(left.text) == nullptr;
  return is_qualifier ? nullptr : &left;
}

/// Null for a built-in, for a field that is no selector, and for a qualified name that is at fault.
Definition* CodeResolver::look_up(const Node& name) {
  Definition* found = find(name.text);
  if (name.kind == Kind::Name) {
    return found != nullptr || is_predefined(name.text) ? found : &add_undeclared(name);
  }
  if (whole_of(name) == nullptr) {
    return look_up_qualified(name);
  }
  return found != nullptr && found->role == Definition::Role::Selector ? found : nullptr;
}

Definition* CodeResolver::look_up_qualified(const Node& dot) {
  const Node& left = view::Suffixed(dot).base;
  Resolver::Unit& unit = *unit_.qualifiers.at(left.text);
  recorder_.record(left.focus, unit.entry, Role::Mention);
  Definition* const* found = (&unit == &unit_ ? unit.declared : unit.exported).find_here(dot.text);
  if (found != nullptr && (*found)->role != Definition::Role::Selector) {
    return *found;
  }
  reporter_.error(dot.focus, fmt::format("'{}' has no {}name '{}'", left.text,
                                         &unit == &unit_ ? "" : "public ", dot.text));
  return nullptr;
}

Definition& CodeResolver::add_undeclared(const Node& name) {
  if (names_.find(name.text) != nullptr) {
    reporter_.error(
        name.focus,
        fmt::format("two packages give the name '{0}', so write it as package.{0}", name.text));
  }
  const bool outlives_entry = is_at_prompt() && routine_.kind != Kind::Procedure;
  Definition& added = resolver_.definitions_.emplace_back(
      Definition{Definition::Role::Variable, name.text, &name, !outlives_entry});
  added.entry = recorder_.imply(name, scope_, heading_);
  names_.declare(name.text, &added);
  undeclared_.push_back(&added);
  return added;
}

/// Looks up a Name or a Dot, and notes what it stands for.
Definition* CodeResolver::settle(const Node& name, Role role) {
  Definition* definition = look_up(name);
  record_use(name, definition, role);
  return definition;
}

/// Notes the definition of a name or an operator, both for the later stages and in the table.
void CodeResolver::record_use(const Node& name, Definition* definition, Role role) {
  if (definition != nullptr) {
    resolver_.meanings_[&name] = definition;
    const bool is_code = definition->role == Definition::Role::Routine ||
                         definition->role == Definition::Role::Refinement;
    recorder_.record(name.focus, definition->entry, is_code ? Role::Call : role);
  } else if (recorder_.is_complete() && name.kind != Kind::Dot && is_letter(name.text.front())) {
    const Builtin* builtin = resolver_.builtin_named(name);
    if (builtin != nullptr && builtin->form < Form::Value) {
      recorder_.record(name.focus, &recorder_.builtin(name.text, analysis::Kind::Procedure),
                       Role::Call);
    } else if (name.kind == Kind::Name) {
      recorder_.record(name.focus, &recorder_.builtin(name.text, analysis::Kind::Constant), role);
    }
  }
}

}  // namespace polysetl::setl
