#include "dialects/setl2/resolve/code_resolver.hpp"

// The walk over a routine's code, which finds what each name is used for. names.cpp says what a
// name means where it stands, and checks.cpp whether it can be used in that way.
namespace polysetl::setl2 {
namespace {

Mode mode_of_argument(const Entity* callee, std::size_t index) {
  if (const Routine* routine = routine_of(callee)) {
    return index < routine->modes.size() ? routine->modes[index] : Mode::In;
  }
  const auto* named = as<BuiltinName>(callee);
  return named != nullptr ? named->builtin->mode_of(index) : Mode::In;
}

}  // namespace

void CodeResolver::resolve_procedure() {
  const Node& definition = *routine_.definition;
  const view::Routine parts(definition);
  for (const Node* parameter : parts.parameters.children) {
    Entity& entity = resolver_.add_declared(*parameter, VariableName{.owner = &routine_},
                                            routine_.unit, &routine_);
    resolver_.add_name(*parameter, entity, routine_.names);
    resolver_.resolutions_[parameter] = {&entity};
  }
  for (const Node* item : parts.items) {
    resolver_.declare(*item, routine_.unit, &routine_, routine_.names);
  }
  resolve_body(definition, routine_.names);
}

void CodeResolver::resolve_main() {
  resolve_body(*routine_.definition, routine_.unit.own);
}

void CodeResolver::resolve_initialiser() {
  for (const Node* item : routine_.unit.items_of(routine_)) {
    statements_ = item->span;
    visit(view::value(*item));
  }
  note_unset_variables();
}

/// `names` is where the definition's items have been declared.
void CodeResolver::resolve_body(const Node& definition, const Names& names) {
  statements_ = common::statements_of(definition);
  for (const Kind kind : {Kind::Const, Kind::Var, Kind::Block}) {
    for (const Node* item : definition.children) {
      if (item->kind == kind) {
        kind == Kind::Block ? visit_block(*item, is_entry() && definition.kind == Kind::Script)
                            : visit(view::value(*item));
      }
    }
  }
  note_unset_variables();
  for_each_procedure(definition, names, [&](Routine& routine) {
    CodeResolver(resolver_, routine).resolve_procedure();
  });
}

void CodeResolver::visit_expression(const Node& node) {
  switch (node.kind) {
    case Kind::Name:
    case Kind::Dot:
      return visit_name(node, Role::Read);
    case Kind::Apply:
      return visit_call(node, view::Suffixed(node).base, view::Suffixed(node).arguments);
    case Kind::Self:
      if (routine_.holder_of_self == nullptr) {
        reporter_.error(node.focus, "'self' can be used only in a method");
      }
      return;
    case Kind::Lambda:
      return visit_lambda(node);
    default:
      return visit_shared_expression(node);
  }
}

void CodeResolver::visit_statement(const Node& node) {
  if (node.kind == Kind::Return && routine_.is_main) {
    reporter_.error(node.focus, "'return' can be used only in a procedure",
                    {{"'stop' ends a program"}});
  }
  if (common::is_name(node)) {
    return visit_call(node, node, {});
  }
  node.kind == Kind::Apply ? visit(&node) : visit_shared_statement(node);
}

void CodeResolver::visit_place(const Node& place, Role role) {
  if (common::is_name(place)) {
    visit_name(place, role);
  } else if (place.kind == Kind::Pointed) {
    visit(&view::operand(place));
  } else if (place.kind == Kind::Self) {
    reporter_.error(place.focus,
                    "'self' cannot be assigned to; assign to an instance variable by its own name");
  } else {
    visit_shared_place(place);
  }
}

/// For a Name or a Dot that is not called.
void CodeResolver::visit_name(const Node& name, Role role) {
  if (Entity* entity = look_up(name)) {
    settle(name, *entity, role);
    role == Role::Read ? check_value(name, *entity) : check_place(name, *entity);
  } else if (name.kind == Kind::Name) {
    settle(name, undeclared(name), role);
  } else {
    const Node& whole = settle_selection(name, role);
    role == Role::Read ? visit(&whole) : visit_whole(whole);
  }
}

void CodeResolver::visit_unparsed_name(const Node& name) {
  Entity* entity = find(name.text);
  if (entity != nullptr && entity->entry == nullptr) {
    settle(name, *entity, Role::Mention);
  } else {
    recorder_.record_unparsed(name.focus, *(entity != nullptr ? *entity : undeclared(name)).entry);
  }
}

void CodeResolver::visit_call(const Node& call, const Node& callee, NodeSpan arguments) {
  Entity* entity = look_up_callee(callee);
  if (entity != nullptr) {
    settle(callee, *entity, is_data(entity) ? Role::Read : Role::Call);
    check_call(call, callee, *entity, arguments.size());
  } else if (callee.kind == Kind::Dot) {
    visit(&settle_selection(callee, Role::Call));
  } else {
    visit(&callee);
    if (callee.kind == Kind::Name) {
      undeclared_.at(callee.text).is_called = true;
    }
  }
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    visit_argument(*arguments[index], mode_of_argument(entity, index));
  }
}

void CodeResolver::visit_lambda(const Node& node) {
  Routine& lambda = resolver_.add_routine(node, routine_.unit, &routine_, routine_.names);
  resolver_.resolutions_[&node] = {&resolver_.add_entity(node.text, &lambda)};
  if (!lambda.only_reads()) {
    reporter_.error(view::Routine(node).parameters.focus,
                    "a lambda cannot have 'rw' or 'wr' parameters");
  }
  CodeResolver(resolver_, lambda).resolve_procedure();
}

void CodeResolver::note_assigned(const Node& node) {
  if (node.kind == Kind::Name && find(node.text) == nullptr) {
    undeclared_.at(node.text).is_assigned = true;
  }
}

void CodeResolver::excuse(const Node& node) {
  if (common::Entry entry =
          node.kind == Kind::Name ? resolver_.resolution(node).entity->entry : nullptr) {
    entry->is_excused = true;
  }
}

std::optional<Value> CodeResolver::constant_named(const Node& node) const {
  const auto* named =
      common::is_name(node) ? as<LiteralName>(resolver_.resolution(node).entity) : nullptr;
  return named != nullptr ? std::optional(named->value) : std::nullopt;
}

/// Iterators make new variables, except for those of `exists`, which sets ordinary ones.
void CodeResolver::visit_iterators(const Node& construct, const view::Iterators& iterators,
                                   const std::function<void()>& visit_rest) {
  Names bound(names_);
  const Names* const outer = std::exchange(names_, &bound);
  for (const Node* each : iterators.each) {
    const view::Iterator iterator(*each);
    visit(&iterator.source);
    for (const Node* pattern : {&iterator.target, iterator.key}) {
      if (construct.kind == Kind::Exists) {
        visit_target(pattern, Role::Write);
      } else if (pattern != nullptr) {
        bind(*pattern, construct.span, bound);
      }
    }
  }
  visit_rest();
  names_ = outer;
}

/// Makes a new variable for each name in `pattern`.
void CodeResolver::bind(const Node& pattern, Span scope, Names& names) {
  syntax::walk(&pattern, [&](const Node& node) {
    if (node.kind == Kind::Name) {
      Entity& variable = resolver_.add_entity(node.text, VariableName{.owner = &routine_},
                                              recorder_.imply(node, scope, routine_.heading));
      names.redeclare(node.text, &variable);
      settle(node, variable, Role::Write);
      excuse(node);
    } else if (node.kind != Kind::Tuple && node.kind != Kind::Skip) {
      reporter_.error(node.focus, "an iterator can bind only a name, or a tuple of names");
    }
    return node.kind == Kind::Tuple;
  });
}

}  // namespace polysetl::setl2
