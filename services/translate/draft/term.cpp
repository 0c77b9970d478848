#include "services/translate/draft/term.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "core/source/utf8.hpp"

namespace polysetl::translating {

Term literal(std::string spelling) {
  return {Shape::Literal, std::move(spelling)};
}

Term string_literal(std::string_view bytes) {
  constexpr std::string_view kEscaped = "\"\\\n\t\r\f";
  constexpr std::string_view kLetters = "\"\\ntrf";
  std::string spelling = "\"";
  while (!bytes.empty()) {
    const auto byte = static_cast<unsigned char>(bytes[0]);
    const std::size_t length = utf8::decode(bytes).length;
    if (const std::size_t index = kEscaped.find(bytes[0]); index != std::string_view::npos) {
      spelling += {'\\', kLetters[index]};
    } else if (length > 1 || (byte >= ' ' && byte <= '~')) {
      spelling += bytes.substr(0, length);
    } else {
      spelling += fmt::format("\\x{:02x}", byte);
    }
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return literal(spelling + '"');
}

Term variable(std::string name) {
  return {Shape::Variable, std::move(name)};
}

Term assignment(Term target, Term value) {
  return term(Shape::Assign, "", std::move(target), std::move(value));
}

Term block(Terms statements) {
  return {Shape::Block, "", std::move(statements)};
}

Term when_true(Term condition, Terms statements) {
  return term(Shape::If, "", std::move(condition), block(std::move(statements)), block({}));
}

Term negation(Term condition) {
  if (condition.is(Shape::Prefix) && condition.text == "not") {
    return std::move(condition[0]);
  }
  using Pair = std::pair<const char*, const char*>;
  std::vector<Pair> opposites = {{"=", "/="}, {"in", "notin"}};
  // Of two sets, neither need be less than the other.
  const auto is_ordered = [](const Term& operand) {
    return operand.type.sorts() != 0 && !operand.type.may_be(kSet);
  };
  if (std::ranges::any_of(condition.parts, is_ordered)) {
    opposites.insert(opposites.end(), {{"<", ">="}, {">", "<="}});
  }
  for (const auto& [one, other] : opposites) {
    if (condition.is(Shape::Infix) && (condition.text == one || condition.text == other)) {
      condition.text = condition.text == one ? other : one;
      return condition;
    }
  }
  return term(Shape::Prefix, "not", std::move(condition));
}

Term placed(Term term, Span span) {
  if (term.span.source == nullptr) {
    term.span = span;
  }
  return term;
}

void append(Terms& terms, Terms more) {
  std::ranges::move(more, std::back_inserter(terms));
}

Term* condition_of(Term& iterators) {
  return iterators.parts.back().is(Shape::Each) ? nullptr : &iterators.parts.back();
}

bool are_alike(const Term& left, const Term& right) {
  return left.shape == right.shape && left.text == right.text &&
         std::equal(left.parts.begin(), left.parts.end(), right.parts.begin(), right.parts.end(),
                    are_alike);
}

bool contains(const Term& term, const std::function<bool(const Term&)>& test) {
  return test(term) ||
         std::ranges::any_of(term.parts, [&](const Term& part) { return contains(part, test); });
}

void for_each_term(Term& term, const std::function<void(Term&)>& visit) {
  for (Term& part : term.parts) {
    for_each_term(part, visit);
  }
  visit(term);
}

std::vector<std::string> variables_in_target(const Term& target) {
  if (target.is(Shape::Variable)) {
    return {target.text};
  }
  if (!target.is(Shape::Tuple)) {
    return target.parts.empty() ? std::vector<std::string>() : variables_in_target(target[0]);
  }
  std::vector<std::string> names;
  for (const Term& component : target.parts) {
    std::ranges::move(variables_in_target(component), std::back_inserter(names));
  }
  return names;
}

bool binds_variables(const Term& term) {
  return term.is(Shape::Former) || (term.is(Shape::Quantifier) && term.text == "forall") ||
         (term.is(Shape::Loop) && term.parts.back().is(Shape::Iterators));
}

std::set<std::string, std::less<>> free_variables(const Term& term) {
  if (term.is(Shape::Variable)) {
    return {term.text};
  }
  std::set<std::string, std::less<>> names;
  const Term* iterators = binds_variables(term) ? &term[term.is(Shape::Loop) ? 1 : 0] : nullptr;
  for (const Term& part : term.parts) {
    if (&part != iterators) {
      names.merge(free_variables(part));
    }
  }
  for (std::size_t index = iterators != nullptr ? iterators->parts.size() : 0; index-- > 0;) {
    const Term& part = (*iterators)[index];
    for (std::size_t target = 1; part.is(Shape::Each) && target < part.parts.size(); ++target) {
      for (const std::string& name : variables_in_target(part[target])) {
        names.erase(name);
      }
    }
    names.merge(free_variables(part.is(Shape::Each) ? part[0] : part));
  }
  return names;
}

bool always_jumps(const Term& statement) {
  if (statement.is(Shape::Block)) {
    return !statement.parts.empty() && always_jumps(statement.parts.back());
  }
  if (statement.is(Shape::When)) {
    return always_jumps(statement[0]);
  }
  if (statement.is(Shape::If, Shape::Case)) {
    return std::all_of(statement.parts.begin() + 1, statement.parts.end(), always_jumps);
  }
  return statement.is(Shape::Exit, Shape::Continue, Shape::Goto, Shape::Return, Shape::Stop);
}

}  // namespace polysetl::translating
