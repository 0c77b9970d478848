#include "dialects/setl/resolve/code_resolver.hpp"

// The walk over a routine's code, which finds what each name is used for.
namespace polysetl::setl {
namespace {

/// `definition` is null for a built-in.
std::string_view describe(const Definition* definition) {
  if (definition == nullptr) {
    return "built in";
  }
  switch (definition->role) {
    case Definition::Role::Selector:
      return "a selector";
    case Definition::Role::Routine:
      return "a procedure";
    case Definition::Role::Refinement:
      return "a refinement";
    default:
      return "a constant";
  }
}

}  // namespace

bool has_skip(const Node& pattern) {
  bool is_found = false;
  syntax::walk(&pattern, [&](const Node& node) {
    is_found = is_found || node.kind == Kind::Skip;
    return node.kind == Kind::Tuple;
  });
  return is_found;
}

void CodeResolver::resolve() {
  for (const Node* item : routine_.children) {
    if (item->kind == Kind::Block) {
      const bool echoes = is_at_prompt() && routine_.kind == Kind::Script;
      // What may be echoed is visited as an expression.
      for (const Node* statement : echoes ? NodeSpan(item->children) : NodeSpan()) {
        note_builtin_statement(*statement);
      }
      visit_block(*item, echoes);
    } else if (item->kind == Kind::Var || item->kind == Kind::Const ||
               item->kind == Kind::Selector) {
      visit(view::value(*item));
    }
  }
  check_gotos();
  report_unknown_procedures();
  visit_unused_refinements();
  note_unset_variables();
}

void CodeResolver::visit_expression(const Node& node) {
  switch (node.kind) {
    case Kind::Name:
    case Kind::Dot:
    case Kind::Apply:
      return visit_application(node, false);
    case Kind::CallValue:
      return visit_values(node.children);
    case Kind::RoutineValue:
      return visit_routine_value(view::operand(node));
    case Kind::Variadic:
      reporter_.error(node.focus,
                      "(*) can follow only the last argument of a procedure that has it too");
      break;
    case Kind::Prefix:
    case Kind::Infix:
    case Kind::Compound:
    case Kind::Update:
      return visit_operator(node);
    case Kind::Assign:
      // A built-in variable such as `magic` can be assigned, but only as a whole and by itself.
      if (const auto [target, value] = view::Assignment(node);
          target.kind == Kind::Name && find(target.text) == nullptr) {
        if (const Builtin* builtin = resolver_.builtin_named(target);
            builtin != nullptr && builtin->form == Form::Variable) {
          settle(target, Role::Write);
          return visit(&value);
        }
      }
      break;
    case Kind::ValueBlock:
      ++value_blocks_;
      visit_region([&] { visit_block(view::operand(node)); });
      --value_blocks_;
      return;
    case Kind::Case:
      return visit_region([&] { visit_shared_expression(node); });
    case Kind::TupleFormer:
    case Kind::SetFormer:
      check_former(node);
      break;
    default:
      break;
  }
  visit_shared_expression(node);
}

void CodeResolver::check_former(const Node& node) {
  if (const view::Former former(node); former.item == nullptr) {
    const view::Iterators iterators(*view::Clauses(former.clauses).iterators);
    if (has_skip(view::Iterator(*iterators.each.front()).target)) {
      reporter_.error(node.focus,
                      "with a '-' in its iterator, a former needs an expression and ':' first");
    }
  }
}

void CodeResolver::visit_statement(const Node& node) {
  switch (node.kind) {
    case Kind::Name:
    case Kind::Dot:
    case Kind::Apply:
      note_builtin_statement(node);
      return visit_application(node, true);
    case Kind::CallValue:
      return visit(&node);
    case Kind::Label:
      return visit_label(node);
    case Kind::Goto:
      return gotos_.push_back({&node, region_});
    case Kind::Yield:
      if (value_blocks_ == 0) {
        reporter_.error(node.focus, "'yield' can be used only between 'expr' and 'end'");
      }
      return visit(&view::operand(node));
    case Kind::Case:
      return visit_region([&] { visit_shared_statement(node); });
    default:
      return visit_shared_statement(node);
  }
}

void CodeResolver::visit_place(const Node& place, Role role) {
  if (!common::is_name(place)) {
    return visit_shared_place(place);
  }
  Definition* definition = settle(place, role);
  if (const Node* whole = whole_of(place)) {
    visit_whole(*whole);
  } else if (definition != nullptr && definition->role == Definition::Role::Variable) {
    definition->is_changed = true;
  } else if (definition != nullptr || place.kind == Kind::Name) {
    reporter_.error(place.focus, fmt::format("'{}' is {}, and cannot be assigned to", place.text,
                                             describe(definition)));
  }
}

/// Iterators assign ordinary variables, or any other targets.
void CodeResolver::visit_iterators(const Node& /*construct*/, const view::Iterators& iterators,
                                   const std::function<void()>& visit_rest) {
  for (const Node* each : iterators.each) {
    const view::Iterator iterator(*each);
    visit(&iterator.source);
    visit_target(&iterator.target, Role::Write);
    visit_target(iterator.key, Role::Write);
    excuse(iterator.target);
  }
  visit_rest();
}

void CodeResolver::visit_unparsed_name(const Node& name) {
  if (Definition* definition = look_up(name)) {
    definition->is_changed = true;
    recorder_.record_unparsed(name.focus, *definition->entry);
  }
}

void CodeResolver::note_assigned(const Node& node) {
  if (Definition* definition = node.kind == Kind::Name ? find(node.text) : nullptr) {
    definition->is_assigned = true;
  }
}

void CodeResolver::excuse(const Node& node) {
  if (const Definition* definition = node.kind == Kind::Name ? find(node.text) : nullptr) {
    definition->entry->is_excused = true;
  }
}

std::optional<Value> CodeResolver::constant_named(const Node& node) const {
  if (!common::is_name(node) || whole_of(node) != nullptr) {
    return std::nullopt;
  }
  const Definition* definition = resolver_.meaning(node);
  return definition != nullptr ? definition->literal : value_of_word(node.text);
}

void CodeResolver::note_unset_variables() {
  for (const Definition* variable : undeclared_) {
    if (variable->is_assigned) {
      continue;
    }
    if (std::optional<Diagnostic> error = missing_import(*variable)) {
      reporter_.add(std::move(*error));
      continue;
    }
    common::UnsetVariable unset{variable->entry, variable->node->focus};
    if (is_backtracking_word(variable->name)) {
      resolver_.backtracking_words_.push_back(variable->node);
    }
    if (routine_.kind == Kind::Procedure && unit_.undeclared.find_here(variable->name) != nullptr) {
      unset.reason = common::kUndeclaredOutside;
    } else {
      common::explain_foreign_name(unset, variable->is_called, {});
    }
    resolver_.warnings_.add(std::move(unset));
  }
}

}  // namespace polysetl::setl
