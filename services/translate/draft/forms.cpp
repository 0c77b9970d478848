#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <optional>

#include "services/translate/draft/passes.hpp"

namespace polysetl::translating {
namespace {

Sorts sorts_listed(std::string_view list) {
  const std::size_t bar = list.find('|');
  const Sorts sorts = sorts_named(list.substr(0, bar));
  assert(sorts != 0 && "the library names an unknown sort");
  return bar == std::string_view::npos ? sorts : sorts | sorts_listed(list.substr(bar + 1));
}

bool passes(const Term& argument, std::string_view test) {
  const Type& type = argument.type;
  if (test.starts_with('=')) {
    return argument.is(Shape::Literal) && argument.text == test.substr(1);
  }
  if (test == "pairs") {
    const Type member = type.member();
    return !member.may_be(~(kTuple | kOm)) && member.shortest() >= 2 && member.longest() <= 2;
  }
  if (test.starts_with("!!")) {
    return (type.deep_sorts() & sorts_listed(test.substr(2))) == 0;
  }
  return !type.may_be(test.starts_with('!') ? sorts_listed(test.substr(1))
                                            : ~(sorts_listed(test) | kOm));
}

std::size_t count_in(const Term& term, const std::function<bool(const Term&)>& test) {
  std::size_t count = 0;
  contains(term, [&](const Term& part) {
    count += test(part) ? 1 : 0;
    return false;
  });
  return count;
}

/// Chooses the forms in one unit.
class FormChooser {
 public:
  FormChooser(Draft& draft, Unit& unit, const Names& used, bool is_plain)
      : draft_(draft), library_(draft.library), unit_(unit), used_(used), is_plain_(is_plain) {}

  void visit(Term& term, bool is_statement = false) {
    if (term.span.source == nullptr) {
      term.span = is_statement ? Span() : place_;
    } else {
      place_ = term.span;
    }
    const Span span = term.span;
    const Type type = term.type;
    if (std::optional<Term> longer = through_variables(term, is_statement)) {
      term = std::move(*longer);
    }
    for (std::size_t index = 0; index < term.parts.size(); ++index) {
      draft_.is_target(term, index)
          ? visit_target(term[index])
          : visit(term[index],
                  term.is(Shape::Block) || (is_statement && term.is(Shape::Computation)));
    }
    if (term.is(Shape::Operation)) {
      term = form_of(std::move(term));
    } else if (term.is(Shape::Extract)) {
      term = extraction_of(std::move(term));
    } else if (term.is(Shape::Reduction)) {
      term = reduction_of(std::move(term));
    }
    term.span = span;
    term.type = type;
  }

 private:
  [[nodiscard]] bool applies(const Form& form, const Entry& entry, const Term& operation) const {
    const auto argument = [&](std::string_view name) -> const Term& {
      return operation[std::ranges::find(entry.parameters, name) - entry.parameters.begin()];
    };
    const auto holds = [&](std::string_view condition) {
      const std::size_t colon = condition.find(':');
      return colon == std::string_view::npos
                 ? (condition == "plain"
                        ? is_plain_
                        : !used_.contains(condition.substr(condition.find(' ') + 1)))
                 : passes(argument(condition.substr(0, colon)), condition.substr(colon + 1));
    };
    // A form may repeat an argument only if that is short and harmless.
    constexpr std::size_t kShort = 5;
    const auto is_used_safely = [&](const std::string& name) {
      const std::size_t uses = count_in(library_.parsed(form.expression), [&](const Term& part) {
        return part.is(Shape::Variable) && part.text == name;
      });
      return uses == 1 ||
             (!draft_.has_effects(argument(name)) &&
              (uses == 0 || count_in(argument(name), [](const Term&) { return true; }) <= kShort));
    };
    return std::ranges::all_of(form.conditions, holds) &&
           std::ranges::all_of(entry.parameters, is_used_safely);
  }

  [[nodiscard]] const Form* first_form(const Entry& entry, const Term& operation) const {
    const auto found = std::ranges::find_if(
        entry.forms, [&](const Form& form) { return applies(form, entry, operation); });
    return found != entry.forms.end() ? &*found : nullptr;
  }

  Term instance_of(const Term& pattern, const Entry& entry, const Term& operation) {
    const auto parameter = [&](const Term& name) {
      return std::ranges::find(entry.parameters, name.text);
    };
    if (pattern.is(Shape::Variable)) {
      if (parameter(pattern) != entry.parameters.end()) {
        return operation[parameter(pattern) - entry.parameters.begin()];
      }
      return {library_.is_value(pattern.text) ? Shape::HelperValue : Shape::Literal, pattern.text};
    }
    const bool is_call = pattern.is(Shape::Apply) && pattern[0].is(Shape::Variable) &&
                         parameter(pattern[0]) == entry.parameters.end() &&
                         !library_.is_value(pattern[0].text);
    Term made{is_call ? Shape::Builtin : pattern.shape,
              is_call ? pattern[0].text : pattern.text,
              {},
              operation.span};
    for (std::size_t index = is_call ? 1 : 0; index < pattern.parts.size(); ++index) {
      Term part = instance_of(pattern[index], entry, operation);
      const bool is_spread =
          !is_call && pattern.is(Shape::Apply, Shape::Images) && pattern[index].text == "keys";
      append(made.parts, is_spread ? std::move(part.parts) : Terms{std::move(part)});
    }
    if (is_call && library_.helper(made.text) != nullptr) {
      made.shape = Shape::Operation;
    }
    Type type =
        made.is(Shape::Builtin, Shape::Assign) ? Type(kAnything) : type_from_parts(made, library_);
    made = made.is(Shape::Operation) ? form_of(std::move(made)) : std::move(made);
    made.type = std::move(type);
    return made;
  }

  Term form_of(Term operation) {
    const Entry* entry = library_.find(operation);
    const Form* form = entry != nullptr ? first_form(*entry, operation) : nullptr;
    if (entry == nullptr || (form == nullptr && entry->code.empty())) {
      return draft_.refuse(operation.span, fmt::format("'{}'", operation.text),
                           "SETL2 has nothing like it");
    }
    if (!entry->note.empty() && (form == nullptr || form->conditions.empty())) {
      draft_.note(operation.span, entry->rule, entry->note);
    }
    if (form != nullptr) {
      return instance_of(library_.parsed(form->expression), *entry, operation);
    }
    operation.shape = entry->is_procedure() ? Shape::Helper : Shape::HelperValue;
    return operation;
  }

  /// The operation with that prefix which is about giving the place a value.
  static Term about_assigning(const char* prefix, Term place, Term value) {
    place.text.insert(0, prefix);
    place.parts.push_back(std::move(value));
    return place;
  }

  /// The form in which SETL2 can assign to the place, or null.
  [[nodiscard]] const Form* form_of_place(const Term& place, const Type& value) const {
    const Term changed = about_assigning("place_", place, {.shape = Shape::Skip, .type = value});
    const Entry* entry = library_.find(changed);
    return entry != nullptr ? first_form(*entry, changed) : nullptr;
  }

  [[nodiscard]] bool is_assignable(const Term& target, const Type& value) const {
    if (target.is(Shape::Tuple)) {
      return std::ranges::all_of(
          target.parts, [&](const Term& part) { return is_assignable(part, value.item()); });
    }
    return !target.is(Shape::Operation) ||
           (form_of_place(target, value) != nullptr && is_assignable(target[0], target[0].type));
  }

  /// Requires a target that `is_assignable` for some value.
  void visit_target(Term& target) {
    if (target.is(Shape::Tuple)) {
      std::ranges::for_each(target.parts, [&](Term& part) { visit_target(part); });
    } else if (target.is(Shape::Operation)) {
      const Form* form = form_of_place(target, {});
      if (form == nullptr) {
        target = draft_.refuse(place_, "this target", "SETL2 cannot assign to it here");
        return;
      }
      visit_target(target[0]);
      std::for_each(target.parts.begin() + 1, target.parts.end(), [&](Term& key) { visit(key); });
      const Term changed = about_assigning("place_", target, {Shape::Skip});
      target = instance_of(library_.parsed(form->expression), *library_.find(changed), changed);
    }
  }

  Term stand_in(const std::string& stem, const Type& type) {
    Term made = draft_.temporary(stem, unit_);
    made.type = type;
    return made;
  }

  /// Puts a variable in place of each part of `target` that SETL2 cannot assign to.
  void stand_in_for(Term& target, const Type& value, Terms* reads, Terms& before, Terms& after) {
    if (target.is(Shape::Tuple)) {
      std::ranges::for_each(target.parts, [&](Term& part) {
        stand_in_for(part, value.item(), reads, before, after);
      });
    } else if (!is_assignable(target, value)) {
      const Term part = stand_in("part", value | target.type);
      draft_.hold_subscripts(target, before, unit_);
      if (reads != nullptr) {
        reads->push_back(assignment(part, target));
      }
      after.push_back(assignment(std::exchange(target, part), part));
    }
  }

  /// Rewrites a term that assigns to a place which only a helper can change.
  std::optional<Term> through_variables(Term& term, bool is_statement) {
    Terms before;
    Terms after;
    if (term.is(Shape::Assign) && is_statement && term[0].is(Shape::Operation) &&
        !is_assignable(term[0], term[1].type)) {
      draft_.hold_subscripts(term[0], before, unit_);
      Term changed = about_assigning("with_", term[0], std::move(term[1]));
      changed.type = term[0][0].type;
      before.push_back(placed(assignment(term[0][0], std::move(changed)), term.span));
      return block(std::move(before));
    }
    for (std::size_t index = 0; index < term.parts.size() && !term.is(Shape::Each); ++index) {
      if (draft_.is_target(term, index)) {
        const bool is_read =
            term.is(Shape::Extract) ? index == 1 : draft_.mode_of(term, index) == Mode::InOut;
        const Type value = is_read                ? term[index].type
                           : term.is(Shape::Call) ? Type(kAnything)
                                                  : term.type;
        stand_in_for(term[index], term.is(Shape::Assign) ? term[1].type : value,
                     is_read ? &before : nullptr, before, after);
      }
    }
    if (after.empty()) {
      return std::nullopt;
    }
    const Term result = is_statement ? Term{Shape::Skip} : stand_in("result", term.type);
    before.push_back(is_statement ? std::move(term) : assignment(result, std::move(term)));
    append(before, std::move(after));
    return is_statement
               ? block(std::move(before))
               : translating::term(Shape::Computation, "change", block(std::move(before)), result);
  }

  /// An operator such as `from` stays if a form with conditions says that it means the same.
  Term extraction_of(Term extraction) {
    Term taking{Shape::Operation, extraction.text, {extraction[1]}, extraction.span};
    const Form* form = first_form(*library_.find(taking), taking);
    assert(form != nullptr);
    return !form->conditions.empty()
               ? extraction
               : assignment(std::move(extraction[0]), form_of(std::move(taking)));
  }

  /// SETL2's compound operator if the operator is one of its own, and otherwise a loop.
  Term reduction_of(Term reduction) {
    const Term& total = reduction[1];
    const Term& item = reduction[2];
    Term& step = reduction[3];
    const bool has_first = reduction.parts.size() > 4;
    if (step.is(Shape::Infix) && are_alike(step[0], total) && are_alike(step[1], item)) {
      Term compound = term(Shape::Compound, step.text, std::move(reduction[0]));
      if (has_first) {
        compound.parts.push_back(std::move(reduction[4]));
      }
      return compound;
    }
    Terms statements = {assignment(total, has_first ? std::move(reduction[4]) : literal("om"))};
    Terms body = {assignment(total, std::move(step))};
    if (!has_first && !total.type.may_be(kOm)) {
      body[0][1] = term(Shape::Choice, "", term(Shape::Infix, "=", total, literal("om")), item,
                        std::move(body[0][1]));
    } else if (!has_first) {
      const Term is_first = draft_.temporary("is_first", unit_);
      statements.push_back(assignment(is_first, literal("true")));
      body = {term(Shape::If, "", is_first,
                   block({assignment(total, item), assignment(is_first, literal("false"))}),
                   block(std::move(body)))};
    }
    statements.push_back(
        term(Shape::Loop, draft_.fresh_mark(), block(std::move(body)),
             term(Shape::Iterators, "", term(Shape::Each, "in", std::move(reduction[0]), item))));
    return term(Shape::Computation, "combine", block(std::move(statements)), total);
  }

  Draft& draft_;
  const Library& library_;
  Unit& unit_;
  /// The names of all the operations in the program.
  const Names& used_;
  bool is_plain_;
  /// The latest place in the source, for a note about a term that has none.
  Span place_;
};

}  // namespace

void choose_forms(Draft& draft, bool is_plain) {
  Names used;
  for (Unit* unit : draft.units()) {
    for_each_term(unit->body, [&](const Term& term) {
      if (term.is(Shape::Operation)) {
        used.insert(term.text);
      }
    });
  }
  for (Unit* unit : draft.units()) {
    FormChooser(draft, *unit, used, is_plain).visit(unit->body, true);
  }
}

}  // namespace polysetl::translating
