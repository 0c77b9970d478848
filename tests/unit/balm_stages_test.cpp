#include <gtest/gtest.h>

#include "dialects/balm/lower.hpp"
#include "dialects/balm/resolve/rehearsal.hpp"
#include "dialects/balm/syntax/datum.hpp"
#include "stages.hpp"

namespace polysetl::balm {
namespace {

using stages::Lines;

class BalmStage : public ::testing::Test {
 protected:
  Tokens scan(const std::string& text) {
    return Lexer(sources_.add({"test", text}), diagnostics_).next_command();
  }

  Command read(const std::string& text) {
    return read_command(scan(text), language_, lists_of(interpreter_), false, diagnostics_)
        .command.value_or(Command());
  }

  const Node& parse(const std::string& text) {
    Command command = read(text);
    const Value form = expand_command(command, language_, lists_of(interpreter_), nullptr);
    return parse_form(form, command, tree_, diagnostics_);
  }

  void add_rule(const std::string& pattern, const std::string& replacement) {
    language_.define(*find_definer("MEANS"),
                     std::array{read(pattern).form, read(replacement).form});
  }

  Input input_;
  StringOutput output_;
  Interpreter interpreter_{input_, output_};
  Language language_{interpreter_.shared<Identifiers>()};
  SourceStore sources_;
  Tree tree_;
  Diagnostics diagnostics_;
};

using BalmLexer = BalmStage;
using BalmMacros = BalmStage;
using BalmParser = BalmStage;
using BalmResolver = BalmStage;
using BalmLowering = BalmStage;

TEST_F(BalmLexer, TakesOneCommandAndSingleSigns) {
  EXPECT_EQ(stages::spelt(scan("* note\na ** 2; b;")), "A * * 2 ;");
}

TEST_F(BalmMacros, RewriteUntilNoRuleFits) {
  add_rule("SQUARE(X1);", "X1 * X1;");
  EXPECT_EQ(stages::shape_of(parse("SQUARE(SQUARE(A));")), "(* (* A A) (* A A))");
}

TEST_F(BalmMacros, OneThatDoublesIsRefused) {
  add_rule("GROW(X1);", "GROW(X1) + GROW(X1);");
  EXPECT_THROW(parse("GROW(1);"), SourceError);
}

TEST_F(BalmParser, GroupsByPriority) {
  EXPECT_EQ(stages::shape_of(parse("X = A : B : HD C + D;")),
            "(Assign X (: A (: B (+ (HD C) D))))");
}

TEST_F(BalmParser, FindsEachErrorOfACommand) {
  const Node& tree = parse("DO 1 = 2, A, RETURN 3 END;");
  EXPECT_EQ(stages::shape_of(tree), "(Sequence Constant A Constant)");
  EXPECT_EQ(stages::places_of(diagnostics_), (Lines{"1 = 2", "RETURN 3"}));
}

TEST_F(BalmResolver, GoesOnAfterAFaultyCommand) {
  const Source& source = sources_.add({"test", "A = ); PRINT(CAR(NIL));"});
  analysis::Analysis table;
  rehearse(std::array{&source}, lists_of(interpreter_), Purpose::Check, table, diagnostics_);
  EXPECT_EQ(stages::places_of(diagnostics_), (Lines{")", "CAR"}));
}

TEST_F(BalmResolver, KeepsTheCommentsOfEachCommand) {
  const Source& source = sources_.add({"test", "/* one */ A = 1; B = /* two */ A;"});
  analysis::Analysis table;
  const std::vector<Script> scripts =
      rehearse(std::array{&source}, lists_of(interpreter_), Purpose::Run, table, diagnostics_);
  EXPECT_EQ(scripts.at(0).at(0).comments.at(0).text(), "/* one */");
  EXPECT_EQ(scripts.at(0).at(1).comments.at(0).text(), "/* two */");
}

TEST_F(BalmLowering, NamesAProcedureByItsVariable) {
  Globals globals(interpreter_);
  const Node& tree = parse("NEGATED = PROC(X), -X END;");
  lower_command(tree, tree.span, globals, globals.module);
  EXPECT_TRUE(stages::has(ir::to_text(globals.module), "function NEGATED"));
  EXPECT_TRUE(stages::has(ir::to_text(globals.module), "Primitive Negate"));
}

}  // namespace
}  // namespace polysetl::balm
