#include <gtest/gtest.h>

#include "core/vm/semantics.hpp"
#include "dialects/exalt/lower.hpp"
#include "stages.hpp"

namespace polysetl::exalt {
namespace {

using stages::Lines;

/// A text, parsed and resolved.
struct Sample {
  explicit Sample(const std::string& text)
      : source("test", text),
        units(parse_sources(std::array{&std::as_const(source)}, tree, diagnostics)),
        names(resolve_units(units, table, diagnostics)) {}

  Source source;
  Tree tree;
  Diagnostics diagnostics;
  analysis::Analysis table;
  Nodes units;
  Resolution names;
};

TEST(ExaltLexer, TellsACommentFromAProduct) {
  const Source source("test", "* note\nprint a*2 ?");
  Diagnostics diagnostics;
  std::vector<Span> comments;
  EXPECT_EQ(stages::spelt(tokenize(source, diagnostics, comments)), "\n PRINT A * 2 ?");
  ASSERT_EQ(comments.size(), 1U);
  EXPECT_EQ(comments[0].text(), "* note");
}

TEST(ExaltParser, GroupsByPrecedence) {
  const Sample sample("PRINT 1 - 2 - 3 * -A ^ 2 ^ 3");
  EXPECT_EQ(stages::shape_of(*statements_of(*sample.units[0])[0]),
            "(Print (- (- 1 2) (* 3 (- (^ A (^ 2 3))))))");
}

TEST(ExaltParser, GoesOnAtTheNextLine) {
  Sample sample("LET = 1\nPRINT 2");
  EXPECT_EQ(stages::places_of(sample.diagnostics), Lines{"="});
  EXPECT_EQ(stages::shape_of(*sample.units[0]), "(Unit Parameters (Print 2))");
}

TEST(ExaltResolver, ReportsEveryErrorAfterOneOfSyntax) {
  Sample sample("LET = 1\nCALL Q\nCALL P(1)\nSUBROUTINE P(A, A)\nEND");
  EXPECT_EQ(stages::places_of(sample.diagnostics), (Lines{"=", "CALL Q", "CALL P(1)", "A"}));
}

TEST(ExaltResolver, TrustsNoCountFromABrokenHeading) {
  Sample sample("CALL P(1, 2)\nSUBROUTINE P(A, 3)\nEND");
  EXPECT_EQ(stages::places_of(sample.diagnostics), Lines{"3"});
}

TEST(ExaltResolver, SharesOnlyAVariableThatAppearsOnce) {
  const Sample sample("CALL P(X, X, Y, 1)\nSUBROUTINE P(A, B, C, D)\nEND");
  ASSERT_EQ(sample.names.shared_arguments.size(), 1U);
  EXPECT_EQ((*sample.names.shared_arguments.begin())->text, "Y");
}

TEST(ExaltLowering, CopiesAMathematicalArgument) {
  const auto ir_of = [](const std::string& text) {
    const Sample sample(text + "CALL P(X)\nSUBROUTINE P(A)\nEND");
    Semantics semantics;
    ir::Module module(semantics, {});
    lower(sample.units, sample.names, module);
    return ir::to_text(module);
  };
  EXPECT_TRUE(stages::has(ir_of("MATHEMATICAL P\n"), "CallNative copy"));
  EXPECT_FALSE(stages::has(ir_of(""), "CallNative copy"));
}

}  // namespace
}  // namespace polysetl::exalt
