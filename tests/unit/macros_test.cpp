#include "core/syntax/macros.hpp"

#include <gtest/gtest.h>

#include "core/analysis/recorder.hpp"
#include "dialects/little/syntax/lexer.hpp"
#include "stages.hpp"

// The core's expander and recorder. LITTLE's lexer is only a handy source of tokens.
namespace polysetl::syntax {
namespace {

class MacroExpansion : public ::testing::Test {
 protected:
  cdc::Tokens tokens_of(const std::string& text) {
    Diagnostics none;
    cdc::Tokens tokens =
        little::Lexer(sources_.add({"test", text}), little::Author::Deck, none).take_tokens();
    tokens.pop_back();
    return tokens;
  }

  /// `heading` is the name and then the parameters.
  void define(const std::string& heading, const std::string& body, stages::Lines locals = {}) {
    const cdc::Tokens words = tokens_of(heading);
    c_.define(words[0], {words.begin() + 1, words.end()}, words[0].span,
              {.span = {}, .locals = std::move(locals), .body = tokens_of(body)});
  }

  std::string as_in_c(const std::string& text) { return stages::spelt(c_.expand(tokens_of(text))); }
  std::string plainly(const std::string& text) {
    return stages::spelt(plain_.expand(tokens_of(text)));
  }

  SourceStore sources_;
  MacroLog log_;
  MacroTable<cdc::Tok> table_;
  MacroExpander<cdc::Tok> c_{table_, MacroStyle::C, &log_};
  MacroExpander<cdc::Tok> plain_{table_, MacroStyle::Plain, &log_};
};

TEST_F(MacroExpansion, ReadsItsResultAgain) {
  define("TWICE X", "X PLUS X");
  define("PLUS", "+");
  EXPECT_EQ(plainly("TWICE(F(1, 2))"), "F ( 1 , 2 ) + F ( 1 , 2 )");
}

TEST_F(MacroExpansion, GivesEachUseFreshNames) {
  define("KEEP X", "T = X; T", {"T"});
  EXPECT_EQ(plainly("KEEP(T) KEEP(1)"), "T$1 = T ; T$1 T$2 = 1 ; T$2");
}

TEST_F(MacroExpansion, LeavesNamesAloneWhereCDoes) {
  define("N", "N + 1");
  define("SAME X", "X");
  EXPECT_EQ(as_in_c("N; SAME(SAME(N)); SAME"), "N + 1 ; N + 1 ; SAME");
}

TEST_F(MacroExpansion, ExpandsArgumentsFirstOnlyInC) {
  define("BOTH", "1, 2");
  define("SUM A B", "A + B");
  define("PASS X", "SUM(X)");
  EXPECT_EQ(as_in_c("PASS(BOTH)"), "1 + 2");
  EXPECT_THROW(plainly("PASS(BOTH)"), SourceError);
}

TEST_F(MacroExpansion, RefusesAMacroThatDoubles) {
  define("GROW X", "GROW(X X)");
  EXPECT_THROW(plainly("GROW(1)"), SourceError);
}

TEST_F(MacroExpansion, LogsTheTextOfEachUse) {
  define("TWICE X", "2*X");
  plainly("A = TWICE(B + 1);");
  ASSERT_EQ(log_.uses().size(), 1U);
  EXPECT_EQ(log_.uses()[0].made.text(), "TWICE(B + 1)");
}

TEST_F(MacroExpansion, NamesAreRecordedWhereTheyWereTyped) {
  define("BUMP", "1 + COUNT");
  const cdc::Token made = plain_.expand(tokens_of("BUMP")).back();
  analysis::Analysis table;
  const analysis::Definition& count =
      analysis::Recorder(table, log_).declare({.name = made.text, .span = made.span});
  ASSERT_EQ(table.uses_of(count).size(), 1U);
  EXPECT_EQ(table.uses_of(count)[0].span.text(), "COUNT");
}

TEST(BriefRecorder, KeepsTheFirstUseInEachRole) {
  const Source source("test", "x x x");
  analysis::Analysis table;
  analysis::Recorder recorder(table, analysis::Recorder::Detail::Brief);
  const auto& name = recorder.declare({.name = "x", .span = {&source, 0, 1}});
  recorder.record({&source, 2, 3}, name, analysis::Role::Read);
  recorder.record({&source, 4, 5}, name, analysis::Role::Read);
  ASSERT_EQ(table.uses().size(), 2U);
  EXPECT_EQ(table.uses()[1].span.begin, 2U);
}

}  // namespace
}  // namespace polysetl::syntax
