#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/setl/syntax/parser.hpp"

// How constructs end, and how parsing goes on after an error.
namespace polysetl::setl {
namespace {

bool opens_loop(const Token& token) {
  return token.kind == Tok::LeftParen || token.kind == Tok::Loop || token.kind == Tok::For ||
         token.kind == Tok::While || token.kind == Tok::Until;
}

bool ends_statement(const Token& token) {
  return token.kind == Tok::Semicolon || token.kind == Tok::End;
}

}  // namespace

/// If the tokens from `from` to the end of the statement name the construct at `opener`, yields the
/// position of that end. They may repeat its header from the start, or from just after its first
/// token, as in `end for x` and `end name`. Any loop answers to `loop`.
std::optional<std::size_t> Parser::end_of_repetition(std::size_t opener, std::size_t from) const {
  const Token& first = token_at(opener);
  const bool is_named = first.kind == Tok::Procedure || first.kind == Tok::Program ||
                        first.kind == Tok::Package || first.kind == Tok::Keyword;
  std::size_t most_skipped = is_named || first.kind == Tok::LeftParen || first.kind == Tok::Loop;
  most_skipped += first.kind == Tok::Package && token_at(opener + 1).text == "body" ? 1 : 0;
  // A member of a directory also answers to its own name, as in `end module store`.
  if (is_named && token_at(opener + 2).text == "-") {
    const std::size_t name = from + (token_at(from).text == first.text ? 1 : 0);
    if (token_at(name).text == token_at(opener + 3).text && ends_statement(token_at(name + 1))) {
      return name + 1;
    }
  }
  for (std::size_t skipped = 0; skipped <= most_skipped; ++skipped) {
    std::size_t next = from;
    for (std::size_t original = opener + skipped;
         !ends_statement(token_at(next)) && token_at(next).text == token_at(original).text;
         ++original) {
      ++next;
    }
    next += opens_loop(first) && token_at(next).kind == Tok::Loop ? 1 : 0;
    if (ends_statement(token_at(next))) {
      return next;
    }
  }
  return std::nullopt;
}

/// Parses a statement or unit that starts at the next token, and then its `end`.
const Node* Parser::parse_construct(const Rule& parse_up_to_end) {
  const std::size_t opener = position();
  const std::size_t depth = openers_.size();
  const std::size_t loop_depth = loop_openers_.size();
  const bool was_in_clause = std::exchange(is_in_clause_, false);
  const auto close = [&] {
    openers_.resize(depth);
    loop_openers_.resize(loop_depth);
    is_in_clause_ = was_in_clause;
  };
  openers_.push_back(opener);
  const Node* node = nullptr;
  try {
    node = nested(parse_up_to_end);
  } catch (const syntax::Abandoned&) {
    close();
    throw;
  }
  close();
  if (node != nullptr && (node->kind <= Kind::ClassBody || node->kind == Kind::Procedure)) {
    // Even without its `end`, a unit or procedure has names that are worth knowing.
    recovering([&] { parse_ender(opener); }, [&] { lose_structure(); });
    return make(node->kind, node->span, node->focus, node->children, node->text);
  }
  parse_ender(opener);
  return node;
}

void Parser::parse_ender(std::size_t opener) {
  const std::size_t after_end = position() + 1;
  if (const auto end = at(Tok::EndWord) ? end_of_repetition(opener, after_end) : std::nullopt) {
    return rewind(*end);
  }
  const Token& first = token_at(opener);
  const std::string word = opens_loop(first) ? "loop" : lower_case(first.span.text());
  const Note still_open{fmt::format("this '{}' is still open", word), first.span};
  const auto error_at = [&](Span place, std::string_view found) {
    const std::string message = fmt::format("expected 'end {}', but found {}", word, found);
    return with_foreign_ender({Severity::Error, place, message, {still_open}}, word, first.span);
  };
  if (!at(Tok::EndWord)) {
    fail(error_at(peek().span, describe(peek())));
  }
  const bool suits_outer = std::ranges::any_of(
      openers_, [&](std::size_t outer) { return end_of_repetition(outer, after_end).has_value(); });
  const Span start = next().span;
  skip_until([&] { return at(Tok::Semicolon) || at_new_line(); });
  const Span found = since(start);
  const std::string description = fmt::format("'{}'", found.text());
  if (suits_outer) {
    rewind(after_end - 1);
    fail(error_at(found, description));
  }
  // Otherwise the fault may be only a forgotten semicolon, which the caller reports.
  if (ends_statement(peek())) {
    report(error_at(found, description));
  }
}

/// Moves past the next semicolon. An `end` that starts a line is kept for the construct around.
void Parser::skip_statement(std::size_t start) {
  while (!at(Tok::End)) {
    const bool starts_statement = at_new_line() || previous().kind == Tok::Semicolon;
    if (position() > start && starts_statement && (at(Tok::EndWord) || at_routine())) {
      return;
    }
    // A string that is never closed takes the semicolon with the rest of its line.
    if (const Tok kind = next().kind;
        kind == Tok::Semicolon || (kind == Tok::Invalid && at_new_line())) {
      return;
    }
  }
}

}  // namespace polysetl::setl
