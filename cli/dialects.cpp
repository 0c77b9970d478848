#include "cli/dialects.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/setl_or_setl2.hpp"
#include "core/source/text.hpp"
#include "dialects/balm/balm.hpp"
#include "dialects/exalt/exalt.hpp"
#include "dialects/little/little.hpp"
#include "dialects/setl/setl.hpp"
#include "dialects/setl2/setl2.hpp"
#include "dialects/setlb/setlb.hpp"

namespace polysetl::cli {

const std::vector<const Dialect*>& all_dialects() {
  static const std::vector<const Dialect*> dialects = {
      &setl2::dialect(), &setl::dialect(),   &setlb::dialect(),
      &balm::dialect(),  &little::dialect(), &exalt::dialect(),
  };
  return dialects;
}

std::vector<std::string> dialect_names() {
  std::vector<std::string> names;
  for (const Dialect* dialect : all_dialects()) {
    names.emplace_back(dialect->name());
  }
  return names;
}

const Dialect* dialect_named(std::string_view name) {
  const auto found = std::ranges::find(all_dialects(), lower_case(name), &Dialect::name);
  return found != all_dialects().end() ? *found : nullptr;
}

const Dialect* dialect_by_extension(const std::filesystem::path& path) {
  const std::string extension = lower_case(path.extension().string());
  const auto found = std::ranges::find_if(all_dialects(), [&](const Dialect* dialect) {
    return std::ranges::count(dialect->extensions(), extension) > 0;
  });
  return found != all_dialects().end() ? *found : nullptr;
}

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

}  // namespace polysetl::cli
