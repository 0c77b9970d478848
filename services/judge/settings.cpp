#include "services/judge/settings.hpp"

#include <fmt/core.h>

#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>

#include "core/source/diagnostic.hpp"
#include "core/source/text.hpp"
#include "driver/dialects.hpp"

namespace polysetl::judging {
namespace {

/// One key of the file with its value. Each reader throws if the value is not of its kind.
class Setting {
 public:
  Setting(const toml::key& key, const toml::node& value, const std::string& file)
      : key_(key), value_(value), file_(file) {}

  [[nodiscard]] std::string_view key() const { return key_.str(); }

  [[noreturn]] void refuse(std::string_view problem) const {
    throw SourceError(fmt::format("{}:{}: {}", file_, key_.source().begin.line, problem));
  }

  void require(bool is_sound, std::string_view wanted) const {
    if (!is_sound) {
      refuse(fmt::format("'{}' must be {}", key(), wanted));
    }
  }

  [[nodiscard]] bool truth() const {
    require(value_.is_boolean(), "true or false");
    return value_.value_or(false);
  }

  [[nodiscard]] double amount() const {
    const double number = value_.value_or(-1.0);
    require(std::isfinite(number) && number >= 0, "a number that is not negative");
    return number;
  }

  [[nodiscard]] double seconds() const {
    const double number = value_.value_or(0.0);
    require(std::isfinite(number) && number > 0, "a number of seconds above zero");
    return number;
  }

  [[nodiscard]] std::size_t size() const {
    constexpr auto kUnits = std::to_array<std::string_view>({"", "k", "m", "g"});
    constexpr double kMostBytes = 1e15;
    double bytes = value_.value_or(0.0);
    if (value_.is_string()) {
      const std::string spelling = lower_case(text());
      char* end = nullptr;
      const double count = std::strtod(spelling.c_str(), &end);
      std::string_view unit = trim(end);
      unit.remove_suffix(unit.ends_with('b') ? 1 : 0);
      const auto* found = std::ranges::find(kUnits, unit);
      bytes = found != kUnits.end() ? count * std::pow(1024, found - kUnits.begin()) : 0;
    }
    require(bytes >= 1 && bytes <= kMostBytes, R"(a size such as 4096, "100K" or "1.5G")");
    return static_cast<std::size_t>(bytes);
  }

  [[nodiscard]] std::string text() const {
    require(value_.is_string(), "a name in quotes");
    return value_.as_string()->get();
  }

  /// One text stands for a list of one.
  [[nodiscard]] std::vector<std::string> texts() const {
    if (!value_.is_array()) {
      return {text()};
    }
    std::vector<std::string> all;
    for (const toml::node& item : *value_.as_array()) {
      all.push_back(Setting(key_, item, file_).text());
    }
    return all;
  }

  [[nodiscard]] std::vector<Setting> members() const {
    require(value_.is_table(), "a section such as [cases.NAME]");
    return members_of(*value_.as_table(), file_);
  }

  static std::vector<Setting> members_of(const toml::table& table, const std::string& file) {
    std::vector<Setting> members;
    for (const auto& [key, value] : table) {
      members.emplace_back(key, value, file);
    }
    return members;
  }

 private:
  const toml::key& key_;
  const toml::node& value_;
  const std::string& file_;
};

struct CaseKey {
  std::string_view name;
  void (*store)(CaseSettings&, const Setting&);
};

constexpr auto kCaseKeys = std::to_array<CaseKey>({
    {"timeout", [](auto& to, const auto& from) { to.timeout = from.seconds(); }},
    {"max_memory", [](auto& to, const auto& from) { to.max_memory = from.size(); }},
    {"max_output", [](auto& to, const auto& from) { to.max_output = from.size(); }},
    {"points", [](auto& to, const auto& from) { to.points = from.amount(); }},
    {"hidden", [](auto& to, const auto& from) { to.is_hidden = from.truth(); }},
    {"exact", [](auto& to, const auto& from) { to.matching.is_exact = from.truth(); }},
    {"tolerance", [](auto& to, const auto& from) { to.matching.tolerance = from.amount(); }},
    {"ignore_case", [](auto& to, const auto& from) { to.matching.ignores_case = from.truth(); }},
    {"ignore_blanks",
     [](auto& to, const auto& from) { to.matching.ignores_blanks = from.truth(); }},
    {"ignore_prompts",
     [](auto& to, const auto& from) { to.matching.ignores_prompts = from.truth(); }},
    {"driver", [](auto& to, const auto& from) { to.driver_names = from.texts(); }},
    {"checker", [](auto& to, const auto& from) { to.checker_name = from.text(); }},
});

/// `known` has the other keys that may stand in the same place, for the error to offer.
void store(CaseSettings& settings, const Setting& setting, std::vector<std::string> known) {
  for (const CaseKey& key : kCaseKeys) {
    if (key.name == setting.key()) {
      key.store(settings, setting);
      return;
    }
    known.emplace_back(key.name);
  }
  const std::string likely = closest_word(setting.key(), known);
  setting.refuse(fmt::format("there is no setting '{}'; {}", setting.key(),
                             likely.empty() ? "here there may be " + join(known, ", ")
                                            : fmt::format("did you mean '{}'?", likely)));
}

toml::table parse_table(std::string_view text, const std::string& file) {
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw SourceError(fmt::format("{}:{}: this is not TOML: {}", file, error.source().begin.line,
                                  error.description()));
  }
}

}  // namespace

ExerciseSettings parse_settings(std::string_view text, const std::string& file) {
  const toml::table table = parse_table(text, file);
  ExerciseSettings settings;
  std::vector<Setting> sections;
  for (const Setting& setting : Setting::members_of(table, file)) {
    if (setting.key() == "cases") {
      sections = setting.members();
    } else if (setting.key() == "dialect") {
      settings.dialect = lower_case(setting.text());
      setting.require(driver::dialect_named(settings.dialect) != nullptr,
                      "one of " + join(driver::dialect_names(), ", "));
    } else {
      store(settings.common, setting, {"dialect", "cases"});
    }
  }
  for (const Setting& section : sections) {
    CaseSettings& own = settings.by_case[std::string(section.key())] = settings.common;
    for (const Setting& setting : section.members()) {
      store(own, setting, {});
    }
  }
  return settings;
}

}  // namespace polysetl::judging
