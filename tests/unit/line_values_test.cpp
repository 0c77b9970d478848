#include "services/report/line_values.hpp"

#include <gtest/gtest.h>

#include "driver/dialects.hpp"

namespace polysetl::report {
namespace {

bool agree(std::string_view card_line, std::string_view setl2_line) {
  const Source source("test", "PRINT. ≤≥;");
  const auto syntax_of = [&](std::string_view dialect) {
    return ValueSyntax::of(driver::dialect_named(dialect)->output_style(source, {}));
  };
  return lines_agree({card_line, syntax_of("setlb")}, {setl2_line, syntax_of("setl2")});
}

TEST(LineValues, SpellingDoesNotCount) {
  EXPECT_TRUE(agree("≤1 2≥ <1 ≠A B≠>", "{2, 1}[1, \"A B\"]"));
  EXPECT_TRUE(agree("FOUND T. F. OM. NL. NULT.", "FOUNDTRUEFALSE<om>{}[]"));
  EXPECT_TRUE(agree("2.5 0.3333333333333333", "2.5000000000 0.33333333333"));
  EXPECT_TRUE(agree("X = 1 2 IS THE RESULT.", "X=1 2IS THE RESULT."));
  EXPECT_TRUE(agree("café ≤≠é≠≥", "caf\xE9 {\"\xE9\"}"));
  EXPECT_TRUE(agree("1 < 2 ≤3≥", "1 < 2 {3}"));
}

TEST(LineValues, NestingHasNoLimit) {
  constexpr std::size_t kDepth = 20'000;
  const std::string tuples = std::string(kDepth, '<') + '1' + std::string(kDepth, '>');
  EXPECT_TRUE(agree(tuples, std::string(kDepth, '[') + '1' + std::string(kDepth, ']')));
  EXPECT_FALSE(agree(tuples, std::string(kDepth, '[') + '2' + std::string(kDepth, ']')));
}

TEST(LineValues, NoTextPassesForAValue) {
  EXPECT_FALSE(agree("<1 2>", "\xFF#0;"));
  EXPECT_FALSE(agree("NL.", "\xFF{"));
}

TEST(LineValues, ValuesDo) {
  EXPECT_FALSE(agree("<1 2>", "[2, 1]"));
  EXPECT_FALSE(agree("<1 2>", "{1, 2}"));
  EXPECT_FALSE(agree("<1 2>", "[12]"));
  EXPECT_FALSE(agree("1 23", "12 3"));
  EXPECT_FALSE(agree("1 23", "123"));
  EXPECT_FALSE(agree("123", "1 23"));
  EXPECT_FALSE(agree("A < 1 23", "A < 123"));
  EXPECT_FALSE(agree("café", "caf\xE8"));
  EXPECT_FALSE(agree("<≠1≠>", "[1]"));
  EXPECT_FALSE(agree("<≠A B≠>", "[\"AB\"]"));
  EXPECT_FALSE(agree("2.0", "2"));
  EXPECT_FALSE(agree("T.", "FALSE"));
}

}  // namespace
}  // namespace polysetl::report
