#include <algorithm>

#include "services/translate/draft/passes.hpp"

// The type of each of SETL2's forms, from the types of its parts.
namespace polysetl::translating {
namespace {

Type type_of_literal(const std::string& spelling) {
  if (spelling[0] == '"') {
    return Type(kString);
  }
  if (spelling == "om" || spelling == "true" || spelling == "false") {
    return Type(spelling == "om" ? kOm : kBoolean);
  }
  if (spelling == "command_line") {
    return Type::tuple_of(Type(kString));
  }
  return Type(spelling.find('.') != std::string::npos ? kReal
              : spelling[0] == '-'                    ? kNegative
                                                      : kNatural);
}

Type type_of_arithmetic(std::string_view op, const Type& left, const Type& right) {
  Sorts sorts = 0;
  if (left.may_be(kInteger) && right.may_be(kInteger)) {
    const bool may_be_negative = op == "-" || (op != "mod" && left.may_be(kNegative)) ||
                                 (op != "mod" && op != "**" && right.may_be(kNegative));
    sorts = may_be_negative ? kInteger : kNatural;
  }
  const bool has_real =
      left.may_be(kReal) || right.may_be(kReal) || (op == "**" && right.may_be(kNegative));
  return Type(sorts | (has_real && left.may_be(kNumber) && right.may_be(kNumber) ? kReal : 0));
}

Type joined_tuples(const Type& left, const Type& right) {
  if (!left.may_be(kTuple) || !right.may_be(kTuple)) {
    return {};
  }
  return Type::tuple_of(left.shortest() > 0 ? left.first() : left.first() | right.first(),
                        left.rest() | right.rest() | (left.longest() > 0 ? right.first() : Type()),
                        left.shortest() + right.shortest(), left.longest() + right.longest());
}

/// A tuple or string of any length, with the items that `sequence` has.
Type of_any_length(const Type& sequence) {
  const Type tuple =
      sequence.may_be(kTuple) ? Type::tuple_of(sequence.first() | sequence.rest()) : Type();
  return tuple | sequence.only(kString);
}

Type type_of_infix(const std::string& op, const Type& left, const Type& right) {
  const Type sets =
      left.may_be(kSet) && right.may_be(kSet) ? left.only(kSet) | right.only(kSet) : Type();
  if (op == "+") {
    return type_of_arithmetic(op, left, right) | sets | joined_tuples(left, right) |
           Type((left.sorts() | right.sorts()) & kString);
  }
  if (op == "*") {
    return type_of_arithmetic(op, left, right) | sets |
           (left.may_be(kInteger) ? of_any_length(right) : Type()) |
           (right.may_be(kInteger) ? of_any_length(left) : Type());
  }
  if (op == "-" || op == "/" || op == "mod" || op == "**") {
    return type_of_arithmetic(op, left, right) | sets;
  }
  if (op == "with") {
    return (left.may_be(kSet) ? left.only(kSet) | Type::set_of(right) : Type()) |
           joined_tuples(left, Type::tuple_of(right, {}, 1, 1));
  }
  if (op == "less" || op == "lessf") {
    return left.only(kSet);
  }
  if (op == "npow") {
    return Type::set_of((left | right).only(kSet));
  }
  if (op == "?") {
    return left.only(~kOm) | right;
  }
  if (op == "max" || op == "min") {
    return (left | right).only(~kOm);
  }
  return Type(kBoolean) | (op == "and" || op == "or" ? right.only(~kOm) : Type());
}

Type type_of_prefix(const std::string& op, const Type& operand) {
  if (op == "-") {
    return operand.only(kReal) | Type(operand.may_be(kInteger) ? kInteger : 0);
  }
  if (op == "arb") {
    return operand.item() | Type(kOm);
  }
  if (op == "domain" || op == "range") {
    return Type::set_of(op == "domain" ? operand.member().first() : operand.member().rest());
  }
  return op == "pow" ? Type::set_of(operand.only(kSet)) : Type(op == "#" ? kNatural : kBoolean);
}

/// In SETLB, the image in a member that is longer than a pair is a tuple.
Type image_in(const Type& map) {
  const Type entry = map.member();
  return entry.rest() | (entry.longest() > 2 ? Type::tuple_of(entry.rest()) : Type());
}

Type type_of_element(const Term& application) {
  const Type& whole = application[0].type;
  if (whole.may_be(kProcedure)) {
    return Type(kAnything);
  }
  const std::string& key = application.parts.back().text;
  const bool is_literal = application.parts.back().is(Shape::Literal);
  const bool is_first = is_literal && key == "1";
  const bool is_second = is_literal && key == "2";
  const bool is_within =
      (is_first && whole.shortest() >= 1) || (is_second && whole.shortest() >= 2);
  const bool may_miss = whole.may_be(kSet | kString) || (whole.may_be(kTuple) && !is_within);
  return (is_second ? Type() : whole.first()) | (is_first ? Type() : whole.rest()) |
         whole.only(kString) | image_in(whole) | Type(may_miss ? kOm : 0);
}

Type type_of_display(const Term& display) {
  Type first;
  Type rest;
  for (const Term& part : display.parts) {
    Type& place = &part == display.parts.data() ? first : rest;
    place = place | part.type;
  }
  const auto length = static_cast<unsigned>(display.parts.size());
  return display.is(Shape::Set) ? Type::set_of(first | rest)
                                : Type::tuple_of(first, rest, length, length);
}

Type collection_of(const std::string& bracket, const Type& item) {
  return bracket == "[" ? Type::tuple_of(item) : Type::set_of(item);
}

/// The type of an entry's result, in which a name is a parameter or a sort.
Term typed_result(const Term& pattern, const Entry& entry, const Term& operation,
                  const Library& library) {
  if (pattern.is(Shape::Variable)) {
    const auto parameter = std::ranges::find(entry.parameters, pattern.text);
    if (parameter == entry.parameters.end()) {
      return {.shape = Shape::Variable, .type = Type(sorts_named(pattern.text))};
    }
    const Term& argument = operation[parameter - entry.parameters.begin()];
    return {.shape = argument.shape, .text = argument.text, .type = argument.type};
  }
  Term typed{pattern.shape, pattern.text};
  for (const Term& part : pattern.parts) {
    typed.parts.push_back(typed_result(part, entry, operation, library));
  }
  typed.type = type_from_parts(typed, library);
  return typed;
}

/// In an entry's result, `whole(key) := value` stands for what `whole` then is.
Type type_after_assignment(const Term& place, const Type& value) {
  const Type& whole = place[0].type;
  const Type image = place.is(Shape::Apply) ? value : value.item();
  const Type entry = Type::tuple_of(place[1].type, image.only(~kOm), 2, 2);
  return whole.only(kString | kSet) | (whole.may_be(kSet) ? Type::set_of(entry) : Type()) |
         (whole.may_be(kTuple) ? Type::tuple_of(whole.first() | whole.rest() | image | Type(kOm))
                               : Type());
}

}  // namespace

Type type_from_parts(const Term& term, const Library& library) {
  switch (term.shape) {
    case Shape::Literal:
      return type_of_literal(term.text);
    case Shape::Operation: {
      const Entry* entry = library.find(term);
      return entry == nullptr
                 ? Type()
                 : typed_result(library.parsed(entry->result), *entry, term, library).type;
    }
    case Shape::Prefix:
      return type_of_prefix(term.text, term[0].type);
    case Shape::Infix:
      return type_of_infix(term.text, term[0].type, term[1].type);
    case Shape::Apply:
      return type_of_element(term);
    case Shape::Images:
      return Type::set_of(image_in(term[0].type));
    case Shape::Slice:
      return of_any_length(term[0].type);
    case Shape::Tuple:
    case Shape::Set:
      return type_of_display(term);
    case Shape::Range: {
      const bool may_fall_below = term.parts.size() > 2 && term[1].type.may_be(kNegative);
      return collection_of(
          term.text, Type(term[0].type.may_be(kNegative) || may_fall_below ? kInteger : kNatural));
    }
    case Shape::Former:
      return collection_of(term.text, term[1].type);
    case Shape::Quantifier:
      return Type(kBoolean);
    case Shape::Computation:
      return term[1].type;
    case Shape::Assign:
      return type_after_assignment(term[0], term[1].type);
    default:
      return Type(term.is(Shape::Routine) ? kProcedure : kOm);
  }
}

}  // namespace polysetl::translating
