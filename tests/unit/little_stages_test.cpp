#include <gtest/gtest.h>

#include "core/vm/semantics.hpp"
#include "dialects/little/lower/lowering.hpp"
#include "dialects/little/resolve/front_end.hpp"
#include "dialects/little/syntax/reading.hpp"
#include "stages.hpp"

namespace polysetl::little {
namespace {

using stages::Lines;

/// A text, with what it takes to put it through any stage.
struct Sample {
  explicit Sample(const std::string& text) : source(sources.add({"test", text})) {}

  Tokens scan() { return Lexer(source, Author::Deck, diagnostics).take_tokens(); }
  Tokens expand() { return Reader(sources, tree, diagnostics).expand_deck(scan()); }
  Nodes parse() { return Reader(sources, tree, diagnostics).read_deck(source); }
  ResolvedDeck resolve() {
    analysis::Analysis table;
    return take_deck(std::array{&source}, Purpose::Check, sources, tree, table, diagnostics);
  }

  SourceStore sources;
  const Source& source;
  Tree tree;
  Diagnostics diagnostics;
};

TEST(LittleLexer, ReadsOctalNumbersAndDottedWords) {
  const Tokens tokens = Sample("a .eq. 17b").scan();
  EXPECT_EQ(stages::spelt(tokens), "A EQ 17B");
  EXPECT_EQ(tokens[1].kind, Tok::Dotted);
  EXPECT_EQ(tokens[2].value.as_small(), 15);
}

TEST(LittleLexer, TellsTheEndOfAMacroFromAComment) {
  EXPECT_EQ(stages::spelt(Sample("/L/** /* note */ 18B").scan()), "/ L / * * ?");
}

TEST(LittleMacros, OneCanDefineAnother) {
  EXPECT_EQ(stages::spelt(Sample("MACDEF(TEN = 10) TEN MACDROP(TEN) TEN").expand()), "10 TEN");
}

TEST(LittleMacros, AFieldKeepsItsCommas) {
  EXPECT_EQ(stages::spelt(Sample("+*ONE(A) = A ZZYA** ONE(.F.1,2,W) ONE(X)").expand()),
            "F 1 , 2 , W 1 X 2");
}

TEST(LittleParser, GroupsByPrecedence) {
  Sample sample("A = .F.1,2,B + C*2 .EQ. 3;");
  EXPECT_EQ(stages::shape_of(*sample.parse().at(0)), "(Assign A (EQ (+ (Field 1 2 B) (* C 2)) 3))");
}

TEST(LittleParser, GoesOnAtTheNextStatementAndKeepsComments) {
  Sample sample("A = ) 1; /* note */ B = WS;");
  EXPECT_EQ(stages::shape_of(*sample.parse().at(0)), "(Assign B 60)");
  EXPECT_EQ(stages::places_of(sample.diagnostics), Lines{")"});
  EXPECT_EQ(sample.tree.comments.at(0).text(), "/* note */");
  EXPECT_EQ(sample.tree.macros.uses().at(0).made.text(), "WS");
}

TEST(LittleResolver, ReportsEveryErrorAfterOneOfSyntax) {
  Sample sample("A = ); B = 1; GO TO NOWHERE; CALL NOBODY;");
  sample.resolve();
  EXPECT_EQ(stages::places_of(sample.diagnostics), (Lines{")", "B", "NOWHERE", "NOBODY"}));
}

TEST(LittleLowering, TakesFromTheLibraryOnlyWhatTheDeckReaches) {
  Sample sample("CALL SHOWINT(GENSINT(1));");
  Semantics semantics;
  Runtime runtime;
  ir::Module module(semantics, {});
  lower_program(sample.resolve().names, runtime, module, false);
  EXPECT_TRUE(stages::has(ir::to_text(module), "function GENSINT"));
  EXPECT_FALSE(stages::has(ir::to_text(module), "function AUGMENT"));
}

}  // namespace
}  // namespace polysetl::little
