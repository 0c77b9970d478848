#include <array>

#include "dialects/setl2/resolve/code_resolver.hpp"

// The walk over a routine's code, which finds what each name is used for. names.cpp says what a
// name means where it stands.
namespace polysetl::setl2 {
namespace {

bool is_name(const Node& node) {
  return node.kind == Kind::Name || node.kind == Kind::Dot;
}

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
    // The caller reads what is assigned to a write parameter.
    entity.entry.definition->is_shared = parameter->kind != Kind::Read;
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
        visit(item);
      }
    }
  }
  note_unset_variables();
  for_each_procedure(definition, names, [&](Routine& routine) {
    CodeResolver(resolver_, routine).resolve_procedure();
  });
}

void CodeResolver::visit(const Node* node) {
  if (node != nullptr) {
    with_stack_room([&] { visit_node(*node); });
  }
}

void CodeResolver::visit_all(NodeSpan nodes) {
  for (const Node* node : nodes) {
    visit(node);
  }
}

void CodeResolver::visit_node(const Node& node) {
  switch (node.kind) {
    case Kind::Name:
    case Kind::Dot:
      return visit_place(node, Role::Read);
    case Kind::Block:
      return visit_block(node);
    case Kind::Unparsed:
      return visit_unparsed(node);
    case Kind::Apply:
      return visit_call(view::Suffixed(node).base, view::Suffixed(node).arguments);
    case Kind::Assign:
      visit_target(&view::Assignment(node).target, Role::Write);
      return visit(&view::Assignment(node).value);
    case Kind::Update:
      // Only `?:=` gives a value to a variable that has none.
      node.text == "?" ? visit_target(&view::Assignment(node).target, Role::Update)
                       : visit_place(view::Assignment(node).target, Role::Update);
      return visit(&view::Assignment(node).value);
    case Kind::Infix:
      visit_all(node.children);
      if (node.text == "?") {
        excuse(view::Infix(node).left);
      }
      return;
    case Kind::Extract:
      visit_place(view::Extract(node).source, Role::Update);
      return visit_target(view::Extract(node).target, Role::Write);
    case Kind::Loop: {
      const view::Loop loop(node);
      const view::Clauses clauses(loop.clauses);
      return visit_iteration(node, clauses.iterators,
                             std::array{clauses.while_test, clauses.until_test, &loop.body});
    }
    case Kind::TupleFormer:
    case Kind::SetFormer: {
      const view::Former former(node);
      return visit_iteration(node, view::Clauses(former.clauses).iterators, {&former.item, 1});
    }
    case Kind::Exists:
    case Kind::ForAll:
      return visit_iteration(node, &view::operand(node), {});
    case Kind::Lambda: {
      Routine& lambda = resolver_.add_routine(node, routine_.unit, &routine_, routine_.names);
      resolver_.resolutions_[&node] = {&resolver_.add_entity(node.text, &lambda)};
      return CodeResolver(resolver_, lambda).resolve_procedure();
    }
    default:
      return visit_all(node.children);
  }
}

/// A statement that is only a name calls it.
void CodeResolver::visit_block(const Node& block) {
  for (const Node* statement : block.children) {
    is_name(*statement) ? visit_call(*statement, {}) : visit(statement);
  }
}

void CodeResolver::visit_unparsed(const Node& text) {
  for (const Node* name : text.children) {
    Entity* entity = find(name->text);
    if (entity != nullptr && entity->entry.definition == nullptr) {
      settle(*name, *entity, Role::Mention);
    } else {
      recorder_.record_unparsed(name->focus,
                                (entity != nullptr ? *entity : undeclared(*name)).entry);
    }
  }
}

void CodeResolver::visit_call(const Node& callee, NodeSpan arguments) {
  Entity* entity = look_up_callee(callee);
  if (entity != nullptr) {
    settle(callee, *entity, is_data(entity) ? Role::Read : Role::Call);
  } else if (callee.kind == Kind::Dot) {
    visit(&settle_selection(callee, Role::Call));
  } else {
    visit(&callee);
    if (callee.kind == Kind::Name) {
      undeclared_.at(callee.text).is_called = true;
    }
  }
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const Mode mode = mode_of_argument(entity, index);
    mode == Mode::In
        ? visit(arguments[index])
        : visit_target(arguments[index], mode == Mode::Out ? Role::Write : Role::Update);
  }
}

/// For what is given a whole new value. It may be null.
void CodeResolver::visit_target(const Node* target, Role role) {
  syntax::walk(target, [&](const Node& node) {
    if (node.kind == Kind::Tuple) {
      return true;
    }
    visit_place(node, role);
    if (node.kind == Kind::Name && find(node.text) == nullptr) {
      undeclared_.at(node.text).is_assigned = true;
    }
    if (&node != target) {
      excuse(node);
    }
    return false;
  });
}

/// To assign to a part of a variable is to update that variable.
void CodeResolver::visit_place(const Node& place, Role role) {
  const auto visit_whole = [&](const Node& whole) {
    with_stack_room(
        [&] { role == Role::Read ? visit_node(whole) : visit_place(whole, Role::Update); });
  };
  if (Entity* entity = look_up(place)) {
    settle(place, *entity, role);
  } else if (place.kind == Kind::Name) {
    settle(place, undeclared(place), role);
  } else if (place.kind == Kind::Dot) {
    visit_whole(settle_selection(place, role));
  } else if (place.kind == Kind::Apply || place.kind == Kind::Images || place.kind == Kind::Slice) {
    visit_whole(view::Suffixed(place).base);
    visit_all(view::Suffixed(place).arguments);
  } else {
    visit(&place);
  }
}

/// Requires that the node has been visited.
void CodeResolver::excuse(const Node& node) {
  if (node.kind == Kind::Name) {
    common::Recorder::excuse(resolver_.resolution(node).entity->entry);
  }
}

/// Iterators make new variables, except for those of `exists`, which sets ordinary ones.
void CodeResolver::visit_iteration(const Node& construct, const Node* iterators,
                                   NodeSpan in_scope) {
  if (iterators == nullptr || iterators->kind == Kind::Unparsed) {
    visit(iterators);
    return visit_all(in_scope);
  }
  Names bound(names_);
  const Names* const outer = std::exchange(names_, &bound);
  const view::Iterators parts(*iterators);
  for (const Node* each : parts.each) {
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
  visit(parts.condition);
  visit_all(in_scope);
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
    }
    return node.kind == Kind::Tuple;
  });
}

}  // namespace polysetl::setl2
