#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "compat/binary_values.hpp"
#include "core/vm/streams.hpp"

namespace polysetl::setl2 {

enum class FileMode : std::uint8_t { TextIn, TextOut, TextAppend, BinaryIn, BinaryOut, Random };

/// As `open` spells it, in lower case.
std::string_view name_of(FileMode mode);
std::optional<FileMode> file_mode_named(std::string_view name);

/// A file that a program has open.
class File {
 public:
  /// Yields null if the system will not open it.
  static std::unique_ptr<File> open(const std::filesystem::path& path, FileMode mode);

  File(int descriptor, std::string name, FileMode mode);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] FileMode mode() const { return mode_; }
  /// Each is there only in the modes that have it.
  Input& input() { return *input_; }
  Output& output() { return *output_; }

  // These throw a `Fault` if they fail. Offsets count from 0.
  void flush();
  std::string read_at(std::size_t offset, std::size_t count);
  void write_at(std::size_t offset, std::string_view bytes);
  [[nodiscard]] std::size_t size() const;

  /// Of a binary file that is being read.
  compat::Layout layout = compat::kLittleEndian64;

 private:
  [[noreturn]] void fail(std::string_view action) const;

  int descriptor_;
  std::string name_;
  FileMode mode_;
  std::optional<Input> input_;
  std::optional<FileOutput> output_;
};

/// The open files, by the numbers of the atoms that are their handles.
class FileTable {
 public:
  void add(const Value& handle, std::unique_ptr<File> file);
  /// Throws a `Fault` unless `handle` is that of an open file.
  File& find(const Value& handle);
  void close(const Value& handle);
  /// Goes on through every file even if one fails, and then throws the first `Fault`.
  void flush_all();

 private:
  std::map<std::uint64_t, std::unique_ptr<File>> files_;
};

}  // namespace polysetl::setl2
