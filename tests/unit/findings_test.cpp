#include <gtest/gtest.h>

#include <filesystem>

#include "compat/source_files.hpp"
#include "fuzz/targets.hpp"

namespace polysetl::testing {
namespace {

// A file's name says whether its target must take it or refuse it.
TEST(FuzzFindings, AreAllHandled) {
  std::size_t count = 0;
  for (const FuzzTarget& target : fuzz_targets()) {
    std::error_code no_folder;
    const auto folder = std::filesystem::path(POLYSETL_TESTS) / "fuzz/findings" / target.name;
    for (const auto& file : std::filesystem::directory_iterator(folder, no_folder)) {
      const bool is_valid = file.path().filename().string().starts_with("valid");
      EXPECT_EQ(target.run(compat::read_bytes(file.path())), is_valid) << file.path();
      ++count;
    }
  }
  EXPECT_GT(count, 0U);
}

}  // namespace
}  // namespace polysetl::testing
