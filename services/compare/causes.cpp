#include <algorithm>
#include <cstdlib>
#include <map>

#include "services/compare/comparison.hpp"

namespace polysetl::comparing {
namespace {

struct Candidate {
  Cause cause;
  /// How many lines lie between the difference and the nearest use, for each side that printed one.
  std::vector<std::int64_t> distances = {};

  /// Whether two of its programs follow different rules.
  [[nodiscard]] bool is_disputed() const {
    return std::ranges::any_of(cause.sides, [&](const Cause::Side& side) {
      return side.rule->text != cause.sides.front().rule->text;
    });
  }
  [[nodiscard]] std::int64_t distance() const {
    return distances.empty() ? 0 : std::ranges::min(distances);
  }
};

void add_side(Candidate& candidate, const explaining::Reliance& reliance,
              const report::Origin* origin) {
  const auto distance_of = [&](const explaining::Place& place) {
    return origin != nullptr ? std::abs(std::int64_t{place.position.line} - origin->line) : 0;
  };
  const explaining::Place& nearest = *std::ranges::min_element(reliance.places, {}, distance_of);
  candidate.cause.topic = reliance.rule->topic;
  candidate.cause.sides.push_back({reliance.rule, nearest});
  if (origin != nullptr) {
    candidate.distances.push_back(distance_of(nearest));
  }
}

std::vector<explaining::Reliance> traps_in(const ComparedProgram& program,
                                           const Settings& settings) {
  const Dialect* dialect = driver::dialect_named(program.recording.dialect);
  if (dialect == nullptr || !program.is_repeatable()) {
    return {};
  }
  const Source* source = &program.source;
  try {
    std::optional<explaining::Explanation> explanation =
        explaining::explain_program(*dialect, {&source, 1}, settings);
    if (explanation) {
      const bool has_failed = program.recording.status != driver::kSuccess;
      std::erase_if(explanation->reliances, [&](const explaining::Reliance& each) {
        return !each.rule->is_trap || (each.rule->shows_as_error && !has_failed);
      });
      return std::move(explanation->reliances);
    }
  } catch (const SourceError&) {
    // A file that the program includes may have changed since its run.
    return {};
  }
  return {};
}

}  // namespace

std::vector<Cause> find_causes(const Comparison& comparison, const std::vector<report::Job>& jobs) {
  constexpr std::size_t kMostCauses = 3;
  const std::vector<ComparedProgram>& programs = comparison.programs;
  const bool has_one_dialect = std::ranges::all_of(programs, [&](const ComparedProgram& program) {
    return program.recording.dialect == programs.front().recording.dialect;
  });
  if (!comparison.first_difference() || has_one_dialect) {
    return {};
  }
  std::map<std::string, Candidate> by_topic;
  for (std::size_t index = 0; index < programs.size(); ++index) {
    for (const auto& reliance : traps_in(programs[index], jobs[index].options.settings)) {
      add_side(by_topic[reliance.rule->topic], reliance,
               comparison.origin_of_difference(programs[index]));
    }
  }
  // The runs under other orders have shown whether this one matters.
  if (std::ranges::count(programs, "", &ComparedProgram::telling_order) == std::ssize(programs)) {
    by_topic.erase("order");
  }
  // Of two that are equally near, the one whose rule comes first in the table is the likelier.
  std::map<std::pair<std::int64_t, const rules::Rule*>, Cause> by_distance;
  for (const auto& [topic, candidate] : by_topic) {
    if (candidate.is_disputed()) {
      by_distance.emplace(std::pair(candidate.distance(), candidate.cause.sides.front().rule),
                          candidate.cause);
    }
  }
  std::vector<Cause> causes;
  for (auto& [distance, cause] : by_distance) {
    if (causes.size() < kMostCauses) {
      causes.push_back(std::move(cause));
    }
  }
  return causes;
}

}  // namespace polysetl::comparing
