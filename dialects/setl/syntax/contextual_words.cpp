#include <algorithm>
#include <array>

#include "dialects/setl/syntax/vocabulary.hpp"

// GNU SETL has no macros or modules, so its programs are free to use their words as names. Each of
// those forms starts with two words side by side, as `reads stock` does, and no statement can start
// so unless it calls a command or an operator. That is how the keyword is told from the name.
namespace polysetl::setl {
namespace {

constexpr auto kOpeningWords =
    std::to_array<std::string_view>({"directory", "drop", "exports", "imports", "libraries",
                                     "library", "macro", "module", "reads", "writes"});

/// Whether a block or a member's list may start after the token.
bool may_precede_statement(const Token& token) {
  return token.kind == Tok::Colon || token.kind == Tok::RightParen || token.kind == Tok::Arrow ||
         token.text == "then" || token.text == "else" || token.text == "do" || token.text == "loop";
}

}  // namespace

bool Vocabulary::is_plain_name(Token token) const {
  classify_word(token);
  return token.kind == Tok::Name;
}

/// `rest` starts with one of the opening words. Macros and units may be named like built-ins, so
/// for them any word will do as the second, wherever nothing else could be meant.
bool Vocabulary::starts_form(std::span<const Token> rest, bool follows_statement,
                             bool precedes_endm) const {
  const std::string& word = rest.front().text;
  if (rest.size() < 3 || rest[1].kind != Tok::Name || is_command(word) ||
      operators_.contains(word)) {
    return false;
  }
  const Tok third = rest[2].kind;
  if (word == "macro") {
    return (third == Tok::Semicolon || third == Tok::LeftParen) &&
           (precedes_endm || is_plain_name(rest[1]));
  }
  if (word == "module") {
    return is_plain_name(rest[1]) || (follows_statement && rest[2].text == "-");
  }
  const bool is_whole = follows_statement && (third == Tok::Semicolon || third == Tok::Comma);
  if (word == "directory" || word == "library") {
    return is_whole;
  }
  return is_whole || is_plain_name(rest[1]);
}

void Vocabulary::mark_contextual_words(Tokens& tokens) const {
  const auto last_endm = std::find_if(tokens.rbegin(), tokens.rend(), [](const Token& token) {
                           return token.text == "endm";
                         }).base();
  bool is_in_macro = false;
  for (auto token = tokens.begin(); token != tokens.end(); ++token) {
    if (token->kind != Tok::Name) {
      continue;
    }
    const bool follows_statement = token == tokens.begin() || token[-1].kind == Tok::Semicolon;
    if (is_in_macro && token->text == "endm") {
      token->kind = Tok::Keyword;
      is_in_macro = false;
    } else if ((follows_statement || may_precede_statement(token[-1])) &&
               std::ranges::binary_search(kOpeningWords, token->text) &&
               starts_form({token, tokens.end()}, follows_statement, token < last_endm)) {
      token->kind = Tok::Keyword;
      is_in_macro = is_in_macro || token->text == "macro";
    }
  }
}

}  // namespace polysetl::setl
