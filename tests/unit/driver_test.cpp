#include "driver/driver.hpp"

#include <gtest/gtest.h>

#include "services/prompt/prompt.hpp"

namespace polysetl::driver {
namespace {

constexpr std::size_t kSmallHeap = std::size_t{32} << 20;

class Driver : public ::testing::Test {
 protected:
  Report run_file(std::string name, std::string text, RunOptions options = {}) {
    options.max_memory = kSmallHeap;
    return run({Source(std::move(name), std::move(text))}, std::move(options), input_, output_);
  }

  Input input_{"20"};
  StringOutput output_;
};

TEST_F(Driver, RunsOnTheGivenStreamsAndNamesTheDialect) {
  const Report report = run_file("half.setl", "read(n); print('half', n / 8);");
  EXPECT_EQ(output_.text(), "half 2.5\n");
  EXPECT_EQ(report.status, kSuccess);
  ASSERT_EQ(report.files.size(), 1);
  EXPECT_EQ(report.files[0].name, "half.setl");
  EXPECT_EQ(report.files[0].dialect, dialect_named("setl"));
}

TEST_F(Driver, AReportOutlastsTheProgram) {
  const Report report = run_file("p.setl2", "f(0);\nprocedure f(n); print(1 / n); end f;");
  EXPECT_EQ(report.ending, Ending::Error);
  EXPECT_EQ(report.status, kFailure);
  ASSERT_EQ(report.diagnostics.size(), 1);
  EXPECT_NE(render(report.diagnostics[0]).find("print(1 / n)"), std::string::npos);
  EXPECT_EQ(report.sources.size(), 1);
}

TEST_F(Driver, ASourceWithAnErrorStillHasItsDialect) {
  const Report report = run_file("p.setlb", "X = ;");
  EXPECT_EQ(report.status, kBadInput);
  EXPECT_EQ(report.files.at(0).dialect, dialect_named("setlb"));
}

TEST_F(Driver, EachLimitHasItsEnding) {
  EXPECT_EQ(run_file("p.setl2", "loop null; end loop;", {.timeout = 0.01}).ending,
            Ending::OutOfTime);
  EXPECT_EQ(run_file("p.setl2", "loop print(1); end loop;", {.max_output = 10}).ending,
            Ending::TooMuchOutput);
  EXPECT_EQ(run_file("p.setl2", "s := \"a\"; loop s +:= s; end loop;").ending, Ending::OutOfMemory);
}

TEST_F(Driver, ATraceGoesToItsOwnStream) {
  StringOutput trace;
  run_file("p.setl2", "print(6 * 7);", {.trace = &trace});
  EXPECT_EQ(output_.text(), "42\n");
  EXPECT_NE(trace.text().find("print(6 * 7)"), std::string::npos);
}

TEST_F(Driver, CheckingGoesOnPastASourceOfNoDialect) {
  const Report report = check({Source("notes", "some words"), Source("p.setlb", "X = ;")},
                              {.max_memory = kSmallHeap});
  EXPECT_EQ(report.status, kBadInput);
  EXPECT_EQ(report.files.size(), 1);
  ASSERT_EQ(report.diagnostics.size(), 2);
  EXPECT_EQ(report.diagnostics[1].span.source->name(), "p.setlb");
}

TEST_F(Driver, AnOrderIsNamedAsItIsRead) {
  for (const std::string_view name : {"insertion", "sorted", "setl2", "random:17"}) {
    EXPECT_EQ(name_of(parse_order(name)), name);
  }
  for (const std::string_view name : {"", "random:", "random:-1", "random:1x", "Sorted"}) {
    EXPECT_THROW(parse_order(name), SourceError) << name;
  }
}

TEST_F(Driver, APromptWaitsForAWholeEntry) {
  std::vector<std::string> messages;
  const auto note = [&](const std::vector<Diagnostic>& found) {
    std::ranges::transform(found, std::back_inserter(messages), &Diagnostic::message);
  };
  prompt::Prompt prompt({.max_memory = kSmallHeap}, input_, output_, {note});
  EXPECT_EQ(prompt.enter("if true then").entry, "");
  EXPECT_TRUE(prompt.is_continuing());
  EXPECT_EQ(prompt.enter("print(1); end if;").entry, "if true then\nprint(1); end if;\n");
  EXPECT_EQ(output_.text(), "1\n");
  EXPECT_EQ(prompt.enter(":dialect").text, "setl2\n");
  prompt.enter(":nothing");
  EXPECT_EQ(messages, std::vector<std::string>{"there is no command :nothing; :help lists them"});
  EXPECT_TRUE(prompt.enter("quit").wants_to_leave);
}

}  // namespace
}  // namespace polysetl::driver
