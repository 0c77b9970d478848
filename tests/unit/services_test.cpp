// The services as a web page calls them: in one process, with no thread and no channel.

#include <gtest/gtest.h>

#include <fstream>

#include "services/compare/comparison.hpp"
#include "services/grade/case_folder.hpp"
#include "services/grade/grading.hpp"
#include "services/lsp/server.hpp"

namespace polysetl {
namespace {

TEST(InThisProcess, ProgramsAreCompared) {
  const comparing::Comparison comparison = comparing::compare_programs(
      {{{}, {{"a.setlb", "READ X; PRINT {X};"}}}, {{}, {{"b.stl", "read(x); print({x});"}}}},
      [](report::Deadline /*deadline*/) { return std::string_view("7"); },
      report::run_in_this_process);
  EXPECT_TRUE(comparison.agrees());
  EXPECT_EQ(comparison.programs[0].recording.dialect, "setlb");
  EXPECT_EQ(comparison.programs[1].recording.lines.at(0).text, "{7}");
}

TEST(InThisProcess, SubmissionsAreGradedEachInItsOwnFolder) {
  std::string pattern = ::testing::TempDir() + "classXXXXXX";
  const std::filesystem::path folder = mkdtemp(pattern.data());
  std::ofstream(folder / "right.stl") << "read(a, b); print({a, b, a + b});";
  std::ofstream(folder / "nosy.stl") << R"(f := open("right.stl", "text-in");)";
  const std::filesystem::path start = std::filesystem::current_path();
  const std::filesystem::path cases = POLYSETL_TESTS "/cli/released_cases";
  grading::Assignment assignment{
      cases, grading::read_case_folder(cases), {folder / "right.stl", folder / "nosy.stl"}};
  const grading::Grades grades = grading::grade(
      assignment, [] { return report::run_in_this_process; },
      [](std::size_t /*done*/, std::size_t /*all*/) {});
  EXPECT_EQ(std::filesystem::current_path(), start);
  EXPECT_EQ(grades.submissions[0].passes(), 5U);
  EXPECT_EQ(grades.submissions[1].marks[0].verdict, grading::Verdict::Refused);
  std::filesystem::remove_all(folder);
}

TEST(InThisProcess, TheLanguageServerChecksWhenItIsAskedToCatchUp) {
  const std::unique_ptr<lsp::Server> server = lsp::Server::make({});
  EXPECT_EQ(server->receive(R"({"id": 1, "method": "initialize", "params": {}})").size(), 1U);
  const std::string opening = R"({"method": "textDocument/didOpen", "params":
      {"textDocument": {"uri": "file:///nowhere/a.stl", "text": "x := ;"}}})";
  EXPECT_TRUE(server->receive(opening).empty());
  ASSERT_TRUE(server->has_work());
  EXPECT_NE(server->catch_up().at(0).find("expected an expression"), std::string::npos);
  EXPECT_FALSE(server->has_work());
}

}  // namespace
}  // namespace polysetl
