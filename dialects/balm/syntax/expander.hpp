#pragma once

#include <map>
#include <optional>

#include "core/vm/interpreter.hpp"
#include "dialects/balm/syntax/forms.hpp"
#include "dialects/balm/syntax/language.hpp"

namespace polysetl::balm {

/// X1, X2 and so on.
bool is_pattern_variable(std::string_view name);

/// Rewrites a form by the rules of MACRO and MEANS, from the outside in, until none applies.
class Expander {
 public:
  /// With no interpreter to run a MACRO, it wraps each use in a `kUnexpandedForm`.
  Expander(const Language& language, Lists lists, Places& places, Interpreter* interpreter);

  /// Throws a `SourceError` if that does not end. The result has no cycles, except in quotations.
  Value expand(Value form, Span around);

 private:
  using Bindings = std::map<std::string_view, Value>;

  Value rewrite_fully(Value form, Span span);
  Value expand_items(const Value& form, Span span);
  std::optional<Value> rewrite(const Value& form);
  bool match(const Value& pattern, const Value& form, Bindings& bindings);
  Value substitute(const Value& replacement, const Bindings& bindings);
  void count_steps(std::size_t count = 1);

  const Language& language_;
  Lists lists_;
  Places& places_;
  Interpreter* interpreter_;
  std::size_t budget_of_use_;
  std::size_t steps_ = 0;
  /// The steps since the start of the outermost use of a macro, or nothing outside any use.
  std::optional<std::size_t> steps_of_use_;
  /// The place of the form that is being expanded.
  Span span_;
};

}  // namespace polysetl::balm
