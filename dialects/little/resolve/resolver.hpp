#pragma once

#include <unordered_set>

#include "balm/names/damage.hpp"
#include "core/syntax/scope.hpp"
#include "dialects/little/resolve/names.hpp"

namespace polysetl::little {

/// Makes a `Resolution`. The comments below name the source files that hold its methods.
class Resolver {
 public:
  Resolver(const cdc::Damage& damage, Diagnostics& diagnostics)
      : damage_(damage), diagnostics_(diagnostics) {}

  /// Both lists hold declarations, statements and routines, as the parser gives them.
  Resolution run(const Nodes& library, const Nodes& deck);

 private:
  using Variables = syntax::Scope<Variable*>;
  using Routines = syntax::Scope<Routine*>;

  /// The routine and the scopes of the statements that are being resolved.
  struct Context {
    Routine* routine;
    Variables* variables;
    const Routines* routines;
    /// The heading of the routine, or null outside any.
    const Node* definition = nullptr;
  };

  // names.cpp
  void declare_routines(const Nodes& items, Author author, Routines& routines);
  Routine& main_routine(const Nodes& deck, Routines& routines);
  void adopt_start(const Routine& own, const Routine& main, Routine& start);
  void resolve_items(const Nodes& items);
  void resolve_routine(const Node& node);
  void resolve_labels(const Routine& routine);
  void report_missing_label(const Node& name, const std::vector<std::string>& labels);
  void reject_recursion();

  // declarations.cpp
  void declare_size(const Node& node);
  void declare_dims(const Node& node);
  void declare_data(const Node& node);
  Variable* find_own(const Node& name, std::string_view statement);
  Variable* restated_library_variable(const Node& name, unsigned size);
  std::optional<Word> amount_of(const Node& declaration, Word most, std::string_view unit);
  [[nodiscard]] bool is_parameter(std::string_view name) const;

  // uses.cpp
  void resolve_statement(const Node& node);
  void resolve_target(const Node& node);
  void resolve_value(const Node& node);
  void resolve_field_bounds(const Node& node);
  void resolve_name(const Node& name);
  void resolve_application(const Node& node);
  void resolve_call(const Node& name, View::NodeList arguments, bool wants_value);
  void resolve_argument(const Node& node);
  Variable* find_variable(const Node& name);
  [[nodiscard]] Routine* find_routine(const Node& name) const;
  [[nodiscard]] bool calls_function(const Node& name) const;
  void report_undeclared(const Node& name, std::string message, std::vector<std::string> known);

  // warnings.cpp
  void warn_if_hidden(const Node& name, const Variable& variable);
  void warn_of_missing_label(const Node& goby);

  /// Both keep quiet about a name that may have been declared in a statement with a syntax error.
  void report(Diagnostic error) {
    if (!damage_.may_explain(error.span)) {
      diagnostics_.add(std::move(error));
    }
  }
  void error(Span span, std::string message, std::vector<Note> notes = {}) {
    report({Severity::Error, span, std::move(message), std::move(notes)});
  }

  const cdc::Damage& damage_;
  Diagnostics& diagnostics_;
  Resolution resolution_;
  Context context_ = {};
  Variables library_variables_;
  /// The deck's variables that a macro of the library has been found to use by mistake.
  std::unordered_set<const Variable*> hiding_variables_;
  std::unordered_map<const Node*, Routine*> defined_by_;
};

}  // namespace polysetl::little
