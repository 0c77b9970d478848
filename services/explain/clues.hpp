#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/analysis/analysis.hpp"

// What the finders of several dialects work out in the same way, so as not to list a rule where the
// text shows that it cannot matter.
namespace polysetl::explaining {

/// A sequence is a tuple or a string.
enum class Shape : std::uint8_t { Unknown, Set, Sequence };

/// The shape of each variable to which the program gives values of only one shape. Variables of one
/// name count as one, which can only make a shape unknown.
class VariableShapes {
 public:
  explicit VariableShapes(const analysis::Analysis& table);

  /// Call it for each statement that assigns to the name alone.
  void note_assignment(const std::string& name, Shape shape);
  [[nodiscard]] Shape shape_of(std::string_view name) const;
  [[nodiscard]] bool is_given_value(std::string_view name) const;

 private:
  struct Variable {
    /// How often it gets a value in any way, and how many of those have been noted.
    std::size_t writes = 0;
    std::size_t assignments = 0;
    bool is_parameter = false;
    Shape shape = Shape::Unknown;
  };

  std::map<std::string, Variable, std::less<>> variables_;
};

/// Finds where the name of an iterator's variable is used outside every construct that binds it.
/// Only there does it show whether the iterator made a new variable. It must be told of a construct
/// before the names inside that.
class IterationVariables {
 public:
  /// `exists` is meant to leave a value in its variable, so it is no reason to list later uses.
  void note_binding(const std::string& name, Span construct, bool is_exists);
  void note_use(const std::string& name, Span span);
  [[nodiscard]] std::vector<Span> uses_outside() const;

 private:
  struct Variable {
    bool is_iterated = false;
    /// The last construct that binds it and is inside no other that does.
    Span construct = {};
    std::vector<Span> uses_outside = {};
  };

  std::map<std::string, Variable> variables_;
};

enum class OperatorFamily : std::uint8_t { Arithmetic, Comparison, Negation, Logic, Other };

/// Whether it takes a dialect's own table to see that `inner` is an operand of another operator,
/// `outer`. It does not where all languages agree, as they do on `a + b * c < d and e`.
bool needs_precedence(OperatorFamily outer, OperatorFamily inner);

}  // namespace polysetl::explaining
