#include "balm/names/suggestions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/analysis/slips.hpp"
#include "core/source/text.hpp"

namespace polysetl::cdc {

std::string intended_name(std::string_view written, std::span<const std::string> known) {
  const std::string meant = analysis::likely_meaning(written, known);
  return meant.empty() ? closest_word(written, known) : meant;
}

Diagnostic with_suggestion(Diagnostic diagnostic, std::string_view meant) {
  if (!meant.empty()) {
    diagnostic.message += fmt::format("; did you mean {}?", meant);
    diagnostic.fixes.push_back(analysis::respelling(diagnostic.span, meant));
  }
  return diagnostic;
}

std::string_view advice_on(std::span<const ForeignName> foreign, std::string_view name) {
  const auto found = std::ranges::find(foreign, name, &ForeignName::name);
  return found != foreign.end() ? found->advice : std::string_view();
}

UnknownName explain_unknown(std::string_view name, std::string_view complaint,
                            std::span<const ForeignName> foreign,
                            std::span<const std::string> known) {
  if (const std::string_view advice = advice_on(foreign, name); !advice.empty()) {
    return {fmt::format("{} {}; {}", name, complaint, advice), {}, true};
  }
  std::string meant = intended_name(name, known);
  const bool is_slip =
      !meant.empty() && analysis::slip_between(name, meant) != analysis::Slip::None;
  return {fmt::format("{} {}", name, complaint), std::move(meant), is_slip};
}

}  // namespace polysetl::cdc
