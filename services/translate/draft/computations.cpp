#include <algorithm>

#include "services/translate/draft/passes.hpp"

namespace polysetl::translating {
namespace {

/// SETL2 has no statements inside expressions. They go before the statement that holds them if they
/// are the first thing that it evaluates, and otherwise into a procedure.
class Placer {
 public:
  Placer(Draft& draft, Unit& unit) : draft_(draft), unit_(unit) {}

  void visit(Term& term) {
    if (term.is(Shape::Block)) {
      Terms statements;
      for (Term& statement : term.parts) {
        add_statement(std::move(statement), statements);
      }
      term.parts = std::move(statements);
      return;
    }
    const std::size_t outer = bound_.size();
    if (term.is(Shape::Loop) && term.parts.size() > 1) {
      visit(term[1]);
      visit(term[0]);
    } else if (term.is(Shape::Computation)) {
      term = call_of(std::move(term));
    } else {
      std::ranges::for_each(term.parts, [&](Term& part) { visit(part); });
    }
    if (term.is(Shape::Each)) {
      for (std::size_t index = 1; index < term.parts.size(); ++index) {
        std::ranges::move(variables_in_target(term[index]), std::back_inserter(bound_));
      }
    } else if (!term.is(Shape::Iterators)) {
      bound_.resize(outer);
    }
  }

 private:
  /// A Computation that comes before anything else that the statement does, or null.
  static Term* leading_computation(Term& term) {
    if (term.is(Shape::Computation)) {
      return &term;
    }
    if (term.is(Shape::Assign)) {
      return term[0].is(Shape::Variable) ? leading_computation(term[1]) : nullptr;
    }
    if (term.is(Shape::Builtin, Shape::Helper, Shape::Call)) {
      const auto first = std::ranges::find_if(
          term.parts, [](const Term& part) { return !part.is(Shape::Literal); });
      return first != term.parts.end() ? leading_computation(*first) : nullptr;
    }
    const bool starts_with_first_part =
        term.is(Shape::Return, Shape::If, Shape::Case, Shape::Assert, Shape::Prefix);
    return starts_with_first_part && !term.parts.empty() ? leading_computation(term[0]) : nullptr;
  }

  void add_statement(Term statement, Terms& statements) {
    Term* computation = leading_computation(statement);
    if (computation == nullptr && !statement.is(Shape::Block)) {
      visit(statement);
      statements.push_back(std::move(statement));
      return;
    }
    const Span span = statement.span;
    Terms inner = std::move(computation != nullptr ? (*computation)[0].parts : statement.parts);
    if (computation != nullptr) {
      *computation = Term(std::move((*computation)[1]));
      inner.push_back(std::move(statement));
    }
    for (Term& step : inner) {
      add_statement(placed(std::move(step), span), statements);
    }
  }

  /// A procedure cannot see the variables of the iterators around its call, so it is given them.
  Term call_of(Term computation) {
    Unit nested{draft_.fresh_name(computation.text)};
    Term call{Shape::Builtin, nested.name};
    const Names changed = draft_.variables_changed_by(computation);
    for (const std::string& name : free_variables(computation)) {
      if (std::ranges::count(bound_, name) > 0) {
        nested.parameters.push_back({name, changed.contains(name) ? Mode::InOut : Mode::In});
        call.parts.push_back(variable(name));
      }
    }
    refuse_jumps_out(computation);
    nested.body = std::move(computation[0]);
    nested.body.parts.push_back(term(Shape::Return, "", std::move(computation[1])));
    visit(nested.body);
    unit_.nested.push_back(std::move(nested));
    return call;
  }

  void refuse_jumps_out(Term& computation) {
    Names marks;
    for_each_term(computation, [&](const Term& part) {
      if (part.is(Shape::Loop, Shape::Label)) {
        marks.insert(part.text);
      }
    });
    for_each_term(computation, [&](Term& part) {
      if (part.is(Shape::Return) ||
          (part.is(Shape::Exit, Shape::Continue, Shape::Goto) && !marks.contains(part.text))) {
        part = draft_.refuse(part.span, "a jump out of an expression",
                             "SETL2 has no statements inside expressions");
      }
    });
  }

  Draft& draft_;
  Unit& unit_;
  /// The variables of the iterators around the term that is being visited.
  std::vector<std::string> bound_;
};

}  // namespace

void place_computations(Draft& draft) {
  for (Unit* unit : draft.units()) {
    Placer(draft, *unit).visit(unit->body);
  }
}

}  // namespace polysetl::translating
