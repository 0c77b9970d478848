#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/common/lower/lowering.hpp"
#include "dialects/setl/lower/resolver.hpp"

// The uses of names. resolver.cpp has the declarations.
namespace polysetl::setl {

/// Yields whether the node's children are to be visited too.
bool Resolver::visit(const Node& node, Context& context) {
  switch (node.kind) {
    case Kind::Name:
      resolve_name(node, context);
      record_use(node, context);
      break;
    case Kind::Dot: {
      const bool is_qualified = resolve_qualified(node, context);
      record_use(node, context);
      return !is_qualified;
    }
    case Kind::Unparsed:
      for (const Node* name : node.children) {
        if (Definition* definition = resolve_name(*name, context)) {
          recorder_.record_unparsed(name->focus, definition->entry);
        }
      }
      return false;
    case Kind::Label:
    case Kind::Goto:
      context.jumps.push_back(&node);
      break;
    case Kind::Apply:
      resolve_call(node, context);
      break;
    case Kind::Assign:
      note_assigned(&view::Assignment(node).target, common::Role::Write, context);
      break;
    case Kind::Extract:
      note_assigned(view::Extract(node).target, common::Role::Write, context);
      note_updated(view::Extract(node).source, context);
      break;
    case Kind::EachMember:
    case Kind::EachPair:
    case Kind::EachImageSet:
      note_assigned(&view::Iterator(node).target, common::Role::Write, context);
      note_assigned(view::Iterator(node).key, common::Role::Write, context);
      excuse(view::Iterator(node).target, context);
      break;
    case Kind::Update:
      note_updated(view::Assignment(node).target, context);
      if (node.text == "+" || node.text == "?") {
        // These are the two that give a value to a variable that has none.
        note_assigned(&view::Assignment(node).target, common::Role::Update, context);
      }
      [[fallthrough]];
    case Kind::Prefix:
    case Kind::Infix:
    case Kind::Compound:
      if (Definition* const* found = context.names.find(node.text)) {
        meanings_[&node] = *found;
      }
      if (node.kind == Kind::Infix && node.text == "?") {
        excuse(view::Infix(node).left, context);
      }
      if (find_operator(node.text) == nullptr && node.kind != Kind::Update) {
        record_use(node, context);
      }
      break;
    default:
      break;
  }
  return true;
}

/// Null for a name that is built in. Any other name that is not declared makes a new variable.
Definition* Resolver::resolve_name(const Node& name, Context& context) {
  if (const auto known = meanings_.find(&name); known != meanings_.end()) {
    return known->second;
  }
  Definition* const* found = context.names.find(name.text);
  if (found != nullptr && *found != nullptr) {
    return meanings_[&name] = *found;
  }
  if (value_of_word(name.text) || name.text == "nargs" ||
      vocabulary_.builtin(name.text) != nullptr) {
    return nullptr;
  }
  if (found != nullptr) {
    diagnostics_->error(
        name.focus,
        fmt::format("two packages give the name '{0}', so write it as package.{0}", name.text));
  }
  const bool outlives_entry = &context.unit == &session_ && !context.is_procedure;
  Definition& added =
      definitions_.emplace_back(Definition{Role::Variable, name.text, &name, !outlives_entry});
  added.entry = recorder_.imply(name, context.scope, context.heading);
  context.names.declare(name.text, &added);
  context.undeclared.push_back(&added);
  return meanings_[&name] = &added;
}

/// Yields whether a Dot is a name qualified by its unit. Otherwise it selects a part of a value,
/// and has a meaning only if it names a selector.
bool Resolver::resolve_qualified(const Node& dot, Context& context) {
  const Node& left = view::Suffixed(dot).base;
  const auto qualifier = context.unit.qualifiers.find(left.text);
  if (left.kind != Kind::Name || qualifier == context.unit.qualifiers.end() ||
      context.names.find(left.text) != nullptr) {
    Definition* const* found = context.names.find(dot.text);
    if (found != nullptr && *found != nullptr && (*found)->role == Role::Selector) {
      meanings_[&dot] = *found;
    }
    return false;
  }
  Unit& unit = *qualifier->second;
  recorder_.record(left.focus, unit.entry, common::Role::Mention);
  Definition* const* found =
      (&unit == &context.unit ? unit.declared : unit.exported).find_here(dot.text);
  if (found == nullptr || (*found)->role == Role::Selector) {
    diagnostics_->error(dot.focus, fmt::format("'{}' has no {}name '{}'", left.text,
                                               &unit == &context.unit ? "" : "public ", dot.text));
  } else {
    meanings_[&dot] = *found;
  }
  return true;
}

/// Notes the arguments that a procedure assigns.
void Resolver::resolve_call(const Node& call, Context& context) {
  const auto [callee, arguments] = view::Suffixed(call);
  if (callee.kind != Kind::Name) {
    return;
  }
  const Builtin* builtin = vocabulary_.builtin(callee.text);
  if (&context.unit == &session_ && context.is_procedure && builtin == nullptr &&
      context.names.find(callee.text) == nullptr) {
    meanings_[&callee] =
        &definitions_.emplace_back(Definition{Role::Routine, callee.text, nullptr});
    return;
  }
  Definition* definition = resolve_name(callee, context);
  if (definition != nullptr && !context.roles.contains(&callee)) {
    definition->is_called = true;
  }
  const Nodes parameters = definition != nullptr && definition->role == Role::Routine
                               ? Signature(*definition->node).parameters
                               : Nodes();
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const Mode mode = !parameters.empty()
                          ? common::mode_of(*parameters[std::min(index, parameters.size() - 1)])
                      : builtin != nullptr ? builtin->mode_of(index)
                                           : Mode::In;
    if (mode != Mode::In) {
      note_assigned(arguments[index],
                    mode == Mode::Out ? common::Role::Write : common::Role::Update, context);
    }
  }
}

/// `target` may be null.
void Resolver::note_assigned(const Node* target, common::Role role, Context& context) {
  syntax::walk(target, [&](const Node& node) {
    if (node.kind == Kind::Tuple || node.kind == Kind::Variadic) {
      return true;
    }
    note_updated(node, context);
    context.roles[&node] = role;
    if (Definition* definition = node.kind == Kind::Name ? resolve_name(node, context) : nullptr) {
      definition->is_assigned = true;
    }
    if (&node != target) {
      excuse(node, context);
    }
    return false;
  });
}

void Resolver::excuse(const Node& node, Context& context) {
  if (const Definition* variable =
          node.kind == Kind::Name ? resolve_name(node, context) : nullptr) {
    common::Recorder::excuse(variable->entry);
  }
}

/// To change a part of a variable is to update that variable.
void Resolver::note_updated(const Node& place, Context& context) {
  const Node* part = &place;
  context.roles[part] = common::Role::Update;
  while (part->kind == Kind::Apply || part->kind == Kind::Images || part->kind == Kind::Slice ||
         part->kind == Kind::Dot) {
    part = &view::Suffixed(*part).base;
    context.roles[part] = common::Role::Update;
  }
}

/// Enters a name or an operator in the table, once it has been resolved.
void Resolver::record_use(const Node& name, Context& context) {
  const auto noted = context.roles.extract(&name);
  const common::Role role = noted ? noted.mapped() : common::Role::Read;
  if (const auto known = meanings_.find(&name);
      known != meanings_.end() && known->second != nullptr) {
    Definition& definition = *known->second;
    const bool is_code = definition.role == Role::Routine || definition.role == Role::Refinement;
    recorder_.record(name.focus, definition.entry, is_code ? common::Role::Call : role);
  } else if (recorder_.is_complete() && name.kind != Kind::Dot && is_letter(name.text.front())) {
    const Builtin* builtin = vocabulary_.builtin(name.text);
    if (builtin != nullptr && builtin->form < Form::Value) {
      recorder_.record(name.focus, recorder_.builtin(name.text, analysis::Kind::Procedure),
                       common::Role::Call);
    } else if (name.kind == Kind::Name) {
      recorder_.record(name.focus, recorder_.builtin(name.text, analysis::Kind::Constant), role);
    }
  }
}

void Resolver::record_labels(const Node& routine, const Context& context) {
  if (!recorder_.is_complete()) {
    return;
  }
  std::map<std::string_view, common::Entry> labels;
  for (const Node* label : context.jumps) {
    if (label->kind == Kind::Label) {
      labels[label->text] = recorder_.declare(*label, analysis::Kind::Label,
                                              common::statements_of(routine), context.heading);
    }
  }
  for (const Node* jump : context.jumps) {
    if (jump->kind == Kind::Goto) {
      recorder_.record(jump->focus, labels[jump->text], common::Role::Mention);
    }
  }
}

void Resolver::note_unset(const Context& context) {
  for (const Definition* variable : context.undeclared) {
    if (variable->is_assigned) {
      continue;
    }
    common::UnsetVariable unset{variable->entry.definition, variable->node->focus};
    if (context.is_procedure && context.unit.undeclared.find_here(variable->name) != nullptr) {
      unset.reason = common::kUndeclaredOutside;
    } else {
      common::explain_foreign_name(unset, variable->is_called, {});
    }
    warnings_.add(std::move(unset));
  }
}

}  // namespace polysetl::setl
