#include "services/translate/draft/draft.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "core/source/text.hpp"
#include "dialects/common/syntax/token.hpp"
#include "dialects/setl2/runtime/builtins/builtin.hpp"

namespace polysetl::translating {

Draft::Draft(const Library& library)
    : library(library), reserved_words_{"abend_trap", "body",    "class",  "command_line",
                                        "false",      "inherit", "lambda", "native",
                                        "om",         "process", "self",   "true"} {
  for (std::string& word : common::shared_words()) {
    reserved_words_.insert(std::move(word));
  }
  for (const setl2::Builtin& builtin : setl2::predefined_builtins()) {
    reserved_words_.emplace(builtin.name);
  }
}

std::string Draft::safe_name(std::string_view name) const {
  std::string safe = lower_case(name);
  // Looking past the marks that it already has keeps `len` and `len_` apart.
  const std::string stem = safe.substr(0, safe.find_last_not_of('_') + 1);
  return reserved_words_.contains(stem) || setl2::is_unsupported_builtin(stem) ? safe + '_' : safe;
}

std::string Draft::fresh_name(const std::string& stem) {
  std::string name = safe_name(stem);
  for (int number = 2; uses_name(name); ++number) {
    name = fmt::format("{}_{}", stem, number);
  }
  taken_.insert(name);
  return name;
}

Term Draft::temporary(const std::string& stem, Unit& unit) {
  std::string name = safe_name(stem);
  for (int number = 2; taken_.contains(name) || unit.locals.contains(name); ++number) {
    name = fmt::format("{}_{}", stem, number);
  }
  temporaries_.insert(name);
  unit.locals.insert(name);
  return variable(name);
}

const Unit& Draft::procedure(std::string_view name) const {
  const auto found = std::ranges::find(procedures, name, &Unit::name);
  assert(found != procedures.end());
  return *found;
}

std::vector<Unit*> Draft::units() {
  std::vector<Unit*> all = {&main};
  for (Unit& unit : procedures) {
    all.push_back(&unit);
  }
  return all;
}

Mode Draft::mode_of(const Term& call, std::size_t argument) const {
  if (call.is(Shape::Call)) {
    return procedure(call.text).parameters.at(argument).mode;
  }
  const Entry* entry =
      call.is(Shape::Operation, Shape::Helper, Shape::Builtin) ? library.find(call) : nullptr;
  return entry != nullptr ? entry->modes[argument] : Mode::In;
}

bool Draft::is_target(const Term& term, std::size_t index) const {
  return term.is(Shape::Extract) || (term.is(Shape::Assign) && index == 0) ||
         (term.is(Shape::Each) && index > 0) || mode_of(term, index) != Mode::In;
}

bool Draft::has_effects(const Term& term) const {
  return contains(term, [&](const Term& part) {
    if (part.is(Shape::Operation, Shape::Helper)) {
      const Entry* entry = library.find(part);
      return entry == nullptr || entry->has_effects ||
             (!part.parts.empty() && part[0].type.may_be(kProcedure));
    }
    if (part.is(Shape::Builtin)) {
      // The reader's own built-ins print, and the others stand for the entries of their names.
      const Entry* entry = library.find(part);
      return part.text.ends_with("print") || (entry != nullptr && entry->has_effects);
    }
    return part.is(Shape::Call, Shape::Assign, Shape::Extract, Shape::Computation) ||
           (part.is(Shape::Quantifier) && part.text == "exists") ||
           (part.is(Shape::Apply) && part[0].type.may_be(kProcedure));
  });
}

Names Draft::variables_changed_by(const Term& term) const {
  Names changed;
  for (std::size_t index = 0; index < term.parts.size(); ++index) {
    if (is_target(term, index)) {
      const std::vector<std::string> names = variables_in_target(term[index]);
      changed.insert(names.begin(), names.end());
    }
    changed.merge(variables_changed_by(term[index]));
  }
  return changed;
}

void Draft::hold_subscripts(Term& place, Terms& statements, Unit& unit) {
  if (place.is(Shape::Variable) || place.parts.empty()) {
    return;
  }
  hold_subscripts(place[0], statements, unit);
  for (std::size_t index = 1; index < place.parts.size(); ++index) {
    if (has_effects(place[index])) {
      Term key = temporary("key", unit);
      key.type = place[index].type;
      statements.push_back(assignment(key, std::exchange(place[index], key)));
    }
  }
}

Term Draft::update(Term place, const std::function<Term(Term)>& combine, Unit& unit) {
  Terms statements;
  hold_subscripts(place, statements, unit);
  Term change = term(Shape::Assign, "update", place, combine(place));
  return statements.empty()
             ? change
             : term(Shape::Computation, "update", block(std::move(statements)), std::move(change));
}

std::string Draft::reading_version(const std::string& name, const std::vector<bool>& is_read) {
  std::string& known = reading_versions_[{name, is_read}];
  if (known.empty()) {
    Unit version{known = fresh_name(name + "_on_copy"), {}, procedure(name).parameters};
    Term call{Shape::Call, name};
    for (Parameter& parameter : version.parameters) {
      parameter.mode = is_read[call.parts.size()] ? Mode::In : parameter.mode;
      version.locals.insert(parameter.name);
      call.parts.push_back(variable(parameter.name));
    }
    version.body = block({term(Shape::Return, "", std::move(call))});
    version.remark = fmt::format("Calls {} with arguments that cannot be handed back.", name);
    procedures.push_back(std::move(version));
  }
  return known;
}

void Draft::note(Span span, std::string_view rule, std::string message) {
  const auto is_repeat = [&](const Finding& earlier) {
    return earlier.diagnostic.message == message;
  };
  const auto earlier = std::ranges::find_if(findings, is_repeat);
  if (earlier == findings.end()) {
    findings.push_back({{Severity::Warning, span, std::move(message)}, std::string(rule)});
    return;
  }
  std::vector<Note>& others = earlier->diagnostic.notes;
  if (span.source != nullptr && span != earlier->diagnostic.span &&
      std::ranges::count(others, span, &Note::span) == 0) {
    others.push_back({"and here", span});
  }
}

Term Draft::refuse(Span span, std::string_view what, std::string_view why) {
  Diagnostic error{Severity::Error, span, fmt::format("cannot translate {}: {}", what, why)};
  if (std::ranges::none_of(findings, [&](const Finding& earlier) {
        return earlier.diagnostic.span == span && earlier.diagnostic.message == error.message;
      })) {
    findings.push_back({std::move(error)});
  }
  return literal("om");
}

}  // namespace polysetl::translating
