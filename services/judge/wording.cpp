#include "services/judge/wording.hpp"

#include <fmt/core.h>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "driver/printable.hpp"
#include "services/judge/judge.hpp"

namespace polysetl::judging {

std::string shortened(std::string_view text, std::size_t longest) {
  // No character takes more than four bytes.
  const std::string whole = driver::printable(trim(text).substr(0, 4 * (longest + 1)), true);
  const std::string_view kept = utf8::prefix(whole, longest);
  return std::string(kept) + (kept.size() < whole.size() ? "..." : "");
}

std::string describe_side(const std::optional<std::string>& line) {
  if (!line) {
    return "(no more lines)";
  }
  return line->empty() ? "(an empty line)" : driver::printable(*line);
}

Mark Mark::of_failure(Verdict verdict, std::string_view reason) {
  return {.verdict = verdict,
          .diagnostic = shortened(render({Severity::Error, {}, std::string(reason)})),
          .cause = shortened(reason, kLongestLine)};
}

std::string Mark::explanation() const {
  if (!telling_order.empty()) {
    return "it depends on the order of sets, and fails with --order " + telling_order;
  }
  if (difference == nullptr) {
    return diagnostic;
  }
  std::string text =
      fmt::format("line {} differs{}\nexpected: {}\nprinted:  {}", difference->line,
                  difference->is_invisible ? ", only in its blanks or its line end" : "",
                  describe_side(difference->expected), describe_side(difference->printed));
  if (const report::Origin& origin = difference->origin; !origin.file.empty()) {
    text += fmt::format("\nby {}:{}: {}", driver::printable(origin.file), origin.line,
                        driver::printable(origin.text));
  }
  return text;
}

}  // namespace polysetl::judging
