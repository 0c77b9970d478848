// Runs every example of the reference. They run in this process, since starting one for each of
// several hundred examples would take minutes under the sanitizers.

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>

#include "core/source/text.hpp"
#include "driver/dialects.hpp"
#include "services/help/reference.hpp"
#include "services/help/topics.hpp"
#include "services/report/recording.hpp"

namespace polysetl::testing {
namespace {

/// While it lasts, the working folder is an empty one, where an example may write its files.
class EmptyWorkingFolder {
 public:
  EmptyWorkingFolder() {
    std::filesystem::remove_all(folder_);
    std::filesystem::create_directory(folder_);
    std::filesystem::current_path(folder_);
  }
  EmptyWorkingFolder(const EmptyWorkingFolder&) = delete;
  EmptyWorkingFolder& operator=(const EmptyWorkingFolder&) = delete;
  ~EmptyWorkingFolder() {
    std::error_code ignored;
    std::filesystem::current_path(previous_, ignored);
    std::filesystem::remove_all(folder_, ignored);
  }

 private:
  std::filesystem::path previous_ = std::filesystem::current_path();
  std::filesystem::path folder_ =
      std::filesystem::temp_directory_path() / ("polysetl-example-" + std::to_string(getpid()));
};

class ReferenceExamples : public ::testing::TestWithParam<std::string> {
 protected:
  static const help::Reference& reference() {
    return help::Reference::of(*driver::dialect_named(GetParam()));
  }
};

TEST_P(ReferenceExamples, PrintWhatTheyShow) {
  ASSERT_FALSE(reference().entries().empty());
  for (const help::ReferenceEntry* entry : reference().entries()) {
    const EmptyWorkingFolder folder;
    const report::Recording recording =
        report::record({Source("example", entry->example)}, {.dialect = GetParam(), .settings = {}},
                       Input::viewing(entry->input));
    EXPECT_EQ(help::transcript_of(recording), entry->output) << entry->example;
  }
}

TEST_P(ReferenceExamples, GoWithAFormAndASentence) {
  for (const help::ReferenceEntry* entry : reference().entries()) {
    SCOPED_TRACE(entry->words.front().name);
    EXPECT_NE(trim(entry->forms()), "");
    EXPECT_TRUE(entry->text.ends_with(".\n"));
    EXPECT_NE(entry->output, "");
  }
}

// The examples of LITTLE show one of each family of names, such as PUSH2 for PUSH1 to PUSH8.
TEST_P(ReferenceExamples, UseEachProcedureThatTheyExplain) {
  for (const help::ReferenceEntry* entry : reference().entries()) {
    for (const help::ReferenceWord& word : entry->words) {
      if (word.kind == help::ReferenceWord::Kind::Procedure && GetParam() != "little") {
        EXPECT_NE(entry->example.find(word.name), std::string::npos) << word.name;
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Dialects, ReferenceExamples, ::testing::ValuesIn(driver::dialect_names()),
                         [](const auto& dialect) { return dialect.param; });

}  // namespace
}  // namespace polysetl::testing
