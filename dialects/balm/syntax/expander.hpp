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
  Expander(const Language& language, Lists lists, Places& places, Interpreter* interpreter)
      : language_(language), lists_(lists), places_(places), interpreter_(interpreter) {}

  /// Throws a `SourceError` if that does not end. The result has no cycles, except in quotations.
  Value expand(Value form, Span around);

 private:
  using Bindings = std::map<std::string_view, Value>;

  std::optional<Value> rewrite(const Value& form);
  bool match(const Value& pattern, const Value& form, Bindings& bindings);
  Value substitute(const Value& replacement, const Bindings& bindings);
  void count_step(Span span);

  const Language& language_;
  Lists lists_;
  Places& places_;
  Interpreter* interpreter_;
  std::size_t steps_ = 0;
  std::size_t rewrites_ = 0;
  Span span_;
};

}  // namespace polysetl::balm
