#include <gtest/gtest.h>

#include "core/compile/effects.hpp"
#include "core/compile/emitter.hpp"
#include "core/compile/passes.hpp"
#include "core/ir/builder.hpp"
#include "core/vm/semantics.hpp"

// Each stage between a front end and the machine, by itself, so that a failure names the stage.
namespace polysetl::testing {
namespace {

TEST(RegisterAllocation, TemporariesAreReusedAndTheMostEverNeededIsCounted) {
  Function function;
  compiler::Emitter emitter(function);
  EXPECT_EQ(emitter.allocate(), 0U);
  {
    const compiler::Emitter::Temporaries temporaries(emitter);
    EXPECT_EQ(emitter.allocate(3), 1U);
    EXPECT_EQ(emitter.allocate(), 4U);
  }
  EXPECT_EQ(emitter.allocate(), 1U);
  EXPECT_EQ(function.register_count, 5U);
}

TEST(RegisterAllocation, ADestinationSavesARegisterAndAMove) {
  Function function;
  compiler::Emitter emitter(function);
  const Register variable = emitter.allocate();
  EXPECT_EQ(emitter.or_allocate(variable), variable);
  emitter.move(variable, variable, {});
  emitter.move(std::nullopt, variable, {});
  EXPECT_EQ(function.register_count, 1U);
  EXPECT_TRUE(function.code.empty());
}

/// Which fields of each instruction expire. A jump holds the index of its target.
std::vector<int> expiries_in(std::vector<Instruction> code) {
  Function function;
  function.register_count = 3;
  function.code = std::move(code);
  compiler::mark_last_uses(function);
  std::vector<int> expiries(function.code.size());
  std::ranges::transform(function.code, expiries.begin(), [](const Instruction& instruction) {
    // An empty window, such as a Return's, has no register to expire.
    const bool has_c = instruction.registers_of(2).count > 0;
    return instruction.expiry & ~(has_c ? 0 : Instruction::kExpiresC);
  });
  return expiries;
}

TEST(Liveness, OnlyTheLastReadExpires) {
  EXPECT_EQ(expiries_in({{.opcode = Opcode::Move, .a = 1, .b = 0},
                         {.opcode = Opcode::Add, .a = 2, .b = 0, .c = 1},
                         {.opcode = Opcode::Return, .a = 2}}),
            (std::vector<int>{0, Instruction::kExpiresB | Instruction::kExpiresC,
                              Instruction::kExpiresA}));
}

TEST(Liveness, ARegisterThatIsBothOperandsDoesNotExpire) {
  EXPECT_EQ(expiries_in({{.opcode = Opcode::Add, .a = 1, .b = 0, .c = 0},
                         {.opcode = Opcode::Return, .a = 1}})[0],
            0);
}

TEST(Liveness, TheNextTurnOfALoopKeepsARegisterAlive) {
  EXPECT_EQ(expiries_in({{.opcode = Opcode::Move, .a = 1, .b = 0},
                         {.opcode = Opcode::Test, .b = 1, .jump = 0},
                         {.opcode = Opcode::Return, .a = 2}}),
            (std::vector<int>{0, Instruction::kExpiresB, Instruction::kExpiresA}));
}

TEST(Liveness, ClearingARegisterThatNothingReadsCanGo) {
  Function function;
  function.register_count = 2;
  function.code = {{.opcode = Opcode::Clear, .a = 0},
                   {.opcode = Opcode::Clear, .a = 1},
                   {.opcode = Opcode::Return, .a = 1}};
  EXPECT_EQ(compiler::mark_last_uses(function), (std::vector<bool>{true, false, false}));
}

/// A module in which `outer` calls `writer`, which assigns to a global, and `idle` does nothing.
struct CallingModule {
  explicit CallingModule(ir::Rules rules = {}) : module(semantics, rules) {
    writer.body = build.assign(build.variable(global), build.integer(1));
    outer.body = build.call(writer, {});
    idle.body = build.undefined();
  }

  compiler::Effects effects() { return {module, module.batch()}; }

  Semantics semantics;
  ir::Module module;
  ir::Variable& global = module.add_static("global");
  ir::Function& writer = module.add_function("writer", {});
  ir::Function& outer = module.add_function("outer", {});
  ir::Function& idle = module.add_function("idle", {});
  ir::Builder build{module, outer};
};

TEST(Effects, AUseIsSeenThroughEveryCaller) {
  CallingModule code;
  compiler::Effects effects = code.effects();
  EXPECT_TRUE(effects.may_use(code.outer, code.global));
  EXPECT_TRUE(effects.may_assign(*code.build.call(code.outer, {}), code.global));
  EXPECT_FALSE(effects.may_use(code.idle, code.global));
  EXPECT_FALSE(effects.may_assign(*code.build.call(code.idle, {}), code.global));
}

TEST(Effects, AnUnknownCalleeIsAnyProcedureThatWasMadeAValue) {
  CallingModule code;
  const ir::Expr call = code.build.call_value(code.build.undefined(), {});
  EXPECT_FALSE(code.effects().call_may_use(*call, code.global));
  code.idle.body = code.build.closure(code.writer);
  EXPECT_TRUE(code.effects().call_may_use(*call, code.global));
}

TEST(Effects, InAnOpenModuleAnyCallMayDoAnything) {
  CallingModule code({.is_open = true});
  EXPECT_TRUE(code.effects().may_use(code.idle, code.global));
}

TEST(IrBuilder, ANegatedNumberIsAConstant) {
  const CallingModule code;
  const ir::Expr negated = code.build.unary(Op::Negate, code.build.integer(3));
  ASSERT_TRUE(negated->is(ir::Kind::Constant));
  EXPECT_EQ(negated->constant().as_small(), -3);
}

TEST(IrBuilder, EffectsRiseThroughATreeButATemporaryHasNone) {
  const CallingModule code;
  const ir::Builder& build = code.build;
  const auto stored_in = [&](ir::Expr target) {
    return build.tuple({build.assign(target, build.integer(1))});
  };
  EXPECT_TRUE(stored_in(build.variable(code.global))->has_effects);
  EXPECT_FALSE(stored_in(build.temporary())->has_effects);
}

TEST(IrBuilder, APlaceThatIsUsedTwiceHasItsKeysEvaluatedOnce) {
  const CallingModule code;
  const ir::Builder& build = code.build;
  const ir::Expr key = build.call(code.idle, {});
  const ir::Expr whole = build.let_place(
      build.part(Op::Element, build.variable(code.global), {key}), [&](ir::Expr place) {
        EXPECT_EQ(root_of(*place), &code.global);
        EXPECT_TRUE(place->keys()[0]->variable().is_temporary);
        return place;
      });
  EXPECT_EQ(&whole->body()[0].value(), key);
}

#ifndef NDEBUG
TEST(AssertionsDeathTest, AreCheckedInTheLibrariesOfThisBuild) {
  Function function;
  compiler::Emitter emitter(function);
  EXPECT_DEATH(emitter.add_cleanup(1, {}), "begin <= position");
}
#endif

}  // namespace
}  // namespace polysetl::testing
