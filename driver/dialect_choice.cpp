#include "driver/dialect_choice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>

#include "core/source/text.hpp"
#include "core/syntax/signs.hpp"
#include "dialects/setl/setl.hpp"
#include "dialects/setl2/setl2.hpp"
#include "driver/dialects.hpp"
#include "driver/setl_or_setl2.hpp"

namespace polysetl::driver {
namespace {

bool has_extension(const Source& source, std::string_view extension) {
  return lower_case(source.name()).ends_with(extension);
}

/// Whether the source starts with a `#!` line that names `setl`.
bool asks_for_setl(const Source& source) {
  return !source.shebang().empty() &&
         syntax::count_signs(source.shebang(), {R"((^#!|[/\s=])setl(\s|$))"}) > 0;
}

}  // namespace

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

Choice choice_for_file(const Source& source) {
  if (asks_for_setl(source)) {
    return {&setl::dialect()};
  }
  if (has_extension(source, ".setl")) {
    return choose_preferring_setl(std::array{&source}).front();
  }
  return has_extension(source, ".stl") ? choose_preferring_setl2(source)
                                       : Choice{dialect_by_extension(source.name())};
}

Choice choose_dialect(const Source& source, std::string_view name) {
  if (Choice known = name.empty() ? choice_for_file(source) : Choice{dialect_named(name)};
      known.dialect != nullptr) {
    return known;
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
    if (ranking[0].second != &setl2::dialect()) {
      return {ranking[0].second};
    }
    Choice choice = choose_preferring_setl2(source);
    if (choice.dialect == &setl::dialect()) {
      // Nothing in this file's name promised SETL2.
      choice.warnings.clear();
    }
    return choice;
  }
  const std::string lookalike = describe_lookalike(source);
  throw SourceError(
      !lookalike.empty()
          ? lookalike
          : fmt::format("cannot tell which dialect {} is in; name it with --dialect ({})",
                        source.name(), join(dialect_names(), ", ")));
}

std::vector<Choice> choose_dialects(std::span<const Source* const> sources, std::string_view name) {
  const auto is_named_setl = [&](const Source* source) {
    return name.empty() && has_extension(*source, ".setl") && !asks_for_setl(*source);
  };
  std::vector<const Source*> named_setl;
  std::ranges::copy_if(sources, std::back_inserter(named_setl), is_named_setl);
  const std::vector<Choice> together = choose_preferring_setl(named_setl);
  auto next = together.begin();
  std::vector<Choice> choices;
  for (const Source* source : sources) {
    choices.push_back(is_named_setl(source) ? *next++ : choose_dialect(*source, name));
  }
  return choices;
}

}  // namespace polysetl::driver
