#include "services/explain/explanation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "services/explain/findings.hpp"
#include "services/help/topics.hpp"

namespace polysetl::explaining {
namespace {

struct DialectFinder {
  std::string_view dialect;
  void (*find)(Sources, const Settings&, Findings&);
};

constexpr auto kFinders = std::to_array<DialectFinder>({
    {"setlb", find_setlb_rules},
    {"setl", find_setl_rules},
    {"setl2", find_setl2_rules},
    {"balm", find_balm_rules},
    {"little", find_little_rules},
    {"exalt", find_exalt_rules},
});

}  // namespace

std::size_t Explanation::count(rules::Status status) const {
  return std::ranges::count(reliances, status,
                            [](const Reliance& reliance) { return reliance.rule->status; });
}

std::optional<Explanation> explain_program(const Dialect& dialect,
                                           std::span<const Source* const> sources,
                                           Settings settings) {
  const rules::Table* table = rules::table_of(dialect.name());
  const auto finder = std::ranges::find(kFinders, dialect.name(), &DialectFinder::dialect);
  if (table == nullptr || finder == kFinders.end()) {
    return std::nullopt;
  }
  settings.purpose = Purpose::Check;
  Findings findings(*table, sources);
  finder->find(sources, settings, findings);
  return findings.take_explanation();
}

CheckedExplanation check_and_explain(const std::vector<Source>& sources,
                                     const driver::RunOptions& options) {
  CheckedExplanation result{driver::check(sources, options)};
  if (result.checked.status != driver::kSuccess || sources.empty()) {
    return result;
  }
  const auto& [first_name, dialect] = result.checked.files.front();
  for (const auto& [name, other] : result.checked.files) {
    if (other != dialect) {
      throw SourceError(fmt::format("{} and {} are in different dialects; explain one at a time",
                                    first_name, name));
    }
  }
  std::vector<const Source*> program;
  program.reserve(sources.size());
  for (const Source& source : sources) {
    program.push_back(&source);
  }
  result.explanation = explain_program(*dialect, program, options.settings);
  if (!result.explanation) {
    throw SourceError(fmt::format("the dialect {} has no table of rules", dialect->name()));
  }
  return result;
}

std::string_view examples_of(const rules::Rule& rule) {
  static const std::vector<help::Topic> topics = help::all_topics();
  return std::ranges::count(topics, rule.topic, &help::Topic::name) > 0 ? rule.topic
                                                                        : std::string_view();
}

}  // namespace polysetl::explaining
