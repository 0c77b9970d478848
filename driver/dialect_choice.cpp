#include "driver/dialect_choice.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/setl/setl.hpp"
#include "dialects/setl2/setl2.hpp"
#include "driver/dialects.hpp"
#include "driver/setl_or_setl2.hpp"

namespace polysetl::driver {

std::string describe_lookalike(const Source& source) {
  for (const Dialect* dialect : all_dialects()) {
    if (const std::string_view language = dialect->lookalike(source.text()); !language.empty()) {
      return fmt::format(
          "{} looks like {}, which Polysetl does not run; --dialect chooses among {}",
          source.name(), language, join(dialect_names(), ", "));
    }
  }
  return {};
}

const Dialect* dialect_of_file(const Source& source, Diagnostics* warnings) {
  const std::string extension =
      lower_case(std::filesystem::path(source.name()).extension().string());
  if (asks_for_setl(source)) {
    return &setl::dialect();
  }
  return extension == ".stl" || extension == ".setl" ? &setl_or_setl2(source, warnings)
                                                     : dialect_by_extension(source.name());
}

const Dialect& dialect_of(const Source& source, std::string_view name, Diagnostics* warnings) {
  if (const Dialect* known =
          name.empty() ? dialect_of_file(source, warnings) : dialect_named(name)) {
    return *known;
  }
  // SETL has most of the signs of SETL2, so the two are ranked as one and then told apart.
  std::vector<std::pair<int, const Dialect*>> ranking;
  for (const Dialect* dialect : all_dialects()) {
    if (dialect != &setl::dialect()) {
      const int shared = dialect == &setl2::dialect() ? setl::dialect().likeness(source.text()) : 0;
      ranking.emplace_back(dialect->likeness(source.text()) + shared, dialect);
    }
  }
  std::ranges::stable_sort(ranking, std::greater(), &std::pair<int, const Dialect*>::first);
  if (ranking[0].first > ranking[1].first || trim(source.text()).empty()) {
    return ranking[0].second == &setl2::dialect() ? setl_or_setl2(source, warnings)
                                                  : *ranking[0].second;
  }
  const std::string lookalike = describe_lookalike(source);
  throw SourceError(
      !lookalike.empty()
          ? lookalike
          : fmt::format("cannot tell which dialect {} is in; name it with --dialect ({})",
                        source.name(), join(dialect_names(), ", ")));
}

Choice choice_for_file(const Source& source) {
  Diagnostics warnings;
  return {dialect_of_file(source, &warnings), warnings.take()};
}

Choice choose_dialect(const Source& source, std::string_view name) {
  Diagnostics warnings;
  return {&dialect_of(source, name, &warnings), warnings.take()};
}

std::vector<Choice> choose_dialects(std::span<const Source* const> sources, std::string_view name) {
  std::vector<Choice> choices;
  for (const Source* source : sources) {
    choices.push_back(choose_dialect(*source, name));
  }
  return choices;
}

}  // namespace polysetl::driver
