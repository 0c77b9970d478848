#include <algorithm>

#include "services/translate/draft/passes.hpp"

namespace polysetl::translating {
namespace {

bool is_lone_jump(const Term& statement, Shape jump) {
  return statement.is(Shape::If) && statement[2].parts.empty() && statement[1].parts.size() == 1 &&
         statement[1][0].is(jump);
}

/// Removes each `continue` that has nothing after it.
void drop_last_continues(Term& term) {
  if (term.is(Shape::Block) && !term.parts.empty()) {
    term.parts.back().is(Shape::Continue) ? term.parts.pop_back()
                                          : drop_last_continues(term.parts.back());
  } else if (term.is(Shape::If, Shape::Case, Shape::When)) {
    std::ranges::for_each(term.parts, drop_last_continues);
  }
}

/// `if c then …; continue; end if; exit;` is `exit when not c; …`.
void test_before_repeating(Terms& body) {
  if (body.size() < 2 || !body.back().is(Shape::Exit)) {
    return;
  }
  Term& choice = body[body.size() - 2];
  if (choice.is(Shape::If) && choice[2].parts.empty() && always_jumps(choice[1])) {
    Terms again = std::move(choice[1].parts);
    choice = placed(when_true(negation(std::move(choice[0])), {body.back()}), choice.span);
    body.pop_back();
    append(body, std::move(again));
  }
}

void polish_loop(Term& loop) {
  Terms& body = loop[0].parts;
  test_before_repeating(body);
  drop_last_continues(loop[0]);
  if (loop.parts.size() > 1 || body.empty()) {
    return;
  }
  const auto is_continue = [&](const Term& term) {
    return term.is(Shape::Continue) && term.text == loop.text;
  };
  if (is_lone_jump(body.front(), Shape::Exit)) {
    Term test = term(Shape::Test, "while", negation(std::move(body.front()[0])));
    body.erase(body.begin());
    loop.parts.push_back(std::move(test));
  } else if (is_lone_jump(body.back(), Shape::Exit) && !contains(loop, is_continue)) {
    Term test = term(Shape::Test, "until", std::move(body.back()[0]));
    body.pop_back();
    loop.parts.push_back(std::move(test));
  }
}

void join_printed_strings(Terms& items) {
  const auto is_string = [](const Term& item) {
    return item.is(Shape::Literal) && item.text[0] == '"';
  };
  for (std::size_t index = items.size(); index-- > 1;) {
    if (is_string(items[index - 1]) && is_string(items[index])) {
      items[index - 1].text.pop_back();
      items[index - 1].text += items[index].text.substr(1);
      items.erase(items.begin() + index);
    }
  }
}

void polish_term(Term& term) {
  if (term.is(Shape::Loop)) {
    polish_loop(term);
  } else if (term.is(Shape::Block)) {
    const auto jump = std::ranges::find_if(term.parts, always_jumps);
    if (jump != term.parts.end()) {
      // What follows is kept unless a pass added it, since the source had it too.
      term.parts.erase(std::remove_if(jump + 1, term.parts.end(),
                                      [](const Term& dead) { return dead.span.source == nullptr; }),
                       term.parts.end());
    }
  } else if (term.is(Shape::Builtin) && term.text.ends_with("print")) {
    join_printed_strings(term.parts);
  }
}

void polish_condition(Term& term) {
  if (term.is(Shape::If) && term[1].parts.empty() && !term[2].parts.empty()) {
    term[0] = negation(std::move(term[0]));
    std::swap(term[1], term[2]);
  }
}

}  // namespace

void polish(Draft& draft) {
  const auto polish_unit = [](Unit& unit) {
    for (const auto step : {polish_condition, polish_term, polish_condition}) {
      for_each_term(unit.body, step);
    }
  };
  for (Unit* unit : draft.units()) {
    polish_unit(*unit);
    std::ranges::for_each(unit->nested, polish_unit);
  }
}

}  // namespace polysetl::translating
