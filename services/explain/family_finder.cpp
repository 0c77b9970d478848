#include "services/explain/family_finder.hpp"

#include <array>
#include <utility>

namespace polysetl::explaining {
namespace {

using common::OperatorKind;
namespace view = common::view;

/// What every node of a kind relies on, in both dialects. A kind may have several rows.
constexpr auto kFamilyRules = std::to_array<std::pair<common::Kind, std::string_view>>({
    {common::Kind::Program, "programs"},
    {common::Kind::Script, "programs"},
    {common::Kind::Var, "binding"},
    {common::Kind::Write, "arguments"},
    {common::Kind::ReadWrite, "arguments"},
    {common::Kind::Assign, "structured-statements"},
    {common::Kind::If, "structured-statements"},
    {common::Kind::Case, "case"},
    {common::Kind::Loop, "loops"},
    {common::Kind::Lambda, "closures"},
    {common::Kind::RoutineValue, "closures"},
    {common::Kind::CallValue, "closures"},
    {common::Kind::Compound, "compound-operators"},
    {common::Kind::Images, "maps"},
    {common::Kind::EachPair, "maps"},
    {common::Kind::EachImageSet, "maps"},
    {common::Kind::Slice, "slices"},
    {common::Kind::Slice, "slice-bounds"},
    {common::Kind::TupleRange, "formers"},
    {common::Kind::SetRange, "formers"},
    {common::Kind::TupleFormer, "formers"},
    {common::Kind::SetFormer, "formers"},
    {common::Kind::Exists, "quantifiers"},
    {common::Kind::ForAll, "quantifiers"},
});

OperatorFamily family_of(const common::Node& node) {
  const OperatorKind kind = common::operator_of(node);
  if (kind <= OperatorKind::Incs) {
    return OperatorFamily::Comparison;
  }
  if (kind <= OperatorKind::Power || kind == OperatorKind::Div || kind == OperatorKind::Rem) {
    return OperatorFamily::Arithmetic;
  }
  if (kind == OperatorKind::And || kind == OperatorKind::Or || kind == OperatorKind::Impl) {
    return OperatorFamily::Logic;
  }
  return kind == OperatorKind::Not ? OperatorFamily::Negation : OperatorFamily::Other;
}

/// The span of an operand takes in its parentheses, and so starts before its first part does.
bool is_grouped_by_precedence(const common::Node& outer, const common::Node& operand) {
  if (operand.kind == common::Kind::Prefix) {
    return common::operator_of(outer) == OperatorKind::Power &&
           operand.span.begin == operand.focus.begin && operand.span.begin < outer.focus.begin;
  }
  return operand.kind == common::Kind::Infix && operand.span.begin == operand[0].span.begin &&
         operand.text != outer.text && needs_precedence(family_of(outer), family_of(operand));
}

}  // namespace

void FamilyFinder::find(const common::Nodes& units) {
  for (const Node* unit : units) {
    note_assignments(*unit);
  }
  for (const Node* unit : units) {
    walk(*unit);
    note_iteration_variables();
  }
  for (const auto& [span, definition, role] : table_.uses()) {
    const bool is_change = role == analysis::Role::Write || role == analysis::Role::Update;
    if (is_change && definition->is_implicit && definition->parent != nullptr &&
        definition->parent->kind == analysis::Kind::Procedure) {
      findings_.note("scope", span);
    } else if (is_change && definition->kind == analysis::Kind::Parameter &&
               span != definition->span) {
      findings_.note("arguments", span);
    }
  }
}

Shape FamilyFinder::written_shape(const Node& node) {
  switch (node.kind) {
    case Kind::Set:
    case Kind::SetRange:
    case Kind::SetFormer:
    case Kind::Images:
      return Shape::Set;
    case Kind::Tuple:
    case Kind::TupleRange:
    case Kind::TupleFormer:
    case Kind::Slice:
      return Shape::Sequence;
    default:
      return node.kind == Kind::Literal && node.value.is_string() ? Shape::Sequence
                                                                  : Shape::Unknown;
  }
}

Shape FamilyFinder::shape_of(const Node& node) const {
  return node.kind == Kind::Name ? shapes_.shape_of(node.text) : written_shape(node);
}

bool FamilyFinder::is_subscript(const Node& node) const {
  return node.kind == Kind::Apply &&
         (!common::is_name(node[0]) || sense_of(node[0]) == Sense::Data);
}

bool FamilyFinder::may_add_to_undefined(const Node& node) const {
  if (!common::applies(node, Kind::Update, OperatorKind::Plus)) {
    return false;
  }
  const Node& target = view::Assignment(node).target;
  return target.kind != Kind::Name || !shapes_.is_given_value(target.text);
}

void FamilyFinder::note_assignments(const Node& unit) {
  syntax::walk(&unit, [&](const Node& node) {
    if (node.kind == Kind::Assign && view::Assignment(node).target.kind == Kind::Name) {
      const view::Assignment assignment(node);
      shapes_.note_assignment(assignment.target.text, written_shape(assignment.value));
    } else if ((node.kind == Kind::Var || node.kind == Kind::Const) &&
               view::value(node) != nullptr) {
      shapes_.note_assignment(node.text, written_shape(*view::value(node)));
    }
    return true;
  });
}

void FamilyFinder::walk(const Node& root) {
  syntax::walk(&root, [&](const Node& node) {
    for (const auto& [kind, rule] : kFamilyRules) {
      if (kind == node.kind) {
        findings_.note(rule, node.span);
      }
    }
    visit_own(node);
    if (node.kind == Kind::Procedure) {
      visit_routine(node);
      return false;
    }
    visit(node);
    return true;
  });
}

void FamilyFinder::visit_routine(const Node& routine) {
  IterationVariables outer = std::exchange(iteration_variables_, {});
  for (const Node* part : routine.children) {
    walk(*part);
  }
  note_iteration_variables();
  iteration_variables_ = std::move(outer);
}

void FamilyFinder::note_iteration_variables() {
  for (const Span use : std::exchange(iteration_variables_, {}).uses_outside()) {
    findings_.note("iteration-variables", use);
  }
}

void FamilyFinder::visit(const Node& node) {
  switch (node.kind) {
    case Kind::Name:
    case Kind::Dot:
      if (sense_of(node) == Sense::Builtin) {
        findings_.note_builtin(node.text, node.span);
      } else if (node.kind == Kind::Name) {
        iteration_variables_.note_use(node.text, node.span);
      }
      break;
    case Kind::Prefix:
    case Kind::Infix:
    case Kind::Compound:
    case Kind::Update:
    case Kind::Extract:
      visit_operator(node);
      break;
    case Kind::Assign:
      visit_target(view::Assignment(node).target);
      break;
    case Kind::Apply:
      visit_application(node);
      break;
    case Kind::When:
      for (const Node* label : view::When(node).labels) {
        if (label->kind == Kind::Name && sense_of(*label) == Sense::Data) {
          findings_.note("tags", label->span);
        }
      }
      break;
    case Kind::Loop:
      visit_iterators(node, view::Clauses(view::Loop(node).clauses).iterators);
      break;
    case Kind::TupleFormer:
    case Kind::SetFormer:
      visit_iterators(node, view::Clauses(view::Former(node).clauses).iterators);
      break;
    case Kind::Exists:
    case Kind::ForAll:
      visit_iterators(node, &view::operand(node));
      break;
    default:
      break;
  }
}

void FamilyFinder::visit_operator(const Node& node) {
  if (sense_of(node) == Sense::Builtin) {
    findings_.note_builtin(node.text, node.focus);
  }
  const OperatorKind kind = common::operator_of(node);
  if ((kind == OperatorKind::Arb || kind == OperatorKind::From) &&
      shape_of(*node.children.back()) != Shape::Sequence) {
    findings_.note("order", node.focus);
  }
  if (node.kind == Kind::Update) {
    visit_target(view::Assignment(node).target);
  }
  if (node.kind == Kind::Extract ||
      (node.kind == Kind::Update && kind >= OperatorKind::With && kind <= OperatorKind::Lessf)) {
    findings_.note("sharing", node.span);
  } else if (node.kind == Kind::Infix || node.kind == Kind::Prefix) {
    for (const Node* operand : node.children) {
      if (is_grouped_by_precedence(node, *operand)) {
        findings_.note("precedence", node.focus);
      }
    }
  }
}

void FamilyFinder::visit_application(const Node& node) {
  const view::Suffixed application(node);
  if (is_subscript(node)) {
    findings_.note("subscripts-from-one", node.span);
    if (application.arguments.size() > 1 || shape_of(application.base) == Shape::Set) {
      findings_.note("maps", node.span);
    }
  } else if (sense_of(application.base) == Sense::Builtin &&
             application.base.text.find("print") != std::string::npos) {
    for (const Node* item : application.arguments) {
      if (shape_of(*item) == Shape::Set) {
        findings_.note("order", item->span);
      }
    }
  }
}

void FamilyFinder::visit_target(const Node& target) {
  if (target.kind == Kind::Name || target.kind == Kind::Tuple) {
    return;
  }
  findings_.note("sharing", target.span);
  // Only a call can show how often a subscript is evaluated.
  syntax::walk(&target, [&](const Node& part) {
    if (part.kind == Kind::Name && sense_of(part) == Sense::Routine) {
      findings_.note("evaluation-order", part.span);
    }
    return true;
  });
}

void FamilyFinder::visit_iterators(const Node& construct, const Node* iterators) {
  if (iterators == nullptr) {
    return;
  }
  const bool shows_order = construct.kind != Kind::SetFormer && construct.kind != Kind::ForAll;
  for (const Node* each : view::Iterators(*iterators).each) {
    const view::Iterator iterator(*each);
    if (shows_order && shape_of(iterator.source) != Shape::Sequence) {
      findings_.note("order", each->span);
    }
    for (const Node* target : {&iterator.target, iterator.key}) {
      syntax::walk(target, [&](const Node& part) {
        if (part.kind == Kind::Name) {
          iteration_variables_.note_binding(part.text, construct.span,
                                            construct.kind == Kind::Exists);
        }
        return true;
      });
    }
  }
}

}  // namespace polysetl::explaining
