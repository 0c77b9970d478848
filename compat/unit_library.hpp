#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "core/source/source.hpp"

// The library files of `stll`, `stlc` and `stlx`. docs/archives.md gives the format. They hold
// source text, so no change to the compiler makes one stale.
namespace polysetl::compat {

struct StoredUnit {
  /// A `File` is data for a program to read, and its text is any bytes.
  enum class Part : std::uint8_t { Program, Specification, Body, File };

  std::string name;
  Part part;
  /// Where it was compiled from, for messages.
  std::string file;
  std::uint32_t first_line;
  Encoding encoding;
  std::string text;

  /// The text, at the line that it had in its file.
  [[nodiscard]] Source to_source() const;
  /// Whether a library can hold only one of the two.
  [[nodiscard]] bool replaces(const StoredUnit& old) const;
  bool operator==(const StoredUnit&) const = default;
};

using StoredUnits = std::vector<StoredUnit>;

// All of these throw a `SourceError` for a library that is damaged or cannot be reached.

std::string encode_library(const StoredUnits& units);
StoredUnits decode_library(std::string_view bytes, std::string_view name);
StoredUnits read_library(const std::filesystem::path& path);

/// Both replace the file in one step, and wait for any other process that is changing it.
void create_library(const std::filesystem::path& path);
void add_to_library(const std::filesystem::path& path, const StoredUnits& units);

}  // namespace polysetl::compat
