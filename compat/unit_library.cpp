#include "compat/unit_library.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <charconv>
#include <cstdio>
#include <functional>

#include "compat/source_files.hpp"
#include "core/source/diagnostic.hpp"
#include "core/source/utf8.hpp"
#include "core/vm/streams.hpp"
#include "platform/files.hpp"

namespace polysetl::compat {
namespace {

constexpr std::string_view kLibraryMark = "POLYSETL UNIT LIBRARY ";
constexpr std::uint32_t kLibraryVersion = 1;
constexpr std::array<std::string_view, 4> kPartNames = {"program", "specification", "body", "file"};
constexpr std::array<std::string_view, 2> kEncodingNames = {"unicode", "single-byte"};

class LibraryDecoder {
 public:
  LibraryDecoder(std::string_view bytes, std::string_view name)
      : size_(bytes.size()), rest_(bytes), name_(name) {}

  StoredUnits decode() {
    if (!rest_.starts_with(kLibraryMark)) {
      throw SourceError(
          fmt::format("{0} is not a Polysetl library. If the original SETL2 made it, recompile: "
                      "'stll -c {0}', and then 'stlc' on the sources",
                      name_));
    }
    rest_.remove_prefix(kLibraryMark.size());
    if (const std::size_t version = take_number('\n'); version != kLibraryVersion) {
      throw SourceError(
          fmt::format("{} has library format {}, and this Polysetl reads only format {}", name_,
                      version, kLibraryVersion));
    }
    StoredUnits units;
    while (rest_ != "end\n") {
      units.push_back(take_unit());
    }
    return units;
  }

 private:
  void require(bool is_sound) const {
    if (!is_sound) {
      throw SourceError(
          fmt::format("the library {} is damaged or cut short at byte {}; recompile it", name_,
                      size_ - rest_.size()));
    }
  }

  std::string_view take(std::size_t count, char end) {
    require(count < rest_.size() && rest_[count] == end);
    const std::string_view text = rest_.substr(0, count);
    rest_.remove_prefix(count + 1);
    return text;
  }

  std::size_t take_number(char end) {
    const std::string_view digits = take(rest_.find(end), end);
    std::size_t number = 0;
    const auto [stop, error] =
        std::from_chars(digits.data(), digits.data() + digits.size(), number);
    require(error == std::errc() && stop == digits.data() + digits.size() &&
            number <= kLargestSource);
    return number;
  }

  std::size_t take_choice(std::span<const std::string_view> names) {
    const auto found = std::ranges::find(names, take(rest_.find(' '), ' '));
    require(found != names.end());
    return found - names.begin();
  }

  StoredUnit take_unit() {
    StoredUnit unit;
    unit.part = static_cast<StoredUnit::Part>(take_choice(kPartNames));
    unit.name = take(rest_.find(' '), ' ');
    unit.encoding = static_cast<Encoding>(take_choice(kEncodingNames));
    unit.first_line = take_number(' ');
    const std::size_t file_size = take_number(' ');
    const std::size_t text_size = take_number('\n');
    unit.file = take(file_size, '\n');
    unit.text = take(text_size, '\n');
    require(unit.first_line > 0 &&
            (unit.part == StoredUnit::Part::File || utf8::is_valid(unit.text)));
    return unit;
  }

  std::size_t size_;
  std::string_view rest_;
  std::string_view name_;
};

/// Replaces a library by what `make_units` yields. It holds the lock on the library's folder all
/// the while. A lock on the file itself would not do, since that gets replaced.
void rewrite_library(const std::filesystem::path& name,
                     const std::function<StoredUnits()>& make_units) {
  const auto refusal = [&](std::string_view reason) {
    return SourceError(fmt::format("cannot write the library {}: {}", name.string(), reason));
  };
  const std::filesystem::path path = weakly_canonical(absolute(name));
  const platform::Descriptor folder = platform::lock_folder(path.parent_path());
  if (!folder.is_open()) {
    throw refusal(platform::last_error());
  }
  const std::string bytes = encode_library(make_units());
  if (bytes.size() > kLargestSource) {
    throw refusal(
        fmt::format("it would pass {} MB, and so be too large to read", kLargestSource >> 20));
  }
  std::error_code ignored;
  const std::filesystem::file_status old = status(path, ignored);
  if (exists(old) && !(is_regular_file(old) && platform::may_write(path))) {
    throw refusal(is_regular_file(old) ? platform::last_error() : "it is not a plain file");
  }
  const std::string draft = path.string() + ".new";
  const platform::Descriptor file = platform::open_file(draft, platform::kWriteAnew);
  if (!file.is_open()) {
    throw refusal(platform::last_error());
  }
  try {
    std::error_code error;
    if (exists(old)) {
      std::filesystem::permissions(draft, old.permissions(), error);
    }
    // A write that fails is a `Fault`, as it is for any other output.
    FileOutput output(file.number(), name.string());
    output.write(bytes);
    output.flush();
    if (error || !platform::synchronise(file.number()) ||
        std::rename(draft.c_str(), path.c_str()) != 0) {
      throw refusal(platform::last_error());
    }
  } catch (const std::exception&) {
    platform::remove_file(draft);
    throw;
  }
  platform::synchronise(folder.number());
}

}  // namespace

Source StoredUnit::to_source() const {
  return {file, std::string(first_line - 1, '\n') + text, encoding};
}

bool StoredUnit::replaces(const StoredUnit& old) const {
  if (name != old.name || (part == Part::File) != (old.part == Part::File)) {
    return false;
  }
  // A name is either a program's, or that of a specification and its body.
  return part == old.part || part == Part::Program || old.part == Part::Program;
}

std::string encode_library(const StoredUnits& units) {
  std::string bytes = fmt::format("{}{}\n", kLibraryMark, kLibraryVersion);
  for (const StoredUnit& unit : units) {
    assert(unit.first_line > 0 && "the library could not be read back");
    bytes += fmt::format("{} {} {} {} {} {}\n{}\n{}\n",
                         kPartNames.at(static_cast<std::size_t>(unit.part)), unit.name,
                         kEncodingNames.at(static_cast<std::size_t>(unit.encoding)),
                         unit.first_line, unit.file.size(), unit.text.size(), unit.file, unit.text);
  }
  return bytes + "end\n";
}

StoredUnits decode_library(std::string_view bytes, std::string_view name) {
  return LibraryDecoder(bytes, name).decode();
}

StoredUnits read_library(const std::filesystem::path& path) {
  if (!std::filesystem::exists(path)) {
    throw SourceError(
        fmt::format("there is no library {0}; 'stll -c {0}' makes one", path.string()));
  }
  return decode_library(read_bytes(path), path.string());
}

void create_library(const std::filesystem::path& path) {
  rewrite_library(path, [] { return StoredUnits(); });
}

void add_to_library(const std::filesystem::path& path, const StoredUnits& units) {
  rewrite_library(path, [&] {
    StoredUnits all = read_library(path);
    for (const StoredUnit& unit : units) {
      std::erase_if(all, [&](const StoredUnit& old) { return unit.replaces(old); });
      all.push_back(unit);
    }
    return all;
  });
}

}  // namespace polysetl::compat
