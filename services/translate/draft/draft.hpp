#pragma once

#include <deque>
#include <set>
#include <string>
#include <vector>

#include "core/vm/function.hpp"
#include "services/translate/draft/library.hpp"
#include "services/translate/draft/term.hpp"
#include "services/translate/translation.hpp"

// A reader turns a resolved tree into a draft, which still has the meaning of its own dialect.
// The passes then make plain SETL2 of it, and the writer lays that out.
namespace polysetl::translating {

using Names = std::set<std::string, std::less<>>;

struct Parameter {
  std::string name;
  Mode mode = Mode::In;
};

/// A procedure, or the main program.
struct Unit {
  std::string name;
  Span span = {};
  std::vector<Parameter> parameters = {};
  Term body = block({});
  /// Its own variables, parameters included. They hide any globals of the same names.
  Names locals = {};
  /// A comment that goes above it, or "".
  std::string remark = {};
  std::vector<Unit> nested = {};
};

class Draft {
 public:
  explicit Draft(const Library& library);

  /// What a name of the source becomes. SETL2 may have another use for it.
  [[nodiscard]] std::string safe_name(std::string_view name) const;
  /// Keeps `fresh_name` and `temporary` from yielding a name of the source.
  void reserve(std::string_view name) { taken_.insert(safe_name(name)); }
  /// A name that nothing else in the program has.
  std::string fresh_name(const std::string& stem);
  /// A new variable of the unit.
  Term temporary(const std::string& stem, Unit& unit);
  /// A name for a loop or a label. It is never written out.
  std::string fresh_mark() { return "#" + std::to_string(++marks_); }
  [[nodiscard]] bool is_temporary(std::string_view name) const {
    return temporaries_.contains(name);
  }
  [[nodiscard]] bool uses_name(std::string_view name) const {
    return taken_.contains(name) || temporaries_.contains(name);
  }

  [[nodiscard]] bool is_global(std::string_view name, const Unit& unit) const {
    return globals.contains(name) && !unit.locals.contains(name);
  }
  [[nodiscard]] const Unit& procedure(std::string_view name) const;
  /// The main program, and then the procedures.
  std::vector<Unit*> units();
  /// How a call of any kind passes that argument. For any other term, it is only read.
  [[nodiscard]] Mode mode_of(const Term& call, std::size_t argument) const;
  /// Whether the term assigns to that part of it.
  [[nodiscard]] bool is_target(const Term& term, std::size_t index) const;
  /// Whether evaluating the term twice, or not at all, could be noticed.
  [[nodiscard]] bool has_effects(const Term& term) const;
  /// The variables that the term assigns or changes by their names.
  [[nodiscard]] Names variables_changed_by(const Term& term) const;
  /// `place op:= …`, where `combine` makes the new value of the old. Subscripts are evaluated once.
  Term update(Term place, const std::function<Term(Term)>& combine, Unit& unit);
  /// Adds statements that evaluate the subscripts of `place` that have effects.
  void hold_subscripts(Term& place, Terms& statements, Unit& unit);
  /// Yields a procedure that calls this one, and only reads the arguments that `is_read` picks.
  std::string reading_version(const std::string& name, const std::vector<bool>& is_read);

  /// Says that the translation may differ here. A remark that was made before is not repeated.
  void note(Span span, std::string_view rule, std::string message);
  /// Yields a term to stand in for what is refused, so that the work can go on to find more.
  Term refuse(Span span, std::string_view what, std::string_view why);

  const Library& library;
  Unit main;
  std::deque<Unit> procedures;
  Names globals;
  /// The spans of the source's comments, in the order of its text.
  std::vector<Span> comments;
  std::vector<Finding> findings;

 private:
  Names reserved_words_;
  Names taken_;
  Names temporaries_;
  std::map<std::pair<std::string, std::vector<bool>>, std::string> reading_versions_;
  std::size_t marks_ = 0;
};

}  // namespace polysetl::translating
