#pragma once

#include <optional>

#include "dialects/balm/syntax/forms.hpp"
#include "dialects/balm/syntax/language.hpp"
#include "dialects/balm/syntax/lexer.hpp"

namespace polysetl::balm {

struct Command {
  Value form;
  Span span;
  Places places = {};
  /// How many operators had been added to the language in which it was read.
  std::size_t syntax_changes = 0;
};

struct CommandReading {
  /// Nothing after an error.
  std::optional<Command> command;
  /// The only fault is that the text ends too soon.
  bool ran_out = false;
};

/// Reads one command into a list, by operator precedence. At a prompt, the last needs no `;`.
CommandReading read_command(std::vector<Token> tokens, const Language& language, Lists lists,
                            bool is_interactive, Diagnostics& diagnostics);

}  // namespace polysetl::balm
