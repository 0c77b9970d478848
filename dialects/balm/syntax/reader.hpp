#pragma once

#include <optional>

#include "core/vm/interpreter.hpp"
#include "dialects/balm/syntax/forms.hpp"
#include "dialects/balm/syntax/language.hpp"
#include "dialects/balm/syntax/lexer.hpp"
#include "dialects/balm/syntax/tree.hpp"

// A command becomes a tree in three steps: its tokens are read into a list, the macros in that list
// are expanded, and the result is parsed.
namespace polysetl::balm {

struct Command {
  Value form;
  Span span;
  Places places = {};
  /// Those since the end of the command before it. Only a rehearsal keeps them.
  std::vector<Span> comments = {};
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

/// X1, X2 and so on.
bool is_pattern_variable(std::string_view name);

/// Rewrites the command's form by the rules of MACRO and MEANS, from the outside in, until none
/// applies. Throws a `SourceError` if that does not end. The result has no cycles, except in
/// quotations. With no interpreter to run a MACRO, each use of one is put in a `kUnexpandedForm`.
Value expand_command(Command& command, const Language& language, Lists lists,
                     Interpreter* interpreter);

/// Makes the tree of the command's expanded form. A list that is no expression is reported, and
/// stands in the tree as NIL, so that the errors of its neighbours are found too.
const Node& parse_form(const Value& form, const Command& command, Tree& tree,
                       Diagnostics& diagnostics);

}  // namespace polysetl::balm
