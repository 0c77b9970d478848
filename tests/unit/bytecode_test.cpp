#include <gtest/gtest.h>

#include "support/running.hpp"

namespace polysetl::testing {
namespace {

bool bytecode_has(std::string_view deck, std::string_view text) {
  const Result result = compile(deck, "setlb");
  EXPECT_EQ(result.error, "");
  return result.output.find(text) != std::string::npos;
}

TEST(Bytecode, ADeckWithoutVardefHasNoTraceOfAliases) {
  const std::string deck =
      "DEFINEF F(A); RETURN A+1; END; <'PLS.',0,0,F> IN. ALIAS2; PRINT. F(2)*3;";
  EXPECT_FALSE(bytecode_has(deck, "ALIAS."));
  EXPECT_FALSE(bytecode_has(deck, "VARDEF"));
  EXPECT_TRUE(bytecode_has(deck + "VARDEF(T.);", "ALIAS."));
}

TEST(Bytecode, ACaseIsOneTableAndNoTests) {
  const std::string_view deck = "READ. X; CASE. X OF. ('A'): PRINT. 1; ('B','C'): PRINT. 2; END;";
  EXPECT_TRUE(bytecode_has(deck, "Switch"));
  EXPECT_FALSE(bytecode_has(deck, "Equal"));
}

TEST(Bytecode, AQuantifierIsNeverMadeIntoATruthValue) {
  const Result result =
      compile("read(s); if forall x in s | x > 0 then print(s); end if;", "setl2");
  EXPECT_NE(result.output.find("NextMember"), std::string::npos);
  EXPECT_EQ(result.output.find("Test"), std::string::npos);
}

TEST(Bytecode, TracingLeavesNoTraceWhenOff) {
  EXPECT_FALSE(bytecode_has("X = 1; PRINT. X;", "trace"));
}

}  // namespace
}  // namespace polysetl::testing
