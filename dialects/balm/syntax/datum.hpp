#pragma once

#include <optional>
#include <vector>

#include "core/vm/interpreter.hpp"
#include "dialects/balm/syntax/forms.hpp"
#include "dialects/balm/syntax/lexer.hpp"

namespace polysetl::balm {

inline Lists lists_of(Interpreter& interpreter) {
  return {interpreter.collector(), interpreter.shared<Identifiers>()};
}

/// NIL, TRUE and UNDEF are those values; any other name is an identifier.
Value value_of_name(Identifiers& identifiers, std::string_view name);

/// Takes the tokens that spell `name`, which `signs_ahead` has yielded.
void take_name(TokenStream& tokens, std::string_view name);

/// Builds a quoted value from its printed form, a step at a time, so that it may nest to any depth
/// and go on over several lines of input.
class DatumBuilder {
 public:
  explicit DatumBuilder(Lists lists) : lists_(lists) {}

  /// Takes one atom or bracket. Yields the value once it is complete.
  std::optional<Value> step(TokenStream& tokens);
  [[nodiscard]] bool has_begun() const { return !open_.empty(); }

 private:
  struct Open {
    bool is_vector;
    std::vector<Value> items = {};
    /// How many items came before the dot, if there is one.
    std::optional<std::size_t> dot = std::nullopt;
  };

  Value take_atom(TokenStream& tokens);
  Value close(TokenStream& tokens);

  Lists lists_;
  std::vector<Open> open_;
};

/// What READ has taken from the input, but not yet used.
class DatumInput {
 public:
  /// The undefined value at the end of the input. Throws a `Fault` for a malformed value.
  Value read(Interpreter& interpreter);

 private:
  bool load_line(Input& input);

  std::optional<Source> line_;
  std::optional<TokenStream> tokens_;
  Diagnostics diagnostics_;
  std::size_t line_count_ = 0;
};

}  // namespace polysetl::balm
