#include "balm/names/dropped_results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "balm/routines.hpp"

namespace polysetl::cdc {
namespace {

/// A routine that yields a changed copy of one of its arguments.
struct Updater {
  std::string_view name;
  std::size_t argument;
};

constexpr auto kUpdaters =
    std::to_array<Updater>({{"AUGMENT", 1}, {"DIMINIS", 1}, {"TUPADD1", 0}, {"CONCATT", 0}});

}  // namespace

std::optional<Diagnostic> dropped_result_warning(std::string_view name, Span call,
                                                 std::span<const std::string_view> variables) {
  if (std::ranges::count(library_routines(), name, &RoutineEntry::name) == 0) {
    return std::nullopt;
  }
  Diagnostic warning{Severity::Warning, call,
                     fmt::format("the result of {} is dropped, so this call does nothing", name)};
  const auto* updater = std::ranges::find(kUpdaters, name, &Updater::name);
  if (updater != kUpdaters.end() && updater->argument < variables.size() &&
      !variables[updater->argument].empty()) {
    const std::string_view variable = variables[updater->argument];
    warning.notes.push_back({fmt::format(
        "{0} leaves {1} as it was; write {1} = {0}(...) to change it", name, variable)});
    warning.fixes.push_back(
        {fmt::format("Assign the result to {}", variable),
         {{{call.source, call.begin, call.begin}, fmt::format("{} = ", variable)}}});
  }
  return warning;
}

}  // namespace polysetl::cdc
