#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "core/analysis/analysis.hpp"
#include "dialects/setl/setl.hpp"
#include "dialects/setl/syntax/parser.hpp"
#include "dialects/setl2/setl2.hpp"
#include "dialects/setl2/syntax/parser.hpp"

// Each stage of the front ends of SETL and SETL2 by itself, so that a failure names the stage.
namespace polysetl::testing::setl_stages {
namespace {

using Lines = std::vector<std::string>;

Lines lexemes(const Dialect& dialect, std::string text) {
  const Source source("test", std::move(text));
  Diagnostics diagnostics;
  Lines lines;
  for (const Lexeme& lexeme : dialect.scan(source, {}, diagnostics)) {
    lines.push_back(std::string(name_of(lexeme.kind)).append(" ").append(lexeme.span.text()));
  }
  return lines;
}

/// An expression with each operation in parentheses.
std::string grouped(const common::Node& node) {
  if (node.kind == common::Kind::Infix) {
    return "(" + grouped(node[0]) + " " + node.text + " " + grouped(node[1]) + ")";
  }
  return node.kind == common::Kind::Prefix ? "(" + node.text + " " + grouped(node[0]) + ")"
                                           : node.text;
}

const common::Nodes& statements_of(const common::Parse& parse) {
  return parse.units.at(0)->children.back()->children;
}

/// Each error, after the number of its line.
Lines errors(const Dialect& dialect, std::string text) {
  const Source source("test", std::move(text));
  Diagnostics diagnostics;
  const analysis::Analysis table = dialect.analyse(std::array{&source}, {}, diagnostics);
  Lines lines;
  for (const Diagnostic& found : diagnostics.take()) {
    if (found.severity == Severity::Error) {
      lines.push_back(std::to_string(source.line_number(found.span.begin)) + " " + found.message);
    }
  }
  return lines;
}

bool lowers_to(const Dialect& dialect, std::string text, std::string_view wanted,
               Settings settings = {}) {
  Input input;
  StringOutput output;
  Interpreter interpreter(input, output);
  const Source* source = &interpreter.sources().add({"test", std::move(text)});
  settings.purpose = Purpose::Dump;
  Program& program = dialect.open(interpreter, std::move(settings));
  Diagnostics diagnostics;
  program.load({&source, 1}, diagnostics);
  EXPECT_FALSE(diagnostics.has_errors());
  return program.dump(Stage::Ir).find(wanted) != std::string::npos;
}

TEST(SetlLexer, ReadsItsOwnCommentsAndLiterals) {
  EXPECT_EQ(lexemes(setl::dialect(), "'it''s' .5 /* a */ $ b"),
            (Lines{"string 'it''s'", "number .5", "comment /* a */", "comment $ b"}));
}

TEST(SetlLexer, LetsAProgramClaimALaterKeyword) {
  EXPECT_EQ(lexemes(setl::dialect(), "when").front(), "keyword when");
  EXPECT_EQ(lexemes(setl::dialect(), "when := 1;").front(), "name when");
}

TEST(SetlParser, GroupsOperatorsByItsOwnLevels) {
  const Source source("test", "s with a + b div c or not p and q;");
  const auto parse = setl::parse_sources(std::array{&source});
  EXPECT_EQ(grouped(*statements_of(*parse).at(0)), "((s with (a + (b div c))) or ((not p) and q))");
}

TEST(SetlParser, KeepsCommentsAndTheTextOfAMacrosUse) {
  const Source source("test", "#define TWICE(x) 2 * x\nTWICE(a + 1); $ note\n");
  const auto parse = setl::parse_sources(std::array{&source});
  EXPECT_EQ(grouped(*statements_of(*parse).at(0)), "((2 * a) + 1)");
  EXPECT_EQ(parse->tree.comments.at(0).text(), "$ note");
  EXPECT_EQ(parse->tree.macros.uses().at(0).made.text(), "TWICE(a + 1)");
}

TEST(SetlParser, YieldsATreeDespiteAnError) {
  const Source source("test", "x := ;\ny := 2;\n");
  const auto parse = setl::parse_sources(std::array{&source});
  EXPECT_EQ(parse->findings.error_count(), 1U);
  EXPECT_EQ(statements_of(*parse).at(0)->kind, common::Kind::Unparsed);
  EXPECT_EQ(statements_of(*parse).at(1)->kind, common::Kind::Assign);
}

TEST(SetlResolver, ReportsEveryErrorInOnePass) {
  EXPECT_EQ(
      errors(setl::dialect(), "const c = 1;\nx := ;\nc := 2;\ngoto out;\nyield 1;\nx = 1;\n"),
      (Lines{"2 expected an expression, but found ';'",
             "3 'c' is a constant, and cannot be assigned to", "4 there is no label 'out' here",
             "5 'yield' can be used only between 'expr' and 'end'",
             "6 this expression is not a statement"}));
}

TEST(SetlResolver, JudgesARefinementWhereItIsUsed) {
  EXPECT_EQ(errors(setl::dialect(), "x := expr give; end;\ngive:: yield 1;\n"), Lines());
}

TEST(SetlAndSetl2, KeepAsManyErrorsAsTheCollectorAllows) {
  constexpr std::size_t kPairs = 100;
  std::string text;
  for (std::size_t count = 0; count < kPairs; ++count) {
    text += "x := ;\nx = 1;\n";
  }
  const Source source("test", text);
  for (const Dialect* dialect : {&setl::dialect(), &setl2::dialect()}) {
    Diagnostics diagnostics(1000);
    const analysis::Analysis table = dialect->analyse(std::array{&source}, {}, diagnostics);
    EXPECT_EQ(std::ranges::count(diagnostics.take(), Severity::Error, &Diagnostic::severity),
              2 * kPairs);
  }
}

TEST(SetlLowering, ComparesByValueOnlyWhereNumbersMayMeet) {
  EXPECT_TRUE(lowers_to(setl::dialect(), "print(x = 1);", "Equivalent"));
  EXPECT_FALSE(lowers_to(setl::dialect(), "print(x = 'a');", "Equivalent"));
}

TEST(SetlLowering, DividesByThePrimitiveOnlyBesideAReal) {
  EXPECT_TRUE(lowers_to(setl::dialect(), "print(x / 2.0);", "Divide"));
  EXPECT_FALSE(lowers_to(setl::dialect(), "print(x / 2);", "Divide"));
}

TEST(Setl2Lexer, ReadsItsOwnCommentsAndLiterals) {
  EXPECT_EQ(lexemes(setl2::dialect(), "\"a\" 16#ff# 1..2 -- b"),
            (Lines{"string \"a\"", "number 16#ff#", "number 1", "symbol ..", "number 2",
                   "comment -- b"}));
}

TEST(Setl2Lexer, SaysWhichOperatorEachSignOrWordIs) {
  const Source source("test", "<= MOD");
  Diagnostics diagnostics;
  const common::Tokens tokens = setl2::tokenize(source, diagnostics);
  EXPECT_EQ(common::operator_of(tokens.at(0)), common::OperatorKind::LessEqual);
  EXPECT_EQ(common::operator_of(tokens.at(1)), common::OperatorKind::Mod);
}

TEST(Setl2Parser, GroupsOperatorsByItsOwnLevels) {
  const Source source("test", "s with a + b ** c ** d; -- note");
  const auto parse = setl2::parse_source(source);
  EXPECT_EQ(grouped(*statements_of(*parse).at(0)), "((s with a) + (b ** (c ** d)))");
  EXPECT_EQ(parse->tree.comments.at(0).text(), "-- note");
}

TEST(Setl2Parser, TellsAnUnfinishedTextFromAFaultyOne) {
  EXPECT_TRUE(setl2::parse_source(Source("test", "if x then"))->ran_out);
  EXPECT_FALSE(setl2::parse_source(Source("test", "if x then );"))->ran_out);
}

TEST(Setl2Resolver, ReportsEveryErrorInOnePass) {
  EXPECT_EQ(errors(setl2::dialect(), "var a, a;\nx := ;\nexit;\nprint(self);\nreturn;\n"),
            (Lines{"1 'a' is declared twice", "2 expected an expression, but found ';'",
                   "3 'exit' can be used only in a loop", "4 'self' can be used only in a method",
                   "5 'return' can be used only in a procedure"}));
}

TEST(Setl2Resolver, AddsNothingToALineThatHasASyntaxError) {
  EXPECT_EQ(errors(setl2::dialect(), "1 + 2 3;\n"), Lines{"1 expected ';', but found '3'"});
}

TEST(Setl2Lowering, LoopsOverARangeWithoutBuildingIt) {
  EXPECT_TRUE(lowers_to(setl2::dialect(), "print([1 .. 9]);", "[..]"));
  EXPECT_FALSE(lowers_to(setl2::dialect(), "for i in [1 .. 9] loop print(i); end loop;", "[..]"));
}

TEST(Setl2Lowering, ObeysTheOptionForAssertions) {
  EXPECT_FALSE(lowers_to(setl2::dialect(), "assert x;", "(log)"));
  EXPECT_TRUE(
      lowers_to(setl2::dialect(), "assert x;", "(log)", {.options = {{"assertions", "log"}}}));
}

TEST(Setl2Parser, IsNotRunAgainWhenAParseIsKept) {
  const Source source("test", "print(1);");
  const Source other("test", "print(22222);");
  const auto parse = setl2::parse_source(other);
  // The parse claims to be that of `source`, so its tree shows whether it was used.
  parse->sources = {&source};
  Input input;
  StringOutput output;
  Interpreter interpreter(input, output);
  Program& program =
      setl2::dialect().open(interpreter, {.purpose = Purpose::Dump, .parses = {parse}});
  Diagnostics diagnostics;
  program.load(std::array{&source}, diagnostics);
  EXPECT_NE(program.dump(Stage::Ir).find("22222"), std::string::npos);
}

}  // namespace
}  // namespace polysetl::testing::setl_stages
