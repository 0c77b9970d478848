#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/dialect.hpp"

// Reads printed lines back as values, so that the outputs of different dialects can be compared.
namespace polysetl::report {

/// A dialect's `OutputStyle` as plain text, which can go to another process or thread.
struct ValueSyntax {
  struct Brackets {
    std::string open;
    std::string close;
    bool is_set = false;

    bool operator==(const Brackets&) const = default;
  };

  struct Constant {
    std::string word;
    /// The same in every dialect for the same value.
    std::string meaning;

    bool operator==(const Constant&) const = default;
  };

  static ValueSyntax of(const OutputStyle& style);

  /// Whether every bracket, quote and word has at least one byte, as reading requires.
  [[nodiscard]] bool is_sound() const;
  bool operator==(const ValueSyntax&) const = default;

  std::vector<Brackets> brackets;
  std::vector<std::string> quotes;
  std::vector<Constant> constants;
};

struct StyledLine {
  std::string_view text;
  const ValueSyntax& syntax;
};

/// Whether two printed lines hold the same values, however their dialects spell them.
bool lines_agree(StyledLine left, StyledLine right);

}  // namespace polysetl::report
