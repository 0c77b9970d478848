#include <gtest/gtest.h>

#include "dialects/setlb/lower/lowering.hpp"
#include "dialects/setlb/resolve/front_end.hpp"
#include "stages.hpp"

namespace polysetl::setlb {
namespace {

using stages::Lines;

/// A text, with what it takes to put it through any stage.
struct Sample {
  explicit Sample(const std::string& text) : source("test", text) {}

  Tokens scan(Notation notation = Notation::Publication) {
    return scan_deck(source, notation, diagnostics).tokens;
  }
  Reading parse() { return read_deck(source, std::nullopt, {}, false, tree); }
  std::string first_statement() { return stages::shape_of((*parse().deck)[0][0]); }
  Resolution resolve() {
    analysis::Analysis table;
    return front_end.take_deck(std::array{&source}, table, diagnostics);
  }
  std::string lower() {
    Input input;
    StringOutput output;
    Interpreter interpreter(input, output);
    Globals globals(interpreter, Purpose::Dump);
    lower_deck(resolve(), globals);
    return ir::to_text(globals.module);
  }

  const Source source;
  Tree tree;
  FrontEnd front_end{Settings()};
  Diagnostics diagnostics;
};

TEST(SetlbLexer, GivesEachNotationTheSameTokens) {
  EXPECT_EQ(stages::spelt(Sample("{X ∈ S | #X}").scan()), "{ X IN S | NELT X }");
  EXPECT_EQ(stages::spelt(Sample("≤X → S ↑ ↓X≥").scan(Notation::Card)), "{ X IN S | NELT X }");
}

TEST(SetlbLexer, StopsAtFinish) {
  Sample sample("1EQ.X; FINISH; REST");
  EXPECT_EQ(stages::spelt(sample.scan()), "1 EQ X ; FINISH ;");
  EXPECT_EQ(stages::places_of(sample.diagnostics), Lines{"REST"});
}

TEST(SetlbMacros, BracesShieldAComma) {
  Sample sample("+*SIZE(S) = #S** SIZE({1, 2})");
  cdc::Macros macros;
  EXPECT_EQ(stages::spelt(expand_macros(sample.scan(), macros, {}, sample.diagnostics)),
            "NELT { 1 , 2 }");
}

TEST(SetlbMacros, AWrongCountShowsTheUseAndTheDefinition) {
  Sample sample("+*ONE(A) = A** X = ONE(1, 2);");
  const Diagnostic error = sample.parse().diagnostics.take().at(0);
  EXPECT_EQ(error.span.text(), "ONE(1, 2)");
  EXPECT_EQ(error.notes.at(0).span.begin, 2U);
}

TEST(SetlbParser, GroupsByPrecedence) {
  EXPECT_EQ(Sample("X = N. A + B*2 EQ. C O. D;").first_statement(),
            "(Assign X (OR (NOT (EQ (+ A (* B 2)) C)) D))");
}

TEST(SetlbParser, KeepsTheBodyOfABrokenHeading) {
  EXPECT_EQ(Sample("IF X EQ. THEN Y = 1; END;").first_statement(),
            "(If Broken (Block (Assign Y 1)) -)");
}

TEST(SetlbParser, KeepsCommentsAndUsesOfMacros) {
  Sample sample("+*TWICE(A) = 2*A** /* note */ PRINT. TWICE(3);");
  sample.resolve();
  EXPECT_EQ(sample.front_end.tree().comments.at(0).text(), "/* note */");
  EXPECT_EQ(sample.front_end.tree().macros.uses().at(0).made.text(), "TWICE(3)");
}

TEST(SetlbResolver, ReportsEveryErrorAfterOneOfSyntax) {
  Sample sample("X = ); GO TO NOWHERE; 1 = 2;");
  sample.resolve();
  EXPECT_EQ(stages::places_of(sample.diagnostics), (Lines{")", "NOWHERE", "1"}));
}

TEST(SetlbResolver, MakesANamePrivateOnlyInAModule) {
  Sample sample("X = 1; MODULE. M; X = 2; END;");
  const Resolution names = sample.resolve();
  const Node& statements = (*names.deck)[0];
  const Node& inner = Definition(statements[1]).body()[0];
  EXPECT_TRUE(names.is(Assignment(statements[0]).target(), Symbol::Sort::Global));
  EXPECT_TRUE(names.is(Assignment(inner).target(), Symbol::Sort::Private));
}

TEST(SetlbLowering, LooksForAnAliasOnlyIfTheDeckCallsVardef) {
  EXPECT_FALSE(stages::has(Sample("X = 1; PRINT. X + X;").lower(), "ALIAS."));
  EXPECT_TRUE(stages::has(Sample("VARDEF(T.); X = 1; PRINT. X + X;").lower(), "ALIAS."));
}

}  // namespace
}  // namespace polysetl::setlb
