#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "balm/semantics.hpp"
#include "balm/types.hpp"
#include "core/source/text.hpp"
#include "services/translate/readers/setlb_reader.hpp"

namespace polysetl::translating::from_setlb {
namespace {

/// SETL2's operator, or the library's entry, for one of SETLB's.
struct Counterpart {
  Operator op;
  Shape shape;
  const char* text;
};

constexpr auto kCounterparts = std::to_array<Counterpart>({
    {Operator::Or, Shape::Infix, "or"},
    {Operator::Implies, Shape::Operation, "implies"},
    {Operator::And, Shape::Infix, "and"},
    {Operator::Equal, Shape::Infix, "="},
    {Operator::NotEqual, Shape::Infix, "/="},
    {Operator::Less, Shape::Infix, "<"},
    {Operator::LessEqual, Shape::Infix, "<="},
    {Operator::Greater, Shape::Infix, ">"},
    {Operator::GreaterEqual, Shape::Infix, ">="},
    {Operator::In, Shape::Infix, "in"},
    {Operator::Includes, Shape::Infix, "incs"},
    {Operator::With, Shape::Infix, "with"},
    {Operator::Without, Shape::Infix, "less"},
    {Operator::WithoutKey, Shape::Operation, "without_key"},
    {Operator::As, Shape::Operation, "as_kind"},
    {Operator::Add, Shape::Infix, "+"},
    {Operator::Subtract, Shape::Infix, "-"},
    {Operator::Maximum, Shape::Operation, "larger"},
    {Operator::Minimum, Shape::Operation, "smaller"},
    {Operator::Multiply, Shape::Infix, "*"},
    {Operator::Divide, Shape::Infix, "/"},
    {Operator::Remainder, Shape::Operation, "remainder"},
    {Operator::Power, Shape::Infix, "**"},
    {Operator::Not, Shape::Prefix, "not"},
    {Operator::Negate, Shape::Prefix, "-"},
    {Operator::Size, Shape::Prefix, "#"},
    {Operator::Arb, Shape::Operation, "any_item"},
    {Operator::Head, Shape::Operation, "head"},
    {Operator::Tail, Shape::Operation, "all_but_head"},
    {Operator::Type, Shape::Operation, "type_code"},
    {Operator::IsAtom, Shape::Operation, "is_atomic"},
    {Operator::IsPair, Shape::Operation, "is_pair"},
    {Operator::Absolute, Shape::Operation, "absolute"},
    {Operator::Decimal, Shape::Operation, "decimal"},
    {Operator::Octal, Shape::Operation, "octal"},
    {Operator::Ceiling, Shape::Operation, "rounded_up"},
    {Operator::Floor, Shape::Operation, "rounded_down"},
    {Operator::Random, Shape::Operation, "random"},
    {Operator::KindOf, Shape::Operation, "kind_for"},
    {Operator::Powerset, Shape::Prefix, "pow"},
});

/// What a designator becomes: a constant of the library, and what SETL2's `type` yields, if that
/// tells it from the others.
struct Designator {
  std::int64_t code;
  const char* constant;
  const char* setl2_type = nullptr;
};

constexpr auto kDesignators = std::to_array<Designator>({
    {cdc::kSetlKind, "setlkind"},
    {cdc::kInteger, "integer_type", "\"INTEGER\""},
    {cdc::kReal, "real_type", "\"REAL\""},
    {cdc::kBits, "bits_type", "\"BOOLEAN\""},
    {cdc::kCharacters, "string_type", "\"STRING\""},
    {cdc::kBlank, "blank_type"},
    {cdc::kLabel, "label_type"},
    {cdc::kSubroutine, "code_type", "\"PROCEDURE\""},
    {cdc::kTuple, "tuple_type", "\"TUPLE\""},
    {cdc::kSet, "set_type", "\"SET\""},
});

const Designator* designator_in(const Node& node) {
  if (node.kind != Kind::Literal || !node.value.is_small() || node.text.empty() ||
      !is_letter(node.text[0])) {
    return nullptr;
  }
  return std::ranges::find(kDesignators, node.value.as_small(), &Designator::code);
}

/// `value + step`, which is worked out if the value is a small literal.
Term stepped(Term value, int step) {
  constexpr std::size_t kMostDigits = 8;
  if (value.is(Shape::Literal) && value.text.size() <= kMostDigits &&
      std::ranges::all_of(value.text, is_digit)) {
    return literal(std::to_string(std::stoi(value.text) + step));
  }
  return term(Shape::Infix, step > 0 ? "+" : "-", std::move(value), literal("1"));
}

}  // namespace

/// Null unless the node is a designator for which SETL2's `type` can stand in for `TYPE.`.
const char* Reader::setl2_type_of(const Node& designator) const {
  if (has_kinds_ || designator.kind != Kind::Literal) {
    return nullptr;
  }
  const Designator* known = designator_in(designator);
  return designator.value.is_undefined() ? "om" : known != nullptr ? known->setl2_type : nullptr;
}

Term Reader::read(const Node& node) {
  return placed(read_expression(node), node.span);
}

Terms Reader::read_all(NodeList nodes) {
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
      return read_literal(node);
    case Kind::Name:
      return read_name(node);
    case Kind::Operand:
      return operands_.at(node.value.as_small());
    case Kind::NewAtom:
      return operation(node.span, "new_blank");
    case Kind::Choice:
      return {Shape::Choice, "", read_all(node.children)};
    case Kind::Prefix:
    case Kind::Infix:
      return read_operator(node);
    case Kind::Assign:
    case Kind::Is:
      return assignment(read_target(setlb::Assignment(node).target()),
                        read(setlb::Assignment(node).value()));
    case Kind::Call:
    case Kind::Apply:
      return read_call(node);
    case Kind::Images:
    case Kind::Slice:
      return read_part(node, read(setlb::Application(node).callee()));
    case Kind::ImagesOver:
      return {Shape::Operation, "images_over", read_all(node.children)};
    case Kind::Tuple:
    case Kind::Set:
      return {node.kind == Kind::Set ? Shape::Set : Shape::Tuple, "", read_all(node.children)};
    case Kind::Former:
      return term(Shape::Former, "{", read_iterators(setlb::Former(node).iterators()),
                  read(setlb::Former(node).member()));
    case Kind::Exists:
    case Kind::ForAll:
      return term(Shape::Quantifier, node.kind == Kind::Exists ? "exists" : "forall",
                  read_iterators(setlb::Quantifier(node).iterators()));
    default: {
      const setlb::Compound parts(node);
      Term items = term(Shape::Former, "[", read_iterators(parts.iterators()), read(parts.item()));
      if (items[0].parts.size() == 1 && are_alike(items[0][0][1], items[1]) &&
          items[0][0][0].is(Shape::Range)) {
        items = Term(items[0][0][0]);
      }
      operands_ = {draft_.temporary("total", *unit_), draft_.temporary("item", *unit_)};
      return term(Shape::Reduction, "", std::move(items), operands_[0], operands_[1],
                  read(parts.combination()));
    }
  }
}

Term Reader::read_literal(const Node& node) {
  if (const Designator* designator = designator_in(node)) {
    return operation(node.span, designator->constant);
  }
  const Value& value = node.value;
  if (value.is_set() || value.is_tuple()) {
    return {value.is_set() ? Shape::Set : Shape::Tuple};
  }
  if (value.type() == polysetl::Type::Extension) {
    return draft_.refuse(
        node.span, "a bit string",
        "SETL2 has only the truth values, which are the bit strings of length one");
  }
  return literal_of(value);
}

Term Reader::read_name(const Node& node) {
  const Symbol& symbol = names_.symbol_of(node);
  if (symbol.sort == Symbol::Sort::Label || symbol.sort == Symbol::Sort::Tag) {
    return read_constant(symbol);
  }
  if (!symbol.is_variable()) {
    return draft_.refuse(node.span, fmt::format("{} as a value", symbol.name),
                         "only the deck's own routines can be values in SETL2");
  }
  const Body* routine =
      symbol.sort == Symbol::Sort::Global ? names_.survey.fixed_routine(symbol.name) : nullptr;
  if (routine == nullptr && symbol.name != setlb::typed_name(symbol.name)) {
    return draft_.refuse(node.span, "an operator that is defined twice, or never",
                         "it would have to be a variable");
  }
  return routine != nullptr ? value_of_routine(*routine, node.span) : read_variable(symbol);
}

Term Reader::read_target(const Node& node) {
  if (node.kind == Kind::Tuple) {
    Term components{Shape::Tuple};
    std::ranges::transform(node.children, std::back_inserter(components.parts),
                           [&](const Node* part) { return read_target(*part); });
    return components;
  }
  if (node.kind == Kind::Skip) {
    return {Shape::Skip};
  }
  return placed(node.kind == Kind::Name
                    ? read_variable(names_.symbol_of(node))
                    : read_part(node, read_target(setlb::Application(node).callee())),
                node.span);
}

Term Reader::read_part(const Node& node, Term whole) {
  Terms keys = read_all(setlb::Application(node).arguments());
  if (node.kind == Kind::Slice) {
    keys.insert(keys.begin(), std::move(whole));
    return {Shape::Operation, keys.size() == 2 ? "tail" : "slice", std::move(keys), node.span};
  }
  const std::string name = node.kind == Kind::Images ? "images" : "image";
  return keys.size() == 1 ? operation(node.span, name, std::move(whole), std::move(keys[0]))
                          : operation(node.span, "flat_" + name, std::move(whole),
                                      Term{Shape::Tuple, "", std::move(keys)});
}

Term Reader::apply_built_in(const Node& node, Terms operands) {
  if (applies(node, Operator::Negate) && operands[0].is(Shape::Literal) &&
      is_digit(operands[0].text[0])) {
    return literal('-' + operands[0].text);
  }
  const Counterpart& counterpart =
      *std::ranges::find(kCounterparts, node.tag<Operator>(), &Counterpart::op);
  const bool needs_kinds = counterpart.op == Operator::Type && has_kinds_;
  return {counterpart.shape, needs_kinds ? "kind_of" : counterpart.text, std::move(operands),
          node.focus};
}

Term Reader::read_operator(const Node& node) {
  const auto op = node.tag<Operator>();
  if ((op == Operator::Equal || op == Operator::NotEqual) && !names_.has_aliases &&
      applies(setlb::Binary(node).left(), Operator::Type)) {
    if (const char* name = setl2_type_of(setlb::Binary(node).right())) {
      return apply_built_in(node,
                            {operation(node.span, "type_name",
                                       read(setlb::Unary(setlb::Binary(node).left()).operand())),
                             literal(name)});
    }
  }
  const Op primitive = setlb::operator_of(node).primitive;
  const std::string name =
      primitive != Op::None ? std::string(cdc::routine_name_of(primitive)) : node.text;
  return with_alias(setlb::is_about_kinds(op) ? "" : name, read_all(node.children),
                    [&](Terms operands) { return apply_built_in(node, std::move(operands)); });
}

Term Reader::read_iterators(const Node& node) {
  const setlb::Iterators parts(node);
  Term iterators{Shape::Iterators};
  for (const Node* each : parts.each()) {
    Term source{Shape::Range, "["};
    if (each->kind == Kind::Member) {
      source = read(setlb::Member(*each).source());
    } else {
      const setlb::Range range(*each);
      const int step = range.has(setlb::Range::kFalls) ? -1 : 1;
      source.parts = {read(range.first()), read(range.last())};
      source[0] = range.has(setlb::Range::kIncludesFirst) ? source[0] : stepped(source[0], step);
      source[1] = range.has(setlb::Range::kIncludesLast) ? source[1] : stepped(source[1], -step);
      if (step < 0 && draft_.has_effects(source[0])) {
        source = {Shape::Operation, "counting_down", std::move(source.parts), each->span};
      } else if (step < 0) {
        source.parts.push_back(stepped(source[0], step));
      }
    }
    iterators.parts.push_back(
        term(Shape::Each, "in", std::move(source), read_target(setlb::Iterator(*each).target())));
  }
  append(iterators.parts, read_all(std::array{parts.condition()}));
  return iterators;
}

}  // namespace polysetl::translating::from_setlb
