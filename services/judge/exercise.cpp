#include "services/judge/exercise.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/source/text.hpp"
#include "dialects/exalt/exalt.hpp"
#include "driver/dialects.hpp"
#include "services/judge/matching.hpp"
#include "services/judge/natural_order.hpp"

namespace polysetl::judging {
namespace {

/// What a file is for, as its name tells.
struct Role {
  enum class Kind : std::uint8_t {
    None,
    Settings,
    Solution,
    Input,
    Expected,
    Driver,
    Checker,
    Data
  };

  Kind kind = Kind::None;
  std::string case_name = {};
};

std::string ending_of(const std::filesystem::path& path) {
  return lower_case(path.extension().string());
}

Role role_of(std::string_view name) {
  using enum Role::Kind;
  const std::filesystem::path path = name;
  if (name.starts_with('.') || !is_plain_name(name)) {
    return {};
  }
  if (path.has_parent_path()) {
    const std::filesystem::path folder = *path.begin();
    return {ending_of(folder) == ".files" ? Data : None, folder.stem().string()};
  }
  if (ending_of(path) == ".in" || ending_of(path) == ".expected") {
    return {ending_of(path) == ".in" ? Input : Expected, path.stem().string()};
  }
  if (driver::dialect_by_extension(path) == nullptr) {
    return {lower_case(name) == kSettingsFile ? Settings : None};
  }
  const std::filesystem::path stem = path.stem();
  if (ending_of(stem) == ".driver" || ending_of(stem) == ".checker") {
    return {ending_of(stem) == ".driver" ? Driver : Checker, stem.stem().string()};
  }
  return {lower_case(stem.string()) == "solution" ? Solution : None};
}

void add_to(Case& test, Role::Kind kind, const File& file) {
  if (kind == Role::Kind::Input) {
    test.input = file.bytes;
  } else if (kind == Role::Kind::Expected) {
    test.expected = file.bytes;
  } else if (kind == Role::Kind::Driver) {
    test.drivers.push_back(file);
  } else if (kind == Role::Kind::Data) {
    test.files.push_back({file.name.substr(file.name.find('/') + 1), file.bytes});
  } else if (test.checker) {
    throw SourceError(fmt::format("the case {} has two checkers, {} and {}", test.name,
                                  test.checker->name, file.name));
  } else {
    test.checker = file;
  }
}

/// `role` is the key that names the program.
const File& program_named(const std::string& name, std::string_view role,
                          const std::vector<File>& files) {
  const auto found = std::ranges::find(files, name, &File::name);
  if (found == files.end() || driver::dialect_by_extension(name) == nullptr) {
    throw SourceError(fmt::format("{} names the {} '{}', but there is no such program beside it",
                                  kSettingsFile, role, name));
  }
  return *found;
}

void apply(const ExerciseSettings& settings, const std::vector<File>& files, Case& test) {
  const auto own = settings.by_case.find(test.name);
  test.settings = own != settings.by_case.end() ? own->second : settings.common;
  if (test.drivers.empty()) {
    for (const std::string& name : test.settings.driver_names) {
      test.drivers.push_back(program_named(name, "driver", files));
    }
  }
  if (!test.checker && !test.settings.checker_name.empty()) {
    test.checker = program_named(test.settings.checker_name, "checker", files);
  }
  for (const File& file : test.drivers) {
    if (driver::dialect_by_extension(file.name) == &exalt::dialect()) {
      throw SourceError(fmt::format("{} cannot be used, since EXALT has no drivers", file.name));
    }
  }
}

void check_case_names(const ExerciseSettings& settings, const std::vector<Case>& cases) {
  std::vector<std::string> names(cases.size());
  std::ranges::transform(cases, names.begin(), &Case::name);
  for (const auto& entry : settings.by_case) {
    if (std::ranges::count(names, entry.first) == 0) {
      const std::string likely = closest_word(entry.first, names);
      throw SourceError(fmt::format("{} has [cases.{}], but there is no such case{}", kSettingsFile,
                                    entry.first,
                                    likely.empty() ? "" : "; did you mean '" + likely + "'?"));
    }
  }
}

}  // namespace

bool is_plain_name(std::string_view name) {
  const std::filesystem::path path = name;
  return path.is_relative() && path.has_filename() &&
         std::count(path.begin(), path.end(), "..") == 0;
}

bool is_exercise_file(std::string_view name) {
  return role_of(name).kind != Role::Kind::None;
}

Exercise read_exercise(const std::vector<File>& files, const std::string& place,
                       std::optional<File> solution) {
  Exercise exercise;
  exercise.solution = std::move(solution);
  ExerciseSettings settings;
  std::map<std::string, Case, NaturalOrder> found;
  for (const File& file : files) {
    const auto [kind, name] = role_of(file.name);
    if (kind == Role::Kind::Settings) {
      settings = parse_settings(file.bytes, file.name);
    } else if (kind == Role::Kind::Solution) {
      exercise.solution = exercise.solution.value_or(file);
    } else if (kind != Role::Kind::None) {
      add_to(found.try_emplace(name, Case{name}).first->second, kind, file);
    }
  }
  if (found.empty()) {
    throw SourceError(
        fmt::format("{} holds no cases; each is a file NAME.expected, and perhaps NAME.in", place));
  }
  for (auto& [name, test] : found) {
    apply(settings, files, test);
    if (!test.expected && !test.checker && !exercise.solution) {
      throw SourceError(
          fmt::format("{} has no {}.expected, and neither a checker nor a solution for that case",
                      place, name));
    }
    exercise.cases.push_back(std::move(test));
  }
  check_case_names(settings, exercise.cases);
  exercise.dialect = settings.dialect;
  exercise.syntaxes = all_syntaxes();
  return exercise;
}

}  // namespace polysetl::judging
