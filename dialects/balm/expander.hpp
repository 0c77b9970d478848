#pragma once

#include <map>
#include <optional>

#include "dialects/balm/forms.hpp"
#include "dialects/balm/language.hpp"

namespace polysetl::balm {

/// Rewrites a form by the rules of MACRO and MEANS, from the outside in, until none applies.
class Expander {
 public:
  /// Unless it may `run_macros`, it puts a macro's name in the place of each use.
  Expander(const Language& language, Interpreter& interpreter, Places& places, bool run_macros)
      : language_(language), interpreter_(interpreter), places_(places), runs_macros_(run_macros) {}

  /// Throws a `SourceError` if that does not end. The result has no cycles, except in quotations.
  Value expand(Value form, Span around);

 private:
  using Bindings = std::map<std::string_view, Value>;

  std::optional<Value> rewrite(const Value& form);
  bool match(const Value& pattern, const Value& form, Bindings& bindings);
  Value substitute(const Value& replacement, const Bindings& bindings);
  void count_step(Span span);

  const Language& language_;
  Interpreter& interpreter_;
  Places& places_;
  bool runs_macros_;
  std::size_t steps_ = 0;
  std::size_t rewrites_ = 0;
  Span span_;
};

}  // namespace polysetl::balm
