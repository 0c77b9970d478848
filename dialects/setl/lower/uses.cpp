#include <algorithm>
#include <iterator>

#include "dialects/common/lower/lowering.hpp"
#include "dialects/setl/lower/resolver.hpp"

// The uses of names. resolver.cpp has the declarations.
namespace polysetl::setl {

/// Yields whether the node's children are to be visited too.
bool Resolver::visit(const Node& node, Context& context) {
  switch (node.kind) {
    case Kind::Name:
      resolve_name(node, context);
      break;
    case Kind::Dot:
      return !resolve_qualified(node, context);
    case Kind::Apply:
      resolve_call(node, context);
      break;
    case Kind::Assign:
      note_assigned(&view::Assignment(node).target, context);
      break;
    case Kind::Extract:
      note_assigned(view::Extract(node).target, context);
      break;
    case Kind::EachMember:
    case Kind::EachPair:
    case Kind::EachImageSet:
      note_assigned(&view::Iterator(node).target, context);
      note_assigned(view::Iterator(node).key, context);
      break;
    case Kind::Update:
      if (node.text == "+" || node.text == "?") {
        // These are the two that give a value to a variable that has none.
        note_assigned(&view::Assignment(node).target, context);
      }
      [[fallthrough]];
    case Kind::Prefix:
    case Kind::Infix:
    case Kind::Compound:
      if (Definition* const* found = context.names.find(node.text)) {
        meanings_[&node] = *found;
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
  context.names.declare(name.text, &added);
  context.undeclared.push_back(&added);
  return meanings_[&name] = &added;
}

/// Yields whether a Dot is a name qualified by its unit. Otherwise it selects a part of a value,
/// and has a meaning only if it names a selector.
bool Resolver::resolve_qualified(const Node& dot, const Context& context) {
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
  const Unit& unit = *qualifier->second;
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
  const Definition* definition = resolve_name(callee, context);
  const Nodes parameters = definition != nullptr && definition->role == Role::Routine
                               ? Signature(*definition->node).parameters
                               : Nodes();
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const Mode mode = !parameters.empty()
                          ? common::mode_of(*parameters[std::min(index, parameters.size() - 1)])
                      : builtin != nullptr ? builtin->mode_of(index)
                                           : Mode::In;
    if (mode != Mode::In) {
      note_assigned(arguments[index], context);
    }
  }
}

/// `target` may be null.
void Resolver::note_assigned(const Node* target, Context& context) {
  syntax::walk(target, [&](const Node& node) {
    if (Definition* definition = node.kind == Kind::Name ? resolve_name(node, context) : nullptr) {
      definition->is_assigned = true;
    }
    return node.kind == Kind::Tuple || node.kind == Kind::Variadic;
  });
}

void Resolver::note_unset(const Context& context) {
  // Each explanation looks at every name, so a file of nothing but slips gets only the first few.
  constexpr std::size_t kMostExplained = 100;
  for (const Definition* variable : context.undeclared) {
    if (variable->is_assigned || (unset_.size() >= kMostExplained && !is_interactive_)) {
      continue;
    }
    std::vector<std::string> names = context.names.visible_names();
    std::ranges::move(procedure_names(), std::back_inserter(names));
    const bool is_used_outside =
        context.is_procedure && context.unit.undeclared.find_here(variable->name) != nullptr;
    unset_.push_back({variable->node->span,
                      common::explain_unset(variable->name, is_used_outside, std::move(names))});
  }
}

}  // namespace polysetl::setl
