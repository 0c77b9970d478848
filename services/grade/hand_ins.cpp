#include "services/grade/hand_ins.hpp"

#include <fmt/core.h>
#include <re2/re2.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "core/source/diagnostic.hpp"
#include "driver/dialects.hpp"
#include "services/judge/natural_order.hpp"

namespace polysetl::grading {
namespace {

constexpr std::size_t kMostEntriesOfClass = 50'000;

/// A path in a class's download, taken apart.
struct Label {
  std::string student;
  /// The student's number in Moodle or Canvas, which tells two of one name apart.
  std::string number;
  /// The name that the student gave the file.
  std::string rest;
};

std::optional<Label> label_from_site(const std::string& path) {
  // Such as "Student 7_1234_assignsubmission_file_/a.stl", with or without the slash.
  static const RE2 moodle(R"((?s)([^/]+?)_(\d+)_assignsubmission_[a-z]+_?/?(.*))", RE2::Latin1);
  // Such as "student7_LATE_1234_56789_a.stl", with or without the LATE.
  static const RE2 canvas(R"((?s)([^/]+?)_(?:(?i:late)_)?(\d{3,})_\d{3,}_(.+))", RE2::Latin1);
  Label label;
  const bool is_labelled =
      RE2::FullMatch(path, moodle, &label.student, &label.number, &label.rest) ||
      RE2::FullMatch(path, canvas, &label.student, &label.number, &label.rest);
  return is_labelled ? std::optional(label) : std::nullopt;
}

/// Any other folder is named after its student, and so is a file up to its extensions.
Label label_of(const std::string& path) {
  if (std::optional<Label> label = label_from_site(path)) {
    label->rest = label->rest.empty() ? path : label->rest;
    return std::move(*label);
  }
  const std::size_t slash = path.find('/');
  if (slash == std::string::npos) {
    std::filesystem::path stem = std::filesystem::path(path).stem();
    stem = driver::dialect_by_extension(stem) != nullptr ? stem.stem() : stem;
    return {stem.string(), "", path};
  }
  const std::string folder = path.substr(0, slash);
  return folder.empty() || folder == ".." ? Label{path, "", path}
                                          : Label{folder, "", path.substr(slash + 1)};
}

bool is_from_site(const Items& items) {
  const auto labelled = std::ranges::count_if(
      items, [](const Item& item) { return label_from_site(item.name).has_value(); });
  return 2 * labelled > std::ssize(items);
}

/// One student's project has folders too, but it has neither many archives nor many programs of one
/// name.
bool has_work_of_many(const Items& items) {
  constexpr std::size_t kFewestStudents = 3;
  std::map<std::string, std::set<std::string>> owners;
  for (const Item& item : items) {
    const bool is_archive = extension_of(item.name) == ".zip";
    if (is_archive || driver::dialect_by_extension(item.name) != nullptr) {
      std::set<std::string>& of_name =
          owners[is_archive ? "" : std::filesystem::path(item.name).filename().string()];
      of_name.insert(label_of(item.name).student);
      if (of_name.size() >= kFewestStudents) {
        return true;
      }
    }
  }
  return false;
}

/// A download is often unpacked into a folder, and that may be packed again.
void unwrap(Items& items) {
  while (!items.empty() && !is_from_site(items)) {
    const std::string first = items.front().name;
    const std::string wrapper = first.substr(0, first.find('/') + 1);
    const auto is_wrapped = [&](const Item& item) { return item.name.starts_with(wrapper); };
    if (wrapper.size() <= 1 || wrapper == "../" || !std::ranges::all_of(items, is_wrapped)) {
      return;
    }
    for (Item& item : items) {
      item.name.erase(0, wrapper.size());
    }
  }
}

std::vector<HandIn> split_by_student(Items items) {
  std::map<std::string, std::map<std::string, Items>, judging::NaturalOrder> by_name;
  for (Item& item : items) {
    Label label = label_of(item.name);
    item.name = std::move(label.rest);
    by_name[label.student][label.number].push_back(std::move(item));
  }
  std::vector<HandIn> hand_ins;
  for (auto& [student, by_number] : by_name) {
    for (auto& [number, own] : by_number) {
      const std::string name = by_number.size() == 1 || number.empty()
                                   ? student
                                   : fmt::format("{} ({})", student, number);
      hand_ins.push_back({name, name, {}, std::move(own)});
    }
  }
  return hand_ins;
}

/// Yields none if the place holds one student's work.
std::vector<HandIn> class_at(const std::filesystem::path& place, bool is_class) {
  const bool is_folder = std::filesystem::is_directory(place);
  if (!is_folder && extension_of(place.string()) != ".zip") {
    return {};
  }
  Items items = is_folder ? items_under(place) : items_in_archive(place, kMostEntriesOfClass);
  unwrap(items);
  is_class = is_class || is_from_site(items) || (!is_folder && has_work_of_many(items));
  return is_class ? split_by_student(std::move(items)) : std::vector<HandIn>();
}

}  // namespace

std::vector<HandIn> hand_ins_at(std::string path, bool is_class) {
  while (path.size() > 1 && path.ends_with('/')) {
    path.pop_back();
  }
  std::vector<HandIn> hand_ins;
  try {
    hand_ins = class_at(path, is_class);
  } catch (const std::exception& error) {
    if (is_class) {
      throw SourceError(error.what());
    }
  }
  if (hand_ins.empty() && is_class) {
    throw SourceError(fmt::format("{} is not a folder or a zip archive with work in it", path));
  }
  if (hand_ins.empty()) {
    const std::optional<Label> label =
        label_from_site(std::filesystem::path(path).filename().string());
    hand_ins.push_back({path, label ? label->student : path, path});
  }
  return hand_ins;
}

}  // namespace polysetl::grading
