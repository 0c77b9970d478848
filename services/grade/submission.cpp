#include "services/grade/submission.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "core/source/text.hpp"
#include "driver/dialects.hpp"
#include "services/grade/formats.hpp"

namespace polysetl::grading {
namespace {

namespace fs = std::filesystem;
using judging::File;

constexpr std::size_t kLargestProgram = std::size_t{16} << 20;
constexpr std::size_t kLargestUnpacked = std::size_t{64} << 20;
constexpr std::size_t kMostEntries = 5000;
/// How many archives may lie one within another.
constexpr int kDeepestArchive = 3;

bool is_source(const Item& item) {
  return driver::dialect_by_extension(trim(item.name)) != nullptr;
}

bool is_archive(const Item& item) {
  return extension_of(item.name) == ".zip" && !item.leads_out;
}

/// An editor that saves `answer.stl` as text may add `.txt` to that.
std::string without_added_extension(std::string_view name) {
  const fs::path shorter = fs::path(trim(name)).replace_extension();
  const bool was_added =
      extension_of(name) == ".txt" && driver::dialect_by_extension(shorter) != nullptr;
  return was_added ? shorter.string() : std::string(trim(name));
}

bool is_renamed_source(const Item& item) {
  return driver::dialect_by_extension(without_added_extension(item.name)) != nullptr;
}

bool is_notebook(const Item& item) {
  return extension_of(item.name) == ".ipynb";
}

/// Only what is in it can tell a program with no telling name from data or notes.
bool may_be_program(const Item& item) {
  const std::string extension = extension_of(item.name);
  const std::string stem = lower_case(fs::path(item.name).stem().string());
  return (extension.empty() || extension == ".txt") && stem != "readme" && stem != "notes" &&
         stem != "license" && stem != "makefile" && !item.leads_out && item.size > 0 &&
         item.size <= kLargestProgram && item.read().find(';') != std::string::npos;
}

void check_size(const Items& items, std::size_t most, std::string_view what) {
  for (std::size_t room = most; const Item& item : items) {
    if (item.size > room) {
      throw SourceError(fmt::format("{} take more than {}", what, size_in_words(most)));
    }
    room -= item.size;
  }
}

/// This goes by what the archives say of themselves, so it comes before anything is unpacked.
void check_for_unpacking(const Items& items) {
  if (items.size() > kMostEntries) {
    throw SourceError(fmt::format("it has more than {} files", kMostEntries));
  }
  check_size(items, kLargestUnpacked, "its files would");
  for (const Item& item : items) {
    if (!judging::is_plain_name(item.name)) {
      throw Trespass(fmt::format("unpacking '{}', which leads out of the submission", item.name));
    }
  }
}

/// Puts the contents of each archive in its place. One that lies beside sources is only a copy or
/// data, and is left shut. Yields whether any was opened.
bool open_archives(Items& items) {
  int depth = 0;
  for (; depth < kDeepestArchive && std::ranges::any_of(items, is_archive) &&
         std::ranges::none_of(items, is_source);
       ++depth) {
    check_for_unpacking(items);
    Items opened;
    for (const Item& item : items) {
      if (!is_archive(item)) {
        opened.push_back(item);
        continue;
      }
      for (Item& inner : items_in_archive(item, kMostEntries)) {
        inner.name = (fs::path(item.name).parent_path() / inner.name).string();
        opened.push_back(std::move(inner));
      }
      check_for_unpacking(opened);
    }
    items = std::move(opened);
  }
  return depth > 0;
}

/// The files of the likeliest kind that there are any of. They are in the order of their names, but
/// one named `main` comes last, after what it may need.
Items choose_sources(const Items& items) {
  Items chosen = items.size() == 1 ? items : Items();
  for (const auto is_of_kind : {is_source, is_renamed_source, is_notebook, may_be_program}) {
    if (std::ranges::all_of(chosen, [](const Item& item) { return item.size == 0; }) &&
        items.size() > 1) {
      std::ranges::copy_if(items, std::back_inserter(chosen), is_of_kind);
    }
  }
  std::ranges::sort(chosen, {}, [](const Item& item) {
    const fs::path path = without_added_extension(item.name);
    return std::pair(lower_case(path.stem().string()) == "main", path);
  });
  return chosen;
}

[[noreturn]] void refuse_for_lack_of_program(const Items& items) {
  constexpr std::size_t kMostNamed = 4;
  std::vector<std::string> held;
  for (const Item& item : std::span(items).first(std::min(items.size(), kMostNamed))) {
    const bool is_readable = !item.leads_out && item.size <= kLargestProgram;
    const std::string_view format =
        is_readable ? describe_other_format({item.name, item.read()}) : "";
    held.push_back(format.empty() ? item.name : fmt::format("{} ({})", item.name, format));
  }
  throw SourceError(items.empty() ? "it holds no files"
                                  : fmt::format("it holds no program, only {}{}", join(held, ", "),
                                                items.size() > kMostNamed ? " and more" : ""));
}

Submission read_program(const Items& items) {
  const Items chosen = choose_sources(items);
  for (const Item& item : chosen) {
    if (item.leads_out) {
      throw Trespass(fmt::format("reading '{}', which leads out of the submission", item.name));
    }
  }
  check_size(chosen, kLargestProgram, "the sources");
  std::vector<File> files;
  std::string fault;
  for (const Item& item : chosen) {
    File file{without_added_extension(item.name), item.read()};
    if (const std::string_view format = describe_other_format(file); !format.empty()) {
      fault = fmt::format("{} is {}", item.name, format);
    } else {
      files.push_back(std::move(file));
    }
  }
  if (files.empty()) {
    fault.empty() ? refuse_for_lack_of_program(items) : throw SourceError(fault);
  }
  const bool has_notebook = extension_of(files.back().name) == ".ipynb";
  if (has_notebook && files.size() > 1) {
    throw SourceError(
        fmt::format("it holds {} notebooks, and only one can be the answer", files.size()));
  }
  Submission submission =
      has_notebook ? read_notebook(files.back()) : Submission{{std::move(files)}};
  if (!fault.empty()) {
    submission.warnings.push_back(fault + ", and was left out");
  }
  return submission;
}

void check_apart_from_cases(const fs::path& place, const fs::path& cases) {
  const bool is_case_file = lies_within(place, cases) && fs::is_regular_file(place) &&
                            extension_of(fs::canonical(place).string()) == ".expected";
  if (is_case_file || lies_within(cases, place)) {
    throw Trespass(fmt::format("running {}, which holds expected output", place.string()));
  }
}

}  // namespace

Submission open_hand_in(const HandIn& hand_in, const fs::path& cases,
                        judging::ScratchFolder& scratch) {
  const fs::path& place = hand_in.place;
  const bool is_folder = fs::is_directory(place);
  Items items = hand_in.items;
  if (!place.empty()) {
    check_apart_from_cases(place, cases);
    items = is_folder ? items_under(place, place) : Items{item_for_file(place)};
  }
  const bool needs_unpacking = open_archives(items) || place.empty();
  if (needs_unpacking) {
    check_for_unpacking(items);
  }
  const std::string folders = strip_common_folders(items);
  Submission submission = read_program(items);
  if (!needs_unpacking) {
    submission.answer.home = is_folder ? place / folders : place;
    return submission;
  }
  for (const Item& item : items) {
    if (item.leads_out) {
      submission.warnings.push_back(item.name + " is a link, and was left out");
    } else {
      scratch.add({item.name, item.read()});
    }
  }
  submission.answer.home = scratch.path();
  return submission;
}

}  // namespace polysetl::grading
