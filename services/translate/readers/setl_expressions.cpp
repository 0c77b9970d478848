#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "core/source/text.hpp"
#include "services/translate/readers/setl_reader.hpp"

namespace polysetl::translating::from_setl {
namespace {

/// The library's entry for an operator that may differ from SETL2's, or null.
const char* entry_for(OperatorKind kind) {
  switch (kind) {
    case OperatorKind::Equal:
      return "is_equal";
    case OperatorKind::NotEqual:
      return "is_unequal";
    case OperatorKind::Less:
      return "is_less";
    case OperatorKind::LessEqual:
      return "is_at_most";
    case OperatorKind::Greater:
      return "is_greater";
    case OperatorKind::GreaterEqual:
      return "is_at_least";
    case OperatorKind::In:
      return "is_in";
    case OperatorKind::NotIn:
      return "is_not_in";
    case OperatorKind::Plus:
      return "plus";
    case OperatorKind::Slash:
      return "quotient";
    case OperatorKind::Mod:
      return "modulo";
    case OperatorKind::Power:
      return "power";
    case OperatorKind::Min:
      return "smaller";
    case OperatorKind::Max:
      return "larger";
    case OperatorKind::Impl:
      return "implies";
    case OperatorKind::Div:
      return "div";
    case OperatorKind::Rem:
      return "remainder";
    default:
      return nullptr;
  }
}

}  // namespace

Term Reader::read(const Node& node) {
  return placed(read_expression(node), node.span);
}

Terms Reader::read_all(NodeSpan nodes) {
  Terms terms;
  for (const Node* node : nodes) {
    if (node != nullptr) {
      terms.push_back(read(*node));
    }
  }
  return terms;
}

Term Reader::read_expression(const Node& node) {
  switch (node.kind) {
    case Kind::Literal:
      return literal_of(node.value);
    case Kind::Skip:
      return {Shape::Skip};
    case Kind::Name:
    case Kind::Dot:
      return read_name(node);
    case Kind::Apply:
    case Kind::Images:
    case Kind::Slice:
      return read_part(node);
    case Kind::Prefix:
      return read_prefix(node);
    case Kind::Infix:
      return combine(node, read(view::Infix(node).left), read(view::Infix(node).right));
    case Kind::Compound:
      return read_compound(node);
    case Kind::Assign:
    case Kind::Update:
    case Kind::Extract:
      return read_assignment(node);
    case Kind::Tuple:
    case Kind::Set:
      return {node.kind == Kind::Set ? Shape::Set : Shape::Tuple, "", read_all(node.children)};
    case Kind::TupleRange:
    case Kind::SetRange: {
      const view::Range range(node);
      return {Shape::Range, node.kind == Kind::SetRange ? "{" : "[",
              read_all(std::array{&range.first, &range.last, range.second})};
    }
    case Kind::TupleFormer:
    case Kind::SetFormer:
      return read_former(node);
    case Kind::Exists:
    case Kind::ForAll:
      return term(Shape::Quantifier, node.kind == Kind::Exists ? "exists" : "forall",
                  read_iterators(view::operand(node)));
    case Kind::If: {
      const view::If parts(node);
      return term(Shape::Choice, "", read(parts.condition), read(parts.then),
                  read_branch(parts.otherwise, false));
    }
    case Kind::Case:
      return read_case(node, false);
    case Kind::ValueBlock: {
      const Term result = yielded_.emplace_back(draft_.temporary("result", *unit_));
      Term statements = read_block(&view::operand(node));
      yielded_.pop_back();
      return term(Shape::Computation, "compute", std::move(statements), result);
    }
    case Kind::RoutineValue:
      return value_of_routine(view::operand(node));
    case Kind::CallValue:
      return {Shape::Apply, "", read_all(node.children)};
    default:
      return draft_.refuse(node.span,
                           node.kind == Kind::Variadic ? "'(*)' here" : "this expression",
                           "SETL2 has nothing like it");
  }
}

Term Reader::read_name(const Node& node) {
  if (std::optional<Term> call = read_call(node, {})) {
    return std::move(*call);
  }
  const Definition* definition = resolver_.meaning(node);
  if (node.kind == Kind::Dot &&
      (definition == nullptr || definition->role == Definition::Role::Selector)) {
    return operation(
        node.span, "element", read(view::Suffixed(node).base),
        definition != nullptr ? variable(name_of(*definition)) : string_literal(node.text));
  }
  if (definition == nullptr) {
    return setl::value_of_word(node.text) ? literal(node.text) : argument_count_;
  }
  return variable(name_of(*definition));
}

/// For an Apply, Images or Slice.
Term Reader::read_part(const Node& node) {
  const auto [base, arguments] = view::Suffixed(node);
  if (std::optional<Term> call =
          node.kind == Kind::Apply ? read_call(base, arguments) : std::nullopt) {
    return std::move(*call);
  }
  Term whole = read(base);
  Terms keys = read_all(arguments);
  if (keys.empty()) {
    return whole;
  }
  if (node.kind == Kind::Slice) {
    keys.insert(keys.begin(), std::move(whole));
    return {Shape::Operation, keys.size() == 2 ? "rest_of" : "range_of", std::move(keys)};
  }
  if (keys.size() == 1) {
    return operation(node.span, node.kind == Kind::Apply ? "element" : "images", std::move(whole),
                     std::move(keys[0]));
  }
  return operation(node.span, node.kind == Kind::Apply ? "entry" : "entries", std::move(whole),
                   Term{Shape::Tuple, "", std::move(keys)});
}

Term Reader::read_prefix(const Node& node) {
  Term operand = read(view::operand(node));
  switch (common::operator_of(node)) {
    case OperatorKind::Named:
      if (const Definition* definition = resolver_.meaning(node)) {
        return term(Shape::Call, name_of(*definition), std::move(operand));
      }
      return call_builtin(node, {std::move(operand)});
    case OperatorKind::Plus:
      return operand;
    case OperatorKind::Minus:
      if (operand.is(Shape::Literal) && is_digit(operand.text[0])) {
        return literal('-' + operand.text);
      }
      [[fallthrough]];
    default:
      return term(Shape::Prefix, std::string(setl::entry_of(common::operator_of(node)).spelling),
                  std::move(operand));
  }
}

Term Reader::combine(const Node& symbol, Term left, Term right) {
  const OperatorKind kind = common::operator_of(symbol);
  if (kind == OperatorKind::Named) {
    const Definition* definition = resolver_.meaning(symbol);
    return definition != nullptr
               ? term(Shape::Call, name_of(*definition), std::move(left), std::move(right))
               : call_builtin(symbol, {std::move(left), std::move(right)});
  }
  const bool accumulates = kind == OperatorKind::Plus && symbol.kind != Kind::Infix;
  const bool has_natural_power = kind == OperatorKind::Power && right.is(Shape::Literal) &&
                                 std::ranges::all_of(right.text, is_digit);
  if (const char* entry = accumulates ? "accumulated" : entry_for(kind);
      entry != nullptr && !has_natural_power) {
    return operation(symbol.focus, entry, std::move(left), std::move(right));
  }
  return term(Shape::Infix, std::string(setl::entry_of(kind).spelling), std::move(left),
              std::move(right));
}

Term Reader::read_compound(const Node& node) {
  const view::Compound parts(node);
  const Term total = draft_.temporary("total", *unit_);
  const Term item = draft_.temporary("item", *unit_);
  Term source = read(parts.source);
  if (source.is(Shape::Range) && source.text == "{" && source.parts.size() > 2) {
    // SETL combines such a range in the order of any other set, and SETL2 would count through it.
    source = term(Shape::Infix, "+", Term{Shape::Set}, std::move(source));
  }
  Term step = combine(node, total, item);
  if (step.text == "accumulated" && parts.first == nullptr) {
    step.text = "sum_of_items";
  }
  Term reduction = term(Shape::Reduction, "", std::move(source), total, item, std::move(step));
  append(reduction.parts, read_all(std::array{parts.first}));
  return reduction;
}

/// For an Assign, Update or Extract.
Term Reader::read_assignment(const Node& node) {
  if (node.kind == Kind::Extract) {
    const view::Extract parts(node);
    const OperatorKind kind = common::operator_of(node);
    Term target = parts.target != nullptr ? read(*parts.target) : draft_.temporary("taken", *unit_);
    return term(Shape::Extract, std::string(setl::entry_of(kind).spelling), std::move(target),
                read(parts.source));
  }
  const auto [target, value] = view::Assignment(node);
  if (target.kind == Kind::Name && resolver_.meaning(target) == nullptr) {
    return operation(node.span, "set_" + target.text, read(value));
  }
  if (node.kind == Kind::Update) {
    return draft_.update(
        read(target),
        [&, &operand = value](Term old) { return combine(node, std::move(old), read(operand)); },
        *unit_);
  }
  Term assigned = read(value);
  return assignment(read(target), target.kind == Kind::Tuple
                                      ? operation(node.span, "unpackable", std::move(assigned))
                                      : std::move(assigned));
}

}  // namespace polysetl::translating::from_setl
