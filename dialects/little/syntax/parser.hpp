#pragma once

#include "dialects/little/syntax/lexer.hpp"
#include "dialects/little/syntax/tree.hpp"

// The parser reads tokens whose macros have been expanded. No word is reserved: a statement's first
// word is told from a variable by what follows it.
namespace polysetl::little {

/// The declarations, statements and routines of a source. A statement with an error is left out.
Nodes parse_items(Tokens tokens, Tree& tree, Diagnostics& diagnostics);
/// Null unless the tokens are one expression.
const Node* parse_lone_expression(Tokens tokens, Tree& tree);

std::vector<std::string> statement_words();
bool is_statement_word(std::string_view word);

}  // namespace polysetl::little
