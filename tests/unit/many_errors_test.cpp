#include <gtest/gtest.h>

#include "core/analysis/analysis.hpp"
#include "dialects/balm/balm.hpp"
#include "dialects/exalt/exalt.hpp"
#include "dialects/little/little.hpp"
#include "dialects/setlb/setlb.hpp"

namespace polysetl {
namespace {

/// Checks a text in which `line` stands 80 times, with a collector that keeps `most_kept`.
std::vector<Diagnostic> check_repeated(const Dialect& dialect, const std::string& line,
                                       std::size_t most_kept, std::string text = {},
                                       const std::string& ending = {}) {
  for (int count = 0; count < 80; ++count) {
    text += line + '\n';
  }
  const Source source("test", text + ending);
  Diagnostics diagnostics(most_kept);
  const analysis::Analysis table = dialect.analyse(std::array{&source}, {}, diagnostics);
  return diagnostics.take();
}

TEST(ManyErrors, AreAllKeptIfTheCollectorAllowsIt) {
  EXPECT_EQ(check_repeated(setlb::dialect(), "X = );", 100).size(), 80U);
  EXPECT_EQ(check_repeated(little::dialect(), "X = );", 100).size(), 80U);
  EXPECT_EQ(check_repeated(exalt::dialect(), "LET X = )", 100).size(), 80U);
  EXPECT_EQ(check_repeated(balm::dialect(), "1 = 2,", 100, "DO ", "NIL END;").size(), 80U);
  EXPECT_EQ(check_repeated(balm::dialect(), "PRINT(CAR(NIL));", 100).size(), 80U);
}

TEST(ManyErrors, TheRestAreCounted) {
  EXPECT_EQ(check_repeated(setlb::dialect(), "X = );", 50).back().message, "30 more not shown");
  EXPECT_EQ(check_repeated(balm::dialect(), "1 = 2,", 50, "DO ", "NIL END;").back().message,
            "30 more not shown");
}

}  // namespace
}  // namespace polysetl
