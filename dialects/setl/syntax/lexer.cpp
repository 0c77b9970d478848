#include "dialects/setl/syntax/lexer.hpp"

#include <algorithm>
#include <array>

#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "core/value/number.hpp"
#include "dialects/setl/runtime/reader.hpp"

namespace polysetl::setl {
namespace {

constexpr auto kDirectiveWords =
    std::to_array<std::string_view>({"define", "elif", "else", "endif", "error", "if", "ifdef",
                                     "ifndef", "include", "line", "pragma", "undef"});

/// The spellings for character sets that lack braces, brackets or a bar, with the usual ones.
constexpr auto kSubstitutes = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"<<", "{"}, {">>", "}"}, {"(/", "["}, {"/)", "]"}, {"!", "|"}, {"...", ".."}});

bool is_blank_within_line(char c) {
  return c != '\n' && is_blank(c);
}

/// The length of the `(*)` that `text` starts with, which may hold blanks; or zero.
std::size_t length_of_variadic_mark(std::string_view text) {
  std::size_t length = 0;
  for (const char wanted : {'(', '*', ')'}) {
    length = text.find_first_not_of(" \t\n", length);
    if (length == std::string_view::npos || text[length++] != wanted) {
      return 0;
    }
  }
  return length;
}

}  // namespace

void Lexer::skip_space(bool skips_line_ends) {
  while (true) {
    start_token(skips_line_ends);
    if (accept("$") || accept("--") || (at_line_start() && accept("#!"))) {
      skip_line();
    } else if (accept("/*")) {
      skip_comment("*/", diagnostics_);
    } else if (!skips_line_ends && accept("\\\n")) {
      continue;
    } else {
      return;
    }
    if (comments_ != nullptr) {
      comments_->push_back(span());
    }
  }
}

Token Lexer::next() {
  skip_space(true);
  if (at_end()) {
    return {Tok::End, span()};
  }
  if (is_letter(peek()) || (peek() == '_' && peek(1) == '_')) {
    std::string word = lower_case(take_while(is_name_character));
    return {Tok::Name, span(), std::move(word)};
  }
  if (is_digit(peek()) || (peek() == '.' && is_digit(peek(1)))) {
    return number();
  }
  return peek() == '\'' || peek() == '"' ? string(advance()) : symbol();
}

bool Lexer::is_first_on_line() const {
  const std::string_view before = source().text().substr(0, span().end);
  const std::size_t last = before.find_last_not_of(" \t");
  return last == std::string_view::npos || before[last] == '\n';
}

/// A line that starts with `#` and any other word is the rest of an expression, such as `#s`.
std::optional<Directive> Lexer::accept_directive() {
  if (peek() != '#' || !is_first_on_line()) {
    return std::nullopt;
  }
  Scanner ahead = *this;
  ahead.advance();
  ahead.take_while(is_blank_within_line);
  const std::string_view word = ahead.take_while(is_name_character);
  if (std::ranges::find(kDirectiveWords, word) == kDirectiveWords.end()) {
    return std::nullopt;
  }
  skip(ahead.span().end - span().end);
  return Directive{word, span()};
}

std::optional<Directive> Lexer::take_directive() {
  skip_space(true);
  return accept_directive();
}

std::optional<Directive> Lexer::skip_to_directive() {
  for (start_token(); !at_end(); start_token()) {
    if (const std::optional<Directive> directive = accept_directive()) {
      return directive;
    }
    skip_line();
  }
  return std::nullopt;
}

Tokens Lexer::take_tokens_of_line() {
  Tokens tokens;
  for (skip_space(false); !at_end() && peek() != '\n'; skip_space(false)) {
    tokens.push_back(next());
  }
  return tokens;
}

std::string_view Lexer::take_text_of_line() {
  start_token(false);
  skip_line();
  return span().text();
}

Token Lexer::invalid(std::string message) {
  diagnostics_.error(span(), std::move(message));
  return {Tok::Invalid, span()};
}

Token Lexer::literal(Value value) {
  return {Tok::Literal, span(), std::string(span().text()), std::move(value)};
}

/// An integer in another base is written `16#ff`, and may end with a second `#`.
Token Lexer::number() {
  constexpr int kHighestBase = 36;
  Value value = take_decimal(diagnostics_);
  if (value.is_real() || !accept("#")) {
    return literal(std::move(value));
  }
  const std::string_view digits = take_while(is_name_character);
  accept("#");
  if (!value.is_small() || value.as_small() < 2 || value.as_small() > kHighestBase) {
    return invalid("a base must be from 2 to 36");
  }
  const std::optional<Value> number = integers::parse(digits, static_cast<int>(value.as_small()));
  return number ? literal(*number)
                : invalid(fmt::format("this is not a number in base {}", value.as_small()));
}

Token Lexer::string(char quote) {
  const std::string_view closer(&quote, 1);
  std::string bytes;
  bool is_sound = true;
  while (true) {
    bytes += compat::original_bytes(
        source(), take_while([&](char c) { return c != quote && c != '\\' && c != '\n'; }));
    if (accept("\\")) {
      // An escape never takes in the end of a line, or part of a wider character.
      std::string_view text = rest();
      const std::optional<char> byte =
          peek() >= ' ' && peek() <= '~' ? take_escape(text) : std::nullopt;
      skip(rest().size() - text.size());
      is_sound = is_sound && byte.has_value();
      bytes += byte.value_or('\0');
    } else if (!accept(closer)) {
      return invalid(fmt::format("this string has no closing {} on its line", closer));
    } else if (accept(closer)) {
      bytes += quote;
    } else if (is_sound) {
      return literal(Value::string(bytes));
    } else {
      return invalid(
          R"(a backslash in a string must be followed by one of a b f n r t v, by xHH, by )"
          R"(octal digits, or by a punctuation mark; write \\ for a backslash)");
    }
  }
}

Token Lexer::symbol() {
  if (const std::size_t length = length_of_variadic_mark(rest())) {
    skip(length);
    return {Tok::Keyword, span(), "(*)"};
  }
  for (const auto& [substitute, usual] : kSubstitutes) {
    if (!rest().starts_with("!=") && accept(substitute)) {
      return common::shared_token(usual, span());
    }
  }
  return common::take_shared_symbol(*this, diagnostics_);
}

}  // namespace polysetl::setl
