#include <algorithm>

#include "dialects/setlb/syntax/parser.hpp"

// Enders, QUIT and CONTINUE, which all name a statement by repeating its first few tokens.
namespace polysetl::setlb {
namespace {

bool is_parenthesis(const Token& token) {
  return is_sign(token, "(") || is_sign(token, ")");
}

}  // namespace

/// `skips` says how many tokens of the opener an ender may leave out at the front.
void Parser::open(Kind kind, std::vector<std::size_t> skips) {
  for (std::size_t& start : skips) {
    start += position();
  }
  openers_.push_back({kind, peek().span, std::move(skips)});
}

Tokens Parser::take_repeated_tokens() {
  Tokens tokens;
  while (!at_sign(";") && !at(Tok::End) && !at_new_line()) {
    if (const Token& token = next(); !is_parenthesis(token)) {
      tokens.push_back(token);
    }
  }
  return tokens;
}

/// Pairs each token with the token of the opener that it repeats. Yields nothing if they differ.
std::optional<std::vector<Repetition>> Parser::match(const Tokens& tokens,
                                                     const Opener& opener) const {
  for (std::size_t position : opener.starts) {
    std::vector<Repetition> pairs;
    const bool is_match = std::ranges::all_of(tokens, [&](const Token& token) {
      while (is_parenthesis(token_at(position))) {
        ++position;
      }
      const Token& original = token_at(position++);
      pairs.push_back({token.text, original.span, token.span});
      return original.text == token.text;
    });
    if (is_match) {
      return pairs;
    }
  }
  return std::nullopt;
}

bool Parser::accept_repetition(const Tokens& tokens, const Opener& opener) {
  const std::optional<std::vector<Repetition>> pairs = match(tokens, opener);
  if (pairs) {
    repetitions_.insert(repetitions_.end(), pairs->begin(), pairs->end());
  }
  return pairs.has_value();
}

void Parser::close() {
  const Opener opener = std::move(openers_.back());
  openers_.pop_back();
  const Span start = peek().span;
  const std::size_t before = position();
  if (accept_sign(";")) {
    return;
  }
  if (!at_keyword("END")) {
    return report(start,
                  fmt::format("expected an ender, ';' or 'END;', but found {}", describe(peek())),
                  {{"the statement that is still open starts here", opener.span}});
  }
  next();
  const Tokens tokens = take_repeated_tokens();
  if (accept_repetition(tokens, opener)) {
    return end_statement();
  }
  const bool closes_outer = std::ranges::any_of(
      openers_, [&](const Opener& outer) { return match(tokens, outer).has_value(); });
  report(since(start), "this ender does not match the statement that it closes",
         {{closes_outer ? "that statement starts here, and may have lost its own ender"
                        : "that statement starts here",
           opener.span}});
  if (closes_outer) {
    return rewind(before);
  }
  accept_sign(";");
}

const Node* Parser::parse_leaving(Kind kind) {
  const Token& word = next();
  const Tokens tokens = take_repeated_tokens();
  std::int64_t levels = 0;
  for (auto opener = openers_.rbegin(); opener != openers_.rend() && opener->kind != Kind::Function;
       ++opener) {
    const bool is_loop = opener->kind == Kind::Loop;
    if ((is_loop || (opener->kind == Kind::Case && kind == Kind::Quit)) &&
        accept_repetition(tokens, *opener)) {
      return make(kind, word.span, {}, {}, Value::small(levels));
    }
    levels += is_loop || opener->kind == Kind::Case ? 1 : 0;
  }
  fail(since(word.span), fmt::format("this {} is not inside a loop{}{}", word.text,
                                     kind == Kind::Quit ? " or CASE" : "",
                                     tokens.empty() ? "" : " that starts with these tokens"));
}

}  // namespace polysetl::setlb
