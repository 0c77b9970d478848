#include <gtest/gtest.h>

#include <filesystem>

#include "compat/source_files.hpp"
#include "core/value/heap.hpp"
#include "driver/dialects.hpp"
#include "support/generator/generator.hpp"
#include "support/running.hpp"

// Every way of running a program must do what the evaluator does. tests/oracle runs larger batches.
namespace polysetl::testing {
namespace {

void expect_agreement(const Family& family) {
  constexpr std::uint32_t kPrograms = 120;
  std::uint32_t finished = 0;
  for (std::uint32_t seed = 0; seed < kPrograms; ++seed) {
    const auto [source, options] = generate_program(family, seed);
    const std::int64_t bytes_before = heap_account().in_use;
    const Verdict verdict = check_against_evaluator(source, options);
    ASSERT_EQ(verdict.disagreement, "") << source.name() << '\n' << source.text();
    ASSERT_EQ(heap_account().in_use, bytes_before) << "leaked by " << source.name();
    finished += verdict.expected.result.error.empty() && !verdict.expected.has_given_up ? 1 : 0;
  }
  EXPECT_GT(finished, kPrograms / 2);
}

TEST(EvaluatorProperty, AgreesOnProceduresAndClosures) {
  expect_agreement(setl2_procedures());
}

TEST(EvaluatorProperty, AgreesOnObjects) {
  expect_agreement(setl2_objects());
}

TEST(EvaluatorProperty, AgreesOnArithmetic) {
  expect_agreement(setl2_arithmetic());
}

TEST(EvaluatorProperty, AgreesOnLoopsWhoseTypesChange) {
  expect_agreement(setl2_hot_loops());
}

TEST(EvaluatorProperty, AgreesOnSetlbDecks) {
  expect_agreement(setlb_decks());
}

TEST(EvaluatorProperty, AgreesOnSetl) {
  expect_agreement(setl_programs());
}

// This is what brings every other dialect before the evaluator.
TEST(EvaluatorProperty, AgreesOnTheLanguageTests) {
  std::size_t compared = 0;
  const auto folder = std::filesystem::path(POLYSETL_TESTS) / "language";
  for (const auto& file : std::filesystem::recursive_directory_iterator(folder)) {
    if (driver::dialect_by_extension(file.path()) == nullptr) {
      continue;
    }
    const Source source = compat::read_source(file.path());
    const std::string_view text = source.text();
    // Of those that need options or input, it takes only the tests of the original's order.
    const bool has_order = text.find(" options: --order setl2\n") != std::string_view::npos;
    if (text.find(" input:") != std::string_view::npos ||
        (!has_order && text.find(" options:") != std::string_view::npos)) {
      continue;
    }
    driver::RunOptions options = options_for({});
    if (has_order) {
      options.order = driver::parse_order("setl2");
    }
    const Verdict verdict = check_against_evaluator(source, options);
    EXPECT_EQ(verdict.disagreement, "") << source.name();
    compared += verdict.expected.has_given_up ? 0 : 1;
  }
  EXPECT_GT(compared, 400U);
}

}  // namespace
}  // namespace polysetl::testing
