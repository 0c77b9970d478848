#include "services/mend/page_furniture.hpp"

#include <re2/re2.h>

#include <algorithm>

#include "core/source/text.hpp"

namespace polysetl::mend {

bool is_page_heading(std::string_view line) {
  // The heading was scanned too, so its digits may be letters.
  static const RE2 heading(
      R"((?i)(?:[S5]ETL[AB]?|L[I1l]TTLE|BALM)[ -]*(?:NEWSLETTER)?[ #-]*(?:NO\.)? *)"
      R"([OIl]*\d[\dOIlSB]*[A-Z]? *(?:-|–|—|\.) *[\dOIlSB]{1,3}\.?)"
      R"(|(?:[^;=(){}'"$*]*\s)?PAGE +[\dOIl]{1,4}(?: +OF +\d+)?\.?)"
      R"(|(?:-|–|—) *\d{1,3} *(?:-|–|—))");
  line = trim(line);
  return RE2::FullMatch(re2::StringPiece(line.data(), line.size()), heading);
}

bool is_bare_number(std::string_view line) {
  line = trim(line);
  return !line.empty() && line.size() <= 3 && std::ranges::all_of(line, is_digit);
}

bool is_fence(std::string_view line) {
  return trim(line).starts_with("```");
}

}  // namespace polysetl::mend
