#include <gtest/gtest.h>

#include "compat/source_files.hpp"
#include "core/source/diagnostic.hpp"
#include "core/source/text.hpp"

namespace polysetl {
namespace {

using namespace std::string_view_literals;

std::string decoded(std::string_view bytes) {
  return std::string(trim(compat::decode_source("test", bytes).text()));
}

TEST(Sources, ColumnsCountCharactersAndTabs) {
  const Source source("test", "x\n\t≤y");
  EXPECT_EQ(source.position(6).line, 2U);
  EXPECT_EQ(source.position(6).column, 10U);
}

TEST(Sources, EveryEncodingGivesTheSameText) {
  for (const std::string_view bytes :
       {"é;\nx"sv, "\xEF\xBB\xBFé;\r\nx"sv, "\xE9;\rx\x1A"sv, "\xFF\xFE\xE9\0;\0\n\0x\0"sv,
        "\xFE\xFF\0\xE9\0;\0\n\0x"sv, "é;\nx\0\0\0"sv}) {
    EXPECT_EQ(decoded(bytes), "é;\nx");
  }
}

TEST(Sources, AStrayByteDoesNotSpoilTheGlyphs) {
  EXPECT_EQ(decoded("≤1≥ \xE9"), "≤1≥ é");
}

TEST(Sources, ABinaryFileIsRefused) {
  EXPECT_THROW(decoded("\x7F"
                       "ELF\2\1\1\0\0\0\3\0>\0\1\0\0\0\x90"sv),
               SourceError);
}

TEST(Diagnostics, ShowThePlaceTheLineAndACaret) {
  const Source source("f.stl", "x := 1;\ny := oops;\n");
  EXPECT_EQ(render({Severity::Error, {&source, 13, 17}, "what?"}),
            "f.stl:2:6: error: what?\n    2 | y := oops;\n      |      ^~~~\n");
}

TEST(Text, SuggestsOnlyAWordThatIsClose) {
  const std::vector<std::string> words = {"domain", "range"};
  EXPECT_EQ(closest_word("domian", words), "domain");
  EXPECT_EQ(closest_word("zebra", words), "");
}

}  // namespace
}  // namespace polysetl
