#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>

#include "core/syntax/scope.hpp"
#include "dialects/setl/runtime/builtins/library.hpp"
#include "dialects/setl/syntax/tree.hpp"

namespace polysetl::setl {

/// What SETL makes of an operator. Requires one that is not `Named`.
const common::Operator& entry_of(OperatorKind kind);

/// The keywords, and the words that are such operators.
std::vector<std::string> reserved_words();

/// What the words of one program are. It must be known before parsing, for two reasons. A program
/// may use an operator or a command above its definition. And GNU SETL reserves some 400 words that
/// older programs were free to use, so a program that declares or assigns such a word *claims* it,
/// which makes it an ordinary name throughout.
class Vocabulary {
 public:
  /// How an operator binds when it stands before its operand.
  enum class Prefix : std::uint8_t { None, Tight, Loose };

  /// Takes note of the words that the lexer's tokens define or claim.
  void learn(const Tokens& tokens);
  /// Gives each word of the lexer's tokens its kind.
  [[nodiscard]] Tokens classify(Tokens tokens) const;

  /// Makes keywords of the words of macros and modules, such as `macro` and `reads`. They are
  /// keywords only where their forms start, and ordinary names everywhere else.
  void mark_contextual_words(Tokens& tokens) const;

  /// Null if there is none of that name, the program has claimed it, or it is only a statement.
  [[nodiscard]] const Builtin* builtin(std::string_view name) const;
  /// Both require the token of an operator.
  [[nodiscard]] common::Level infix_level(const Token& symbol) const;
  [[nodiscard]] Prefix prefix(const Token& symbol) const;
  [[nodiscard]] bool is_command(std::string_view name) const { return commands_.contains(name); }

 private:
  using Words = std::set<std::string, std::less<>>;

  void learn_header(std::span<const Token> header);
  void learn_declaration(std::span<const Token> declaration);
  void claim(const Token& token);
  void classify_word(Token& token) const;
  [[nodiscard]] bool is_plain_name(Token token) const;
  [[nodiscard]] bool starts_form(std::span<const Token> rest, bool follows_statement,
                                 bool precedes_endm) const;

  /// The number of operands of each operator that the program defines.
  syntax::NameTable<int> operators_;
  Words commands_;
  Words claimed_;
};

}  // namespace polysetl::setl
