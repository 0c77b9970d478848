#include "core/syntax/scanner.hpp"

#include <gtest/gtest.h>

#include "core/syntax/precedence.hpp"
#include "core/syntax/token_stream.hpp"

// The steps that every lexer and parser share, with no dialect around them.
namespace polysetl::testing {
namespace {

struct Scan {
  explicit Scan(std::string text) : source("t", std::move(text)) { scanner.start_token(); }
  std::string first_error() { return diagnostics.take().at(0).message; }

  Source source;
  syntax::Scanner scanner{source};
  Diagnostics diagnostics;
};

TEST(Scanner, ATokenStartsAfterBlanksOfEveryKind) {
  Scan scan(" \t\n\u00A0name+");
  EXPECT_EQ(scan.scanner.take_while(is_letter), "name");
  EXPECT_EQ(scan.scanner.span().text(), "name");
}

TEST(Scanner, ANumberLeavesTheDotsOfARangeAndABareLetter) {
  for (const char* text : {"12..15", "12e", "12E+x"}) {
    Scan scan(text);
    const auto bare_point = syntax::Scanner::BarePoint::MakesReal;
    EXPECT_TRUE(scan.scanner.take_decimal(scan.diagnostics, bare_point).is_same(Value::small(12)));
  }
  Scan real("1.5E-1;");
  EXPECT_EQ(real.scanner.take_decimal(real.diagnostics).as_real(), 0.15);
  EXPECT_EQ(real.scanner.rest(), ";");
}

TEST(Scanner, AStringUndoublesItsQuotesAndEndsWithItsLine) {
  Scan closed("it''s' x");
  EXPECT_EQ(closed.scanner.take_quoted("'", closed.diagnostics), "it's");
  EXPECT_FALSE(closed.diagnostics.has_errors());
  Scan open("one\ntwo'");
  EXPECT_EQ(open.scanner.take_quoted("'", open.diagnostics), "one");
  EXPECT_EQ(open.first_error(), "this string has no closing ' on its line");
}

TEST(Scanner, ATypesetCharacterIsNamed) {
  Scan scan("\u2212x");
  scan.scanner.reject_character(scan.diagnostics);
  EXPECT_EQ(scan.first_error(), "\u2212 (U+2212) is a minus sign; type - in its place");
  EXPECT_EQ(scan.scanner.rest(), "x");
}

enum class Sign : std::uint8_t { End, Invalid, Any };

/// A token for each character.
syntax::TokenStream<Sign> characters_of(Scan& scan) {
  std::vector<syntax::Token<Sign>> tokens;
  for (; !scan.scanner.at_end(); scan.scanner.start_token()) {
    const std::string text(1, scan.scanner.advance());
    tokens.push_back({Sign::Any, scan.scanner.span(), text});
  }
  tokens.push_back({Sign::End, scan.scanner.span()});
  return {std::move(tokens), scan.diagnostics};
}

TEST(TokenStream, EachFaultyStatementIsReportedOnce) {
  Scan scan("a; bbb; a; c; a;");
  auto tokens = characters_of(scan);
  int sound = 0;
  while (!tokens.at(Sign::End)) {
    tokens.recovering(
        [&] {
          tokens.expect_text("a");
          tokens.expect_text(";");
          ++sound;
        },
        [&] { tokens.skip_past([&] { return tokens.at_text(";"); }); });
  }
  EXPECT_EQ(sound, 3);
  EXPECT_EQ(scan.diagnostics.error_count(), 2);
  EXPECT_EQ(scan.first_error(), "expected 'a', but found 'b'");
}

std::string bracketed(syntax::TokenStream<Sign>& tokens, int floor) {
  using syntax::Priority;
  const auto priority = [&]() -> std::optional<Priority> {
    if (tokens.at_text("^")) {
      return Priority::right_grouping(2);
    }
    return tokens.at_text("-") ? std::optional(Priority::left_grouping(1)) : std::nullopt;
  };
  return syntax::climb(tokens.next().text, floor, priority, [&](const std::string& left, int next) {
    const std::string sign = tokens.next().text;
    return "(" + left + sign + bracketed(tokens, next) + ")";
  });
}

TEST(Precedence, OperatorsGroupByLevelAndSide) {
  Scan scan("a - b ^ c ^ d - e");
  auto tokens = characters_of(scan);
  EXPECT_EQ(bracketed(tokens, 0), "((a-(b^(c^d)))-e)");
}

}  // namespace
}  // namespace polysetl::testing
