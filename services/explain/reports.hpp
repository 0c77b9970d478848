#pragma once

#include <span>
#include <string>

#include "services/explain/explanation.hpp"
#include "services/report/json.hpp"

namespace polysetl::explaining {

std::string report_as_text(const Explanation& explanation, std::size_t width);
report::Json report_as_json(const Explanation& explanation);

// These describe rules by themselves, apart from any program.
std::string rules_as_text(std::span<const rules::Rule* const> rules, std::size_t width);
report::Json rules_as_json(std::span<const rules::Rule* const> rules);

}  // namespace polysetl::explaining
