#include "services/explain/setlb_code.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/source/text.hpp"
#include "services/explain/clues.hpp"

namespace polysetl::explaining {
namespace {

class SetlbCode {
 public:
  SetlbCode(const setlb::Resolution& names, const analysis::Analysis& table, Findings& findings)
      : names_(names), findings_(findings), shapes_(table) {}

  void find() {
    syntax::walk(names_.deck, [&](const Node& node) {
      if (node.kind == Kind::Assign && setlb::Assignment(node).target().kind == Kind::Name) {
        const setlb::Assignment assignment(node);
        shapes_.note_assignment(assignment.target().text, written_shape(assignment.value()));
      }
      return true;
    });
    walk(*names_.deck);
    for (const Span use : iteration_variables_.uses_outside()) {
      findings_.note("outer-iteration-variables", use);
    }
  }

 private:
  using Kind = setlb::Kind;
  using Node = setlb::Node;
  using Operator = setlb::Operator;
  using Sort = setlb::Symbol::Sort;

  /// What every node of a kind relies on. A kind may have several rows.
  static constexpr auto kRulesOfKinds = std::to_array<std::pair<Kind, std::string_view>>({
      {Kind::Module, "modules"},
      {Kind::Module, "module-visibility"},
      {Kind::Subroutine, "routines"},
      {Kind::Function, "routines"},
      {Kind::Declare, "modules"},
      {Kind::Local, "scope"},
      {Kind::Assign, "assignment"},
      {Kind::Insert, "in"},
      {Kind::Insert, "sharing"},
      {Kind::Remove, "removal"},
      {Kind::Remove, "sharing"},
      {Kind::Extract, "removal"},
      {Kind::Extract, "sharing"},
      {Kind::Extract, "order"},
      {Kind::If, "conditionals"},
      {Kind::Loop, "loops"},
      {Kind::While, "loops"},
      {Kind::Case, "case"},
      {Kind::Quit, "quitting"},
      {Kind::Continue, "quitting"},
      {Kind::Goto, "jumps"},
      {Kind::Print, "printing"},
      {Kind::Print, "printed-forms"},
      {Kind::Read, "reading"},
      {Kind::Exit, "exit"},
      {Kind::NewAtom, "constants"},
      {Kind::Choice, "conditional-expressions"},
      {Kind::Is, "is"},
      {Kind::Images, "flat-maps"},
      {Kind::ImagesOver, "flat-maps"},
      {Kind::Slice, "slices"},
      {Kind::Slice, "slice-bounds"},
      {Kind::Tuple, "displays"},
      {Kind::Set, "displays"},
      {Kind::Exists, "quantifiers"},
      {Kind::ForAll, "quantifiers"},
      {Kind::Compound, "compound-operators"},
      {Kind::Member, "iterators"},
      {Kind::Member, "collections"},
      {Kind::Range, "iterators"},
  });

  static Shape written_shape(const Node& node) {
    const bool is_literal = node.kind == Kind::Literal;
    if (node.kind == Kind::Set || node.kind == Kind::Former || (is_literal && node.text == "NL.")) {
      return Shape::Set;
    }
    if (setlb::applies(node, Operator::Add)) {
      const Node& right = setlb::Binary(node).right();
      return right.kind == Kind::Infix ? Shape::Unknown : written_shape(right);
    }
    const bool is_sequence = node.kind == Kind::Tuple || node.kind == Kind::Slice ||
                             (is_literal && (node.value.is_string() || node.text == "NULT."));
    return is_sequence ? Shape::Sequence : Shape::Unknown;
  }

  [[nodiscard]] Shape shape_of(const Node& node) const {
    return node.kind == Kind::Name ? shapes_.shape_of(node.text) : written_shape(node);
  }

  void walk(const Node& root) {
    syntax::walk(&root, [&](const Node& node) {
      for (const auto& [kind, rule] : kRulesOfKinds) {
        if (kind == node.kind) {
          findings_.note(rule, node.span);
        }
      }
      return visit(node);
    });
  }

  /// Yields whether the node's children are still to be visited.
  bool visit(const Node& node) {
    switch (node.kind) {
      case Kind::Subroutine:
      case Kind::Function:
        visit_routine(node);
        return false;
      case Kind::Goto:
        return !names_.is(setlb::Goto(node).label(), Sort::Label);
      case Kind::Declare:
        if (const Node* type = setlb::Declaration(node).type()) {
          findings_.note("unchecked-types", type->span);
        }
        return false;
      case Kind::Assign:
        if (setlb::is_part(setlb::Assignment(node).target())) {
          findings_.note("sharing", node.span);
        }
        break;
      case Kind::Print:
        for (const Node* item : node.children) {
          if (shape_of(*item) == Shape::Set) {
            findings_.note("order", item->span);
          }
        }
        break;
      case Kind::Literal:
        visit_literal(node);
        break;
      case Kind::Name:
        visit_name(node);
        break;
      case Kind::Prefix:
      case Kind::Infix:
        visit_operator(node);
        break;
      case Kind::Apply:
        visit_application(node);
        break;
      default:
        visit_if_iterating(node);
    }
    return true;
  }

  void visit_routine(const Node& routine) {
    if (setlb::shown_name(routine.text) != routine.text) {
      findings_.note("operators", routine.span);
    }
    const bool was_in_routine = std::exchange(is_in_routine_, true);
    walk(setlb::Definition(routine).body());
    is_in_routine_ = was_in_routine;
  }

  void visit_literal(const Node& literal) {
    if (!literal.value.is_string() || literal.text == "NULC.") {
      findings_.note_builtin(literal.text, literal.span);
      if (literal.text.ends_with('B')) {
        findings_.note("bit-strings", literal.span);
      }
    } else if (names_.has_aliases) {
      const std::string word = setlb::typed_name(literal.text.substr(1, literal.text.size() - 2));
      if (word == "NELT" || word == "ELMT" || word == "OF") {
        findings_.note("alias-library-names", literal.span);
      } else if (word != "PLS" && (std::ranges::count(setlb::aliasable_operators(1), word) > 0 ||
                                   std::ranges::count(setlb::aliasable_operators(2), word) > 0)) {
        findings_.note("alias-names", literal.span);
      }
    }
  }

  void visit_name(const Node& name) {
    const auto meaning = names_.meanings.find(&name);
    if (meaning == names_.meanings.end()) {
      return;
    }
    const Sort sort = meaning->second.symbol->sort;
    if (sort == Sort::Label || sort == Sort::Tag) {
      findings_.note(sort == Sort::Label ? "labels" : "tags", name.span);
    } else if (sort == Sort::Library || sort == Sort::Vardef || setlb::is_alias_table(name.text)) {
      findings_.note_builtin(name.text, name.span);
    } else if (sort == Sort::OperatorRoutine) {
      findings_.note_builtin(name.text + '.', name.span);
    } else if (!is_in_routine_) {
      iteration_variables_.note_use(name.text, name.span);
    }
  }

  [[nodiscard]] static bool is_own_infix(const Node& node) {
    return node.kind == Kind::Apply && setlb::Application(node).callee().text.ends_with("./2");
  }

  static OperatorFamily family_of(const Node& node) {
    if (is_own_infix(node)) {
      return OperatorFamily::Other;
    }
    const setlb::OperatorEntry& entry = setlb::operator_of(node);
    if (entry.id == Operator::Maximum || entry.id == Operator::Minimum ||
        entry.level == setlb::kWithLevel) {
      return OperatorFamily::Other;
    }
    if (entry.level <= setlb::kNotLevel) {
      return entry.id == Operator::Not ? OperatorFamily::Negation : OperatorFamily::Logic;
    }
    return entry.level == setlb::kComparisonLevel ? OperatorFamily::Comparison
                                                  : OperatorFamily::Arithmetic;
  }

  /// The span of an operand takes in its parentheses, and so starts before its first part does.
  void visit_operand(const Node& outer, const Node& operand) {
    const bool is_infix = operand.kind == Kind::Infix || is_own_infix(operand);
    if (is_infix && operand.span.begin == operand[is_own_infix(operand) ? 1 : 0].span.begin &&
        operand.text != outer.text && needs_precedence(family_of(outer), family_of(operand))) {
      findings_.note("precedence", outer.focus);
    }
  }

  void visit_operator(const Node& node) {
    const setlb::OperatorEntry& entry = setlb::operator_of(node);
    const bool has_dot = is_letter(entry.spelling[0]) && entry.id != Operator::Powerset;
    findings_.note_builtin(std::string(entry.spelling) + (has_dot ? "." : ""), node.focus);
    if (entry.id == Operator::WithoutKey) {
      findings_.note("flat-maps", node.focus);
    } else if (entry.id == Operator::Arb && shape_of(node[0]) != Shape::Sequence) {
      findings_.note("order", node.focus);
    } else if (entry.id == Operator::Power && node[0].kind == Kind::Prefix &&
               node[0].span.begin == node[0].focus.begin) {
      findings_.note("precedence", node.focus);
    }
    for (const Node* operand : node.children) {
      visit_operand(node, *operand);
    }
  }

  void visit_application(const Node& node) {
    const setlb::Application application(node);
    const Node& callee = application.callee();
    if (is_own_infix(node)) {
      for (const Node* operand : application.arguments()) {
        visit_operand(node, *operand);
      }
    }
    if (callee.kind == Kind::Name && (!names_.symbol_of(callee).is_variable() ||
                                      names_.survey.definitions.contains(callee.text))) {
      return;
    }
    findings_.note("subscripts", node.span);
    if (application.arguments().size() > 1 || shape_of(callee) == Shape::Set) {
      findings_.note("flat-maps", node.span);
    }
  }

  void visit_if_iterating(const Node& node) {
    if (node.children.empty() || node.children[0] == nullptr || node[0].kind != Kind::Iterators) {
      return;
    }
    const setlb::Iterators iterators(node[0]);
    const bool shows_order = node.kind != Kind::Former && node.kind != Kind::ForAll;
    for (const Node* iterator : iterators.each()) {
      if (shows_order && iterator->kind == Kind::Member &&
          shape_of(setlb::Member(*iterator).source()) != Shape::Sequence) {
        findings_.note("order", iterator->span);
      }
      syntax::walk(&setlb::Iterator(*iterator).target(), [&](const Node& part) {
        if (is_in_routine_) {
          findings_.note("iteration-variables", part.span);
        } else if (part.kind == Kind::Name) {
          iteration_variables_.note_binding(part.text, node.span, node.kind == Kind::Exists);
        }
        return true;
      });
    }
    if (node.kind == Kind::Former) {
      // In `{X IN. S | C}`, the iterator's own variable serves as the member.
      const bool selects =
          setlb::Former(node).member().span.begin >= iterators.each()[0]->span.begin;
      findings_.note(selects ? "selections" : "formers", node.span);
    } else if (node.kind == Kind::Compound) {
      findings_.note("compound-operand", setlb::Compound(node).item().span);
    }
  }

  const setlb::Resolution& names_;
  Findings& findings_;
  VariableShapes shapes_;
  IterationVariables iteration_variables_;
  bool is_in_routine_ = false;
};

}  // namespace

void find_in_setlb_code(const setlb::Resolution& names, const analysis::Analysis& table,
                        Findings& findings) {
  SetlbCode(names, table, findings).find();
}

}  // namespace polysetl::explaining
