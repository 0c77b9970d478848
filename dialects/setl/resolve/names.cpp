#include "core/source/text.hpp"
#include "dialects/setl/resolve/code_resolver.hpp"
#include "dialects/setl/resolve/headings.hpp"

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
  if (resolver_.builtin_statements_.contains(&name)) {
    return nullptr;
  }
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
  if (definition != nullptr) {
    check_access(name, *definition, role);
  }
  return definition;
}

/// Reports the use of a directory's variable that the member's list does not allow.
void CodeResolver::check_access(const Node& name, const Definition& definition, Role role) {
  const bool writes = role != Role::Read;
  if ((writes ? unit_.unwritable : unit_.unreadable).erase(&definition) == 0) {
    return;
  }
  // To add `writes` will mend the reads too.
  unit_.unreadable.erase(&definition);
  reporter_.error(
      name.focus,
      fmt::format("{} {} the shared variable '{}', so it needs '{} {};'", heading_of(*unit_.node),
                  writes ? "changes" : "reads", name.text, writes ? "writes" : "reads", name.text),
      {{"add that to this list", unit_.member_list->focus}});
}

/// The error for a variable that is never changed, if it was meant as another unit's procedure.
std::optional<Diagnostic> CodeResolver::missing_import(const Definition& variable) const {
  const std::string& name = variable.name;
  std::optional<Diagnostic> error;
  for (const Resolver::Unit& other : resolver_.units_) {
    Definition* const* found = other.declared.find_here(name);
    const bool is_library = other.node->kind == Kind::Library;
    if (variable.is_changed || found == nullptr || (*found)->role != Definition::Role::Routine ||
        (!is_library && (other.member_list == nullptr || unit_.member_list == nullptr))) {
      continue;
    }
    const std::string owner = heading_of(*other.node);
    const Note definition{"it is defined here", (*found)->node->focus};
    if (other.exported.find_here(name) != nullptr) {
      return Diagnostic{
          Severity::Error,
          variable.node->focus,
          fmt::format("'{}' is a procedure of {}, so this unit needs '{} {};'", name, owner,
                      is_library ? "libraries" : "imports", is_library ? other.node->text : name),
          {definition}};
    }
    if (variable.is_called) {
      error = {Severity::Error,
               variable.node->focus,
               fmt::format("'{}' is a procedure of {}, which does not export it", name, owner),
               {definition}};
    }
  }
  return error;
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
