#include <gtest/gtest.h>

#include "core/compile/compiler.hpp"
#include "core/ir/builder.hpp"
#include "core/value/printer.hpp"
#include "core/vm/semantics.hpp"
#include "support/evaluator/evaluator.hpp"
#include "support/running.hpp"

// Trees that the IR allows, whether or not any front end makes them yet.
namespace polysetl::testing {
namespace {

using ir::Expr;

/// Makes the body of a function, given a local variable that starts as an empty tuple.
using TreeMaker = std::function<Expr(const ir::Builder& build, ir::Module& module, Expr log)>;

enum class Way : std::uint8_t { Evaluated, Optimised, Plain };

std::string result_of_tree(const TreeMaker& make, Way way) {
  Input input;
  StringOutput output;
  Interpreter interpreter(input, output, {.memory = std::size_t{32} << 20});
  auto& module = interpreter.keep<ir::Module>(interpreter.keep<Semantics>(), ir::Rules());
  ir::Function& function = module.add_function("test", {});
  const ir::Builder build(module, function);
  const Expr log = build.variable(module.add_local("log", function));
  function.body = build.sequence({build.assign(log, build.tuple({})), make(build, module, log)});
  if (way == Way::Evaluated) {
    interpreter.keep<Evaluator>(interpreter, kUsualBudget).adopt(module);
  } else {
    polysetl::compile(module, {.optimise = way == Way::Optimised});
  }
  return Printer().summarise(interpreter.call(function.code));
}

void expect_tree_to_yield(std::string_view expected, const TreeMaker& make) {
  for (const Way way : {Way::Evaluated, Way::Optimised, Way::Plain}) {
    EXPECT_EQ(result_of_tree(make, way), expected) << "in way " << static_cast<int>(way);
  }
}

TEST(Ir, ABlockMayAppearInsideAndOutsideALoop) {
  expect_tree_to_yield(
      "[7, 7, 7, 7]", [](const ir::Builder& build, ir::Module& /*module*/, Expr log) {
        const ir::Label label = build.label();
        const Expr block = build.block(
            label, build.sequence({build.exit(label, build.integer(7)), build.integer(0)}));
        const Expr step = build.update(Op::With, log, block);
        const Expr item = build.temporary();
        const Expr pair = build.tuple({build.integer(1), build.integer(2)});
        return build.sequence({step, build.scope({item}, build.each(item, pair, step)), step, log});
      });
}

TEST(Ir, AnExitFromARepeatedBlockUndoesOnlyItsOwnBindings) {
  expect_tree_to_yield("[2, 1]", [](const ir::Builder& build, ir::Module& module, Expr log) {
    const Expr dynamic = build.variable(module.add_static("dynamic"));
    const ir::Label label = build.label();
    const Expr step = build.sequence(
        {build.block(label, build.exit(label)), build.update(Op::With, log, dynamic)});
    const Expr inner = build.sequence({build.assign(dynamic, build.integer(2)), step});
    return build.sequence(
        {build.assign(dynamic, build.integer(1)), build.scope({dynamic}, inner), step, log});
  });
}

TEST(Ir, EachAppearanceOfAMarkKeepsItsOwnJumps) {
  expect_tree_to_yield(
      "[1, 1, 3, 1, 3]", [](const ir::Builder& build, ir::Module& /*module*/, Expr log) {
        const ir::Label back = build.label();
        const ir::Label ahead = build.label();
        const auto note = [&](int number) {
          return build.update(Op::With, log, build.integer(number));
        };
        const Expr is_short = build.binary(Op::Less, build.unary(Op::Size, log), build.integer(2));
        const Expr steps =
            build.sequence({build.mark(back), note(1), build.choose(is_short, build.go_to(back)),
                            build.go_to(ahead), note(2), build.mark(ahead), note(3)});
        return build.sequence({steps, steps, log});
      });
}

TEST(Ir, ATemporaryIsReadInItsTurn) {
  expect_tree_to_yield("11", [](const ir::Builder& build, ir::Module& /*module*/, Expr /*log*/) {
    return build.let(build.integer(1), [&](Expr held) {
      return build.binary(Op::Add, held, build.assign(held, build.integer(10)));
    });
  });
}

TEST(Ir, AScopeStartsItsVariablesUndefined) {
  expect_tree_to_yield("[1, 1]", [](const ir::Builder& build, ir::Module& /*module*/, Expr log) {
    const Expr fresh = build.temporary();
    const Expr note = build.choose(build.is_undefined(fresh), build.integer(1), build.integer(0));
    const Expr step = build.scope({fresh}, build.sequence({build.update(Op::With, log, note),
                                                           build.assign(fresh, build.integer(5))}));
    return build.sequence({step, step, log});
  });
}

TEST(Ir, ACaseMayBeTheUndefinedValue) {
  expect_tree_to_yield("[1, 2, 3]", [](const ir::Builder& build, ir::Module& /*module*/, Expr log) {
    const auto note_case_of = [&](Expr subject) {
      return build.update(Op::With, log,
                          build.switch_on(subject, build.integer(3),
                                          {build.switch_case({build.undefined()}, build.integer(1)),
                                           build.switch_case({build.integer(0), build.undefined()},
                                                             build.integer(2))}));
    };
    return build.sequence({note_case_of(build.undefined()), note_case_of(build.integer(0)),
                           note_case_of(build.integer(9)), log});
  });
}

TEST(Ir, ALoopAssignsItsKeyBeforeItsItem) {
  expect_tree_to_yield("[1, 2]", [](const ir::Builder& build, ir::Module& /*module*/, Expr log) {
    return build.let(build.integer(1), [&](Expr item) {
      const Expr source = build.tuple({build.integer(2), build.integer(3)});
      const Expr key = build.part(Op::Element, log, {item});
      return build.sequence(
          {build.each_pair(Op::EachPair, key, item, source, build.undefined()), log});
    });
  });
}

}  // namespace
}  // namespace polysetl::testing
