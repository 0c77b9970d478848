#pragma once

#include "compat/binary_values.hpp"
#include "dialects/common/runtime/files.hpp"

// SETL2's view of files: each is open in one of six modes, and its handle is an atom.
namespace polysetl::setl2 {

enum class FileMode : std::uint8_t { TextIn, TextOut, TextAppend, BinaryIn, BinaryOut, Random };

/// As `open` spells it, in lower case.
std::string_view name_of(FileMode mode);
std::optional<FileMode> file_mode_named(std::string_view name);

struct OpenFile {
  /// Its `file` is null if the system will not open it.
  static OpenFile named(const Host& host, std::string_view name, FileMode mode);

  std::unique_ptr<common::File> file;
  FileMode mode;
  /// Of a binary file that is being read.
  compat::Layout layout = compat::kLittleEndian64;
};

/// The open files, by the numbers of the atoms that are their handles.
class FileTable {
 public:
  void add(const Value& handle, OpenFile file) { files_[handle.as_atom()] = std::move(file); }
  /// Throws a `Fault` unless `handle` is that of an open file.
  const OpenFile& find(const Value& handle);
  void close(const Value& handle);
  void flush_all() { common::flush_all(files_); }

 private:
  common::FileTable<OpenFile> files_;
};

}  // namespace polysetl::setl2
