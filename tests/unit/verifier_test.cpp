#include "core/compile/verifier.hpp"

#include <gtest/gtest.h>

namespace polysetl::testing {
namespace {

constexpr std::int32_t kInstructionBytes = sizeof(Instruction);

/// The function has three registers, of which the first is its parameter.
std::string flaw_in(std::vector<Instruction> code) {
  Function function;
  function.parameter_count = 1;
  function.register_count = 3;
  function.spans.resize(code.size());
  function.code = std::move(code);
  return compiler::find_flaw(function);
}

constexpr Instruction returning(Register result) {
  return {.opcode = Opcode::Return, .a = result};
}

TEST(Verifier, AcceptsSoundCode) {
  EXPECT_EQ(flaw_in({{.opcode = Opcode::Add, .a = 1, .b = 0, .c = 0}, returning(1)}), "");
}

TEST(Verifier, FindsWhatIsOutOfBounds) {
  EXPECT_EQ(flaw_in({{.opcode = Opcode::NewTuple, .a = 1, .c = 2, .count = 2}, returning(1)}),
            "NewTuple at 0 uses a register that the function does not have");
  EXPECT_EQ(flaw_in({{.opcode = Opcode::Jump, .jump = -kInstructionBytes}, returning(0)}),
            "Jump at 0 jumps to no instruction");
  EXPECT_EQ(flaw_in({{.opcode = Opcode::Move, .a = 1, .b = 0}}), "Move at 0 runs off the end");
}

TEST(Verifier, FindsOperandsThatMustNotShareARegister) {
  const Instruction given_itself{.opcode = Opcode::GetElement,
                                 .expiry = Instruction::kExpiresC,
                                 .a = 1,
                                 .count = 1,
                                 .payload = 2};
  EXPECT_EQ(flaw_in({given_itself, returning(1)}),
            "GetElement at 0 lets a register expire that it still needs");
  EXPECT_EQ(flaw_in({{.opcode = Opcode::PutMember, .a = 0, .b = 0}, returning(0)}),
            "PutMember at 0 updates a register that is also another of its operands");
}

TEST(Verifier, FindsAReadOfARegisterThatHasExpired) {
  EXPECT_EQ(flaw_in({{.opcode = Opcode::Move, .expiry = Instruction::kExpiresB, .a = 1, .b = 0},
                     returning(0)}),
            "Return at 1 reads a register that may have no value");
}

TEST(Verifier, FindsARegisterThatOnePathDoesNotWrite) {
  EXPECT_EQ(flaw_in({{.opcode = Opcode::Test, .b = 0, .jump = 2 * kInstructionBytes},
                     {.opcode = Opcode::Clear, .a = 1},
                     returning(1)}),
            "Return at 2 reads a register that may have no value");
}

TEST(Verifier, FindsARegisterThatACalleeOverwrites) {
  EXPECT_EQ(flaw_in({{.opcode = Opcode::Clear, .a = 2},
                     {.opcode = Opcode::CallValue, .a = 0, .b = 0, .c = 1},
                     returning(2)}),
            "Return at 2 reads a register that may have no value");
}

}  // namespace
}  // namespace polysetl::testing
