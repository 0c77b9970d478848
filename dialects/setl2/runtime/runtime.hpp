#pragma once

#include <optional>

#include "compat/binary_values.hpp"
#include "compat/callout.hpp"
#include "core/dialect.hpp"
#include "core/value/random.hpp"
#include "dialects/common/runtime/files.hpp"
#include "dialects/common/runtime/patterns.hpp"

namespace polysetl::setl2 {

enum class FileMode : std::uint8_t { TextIn, TextOut, TextAppend, BinaryIn, BinaryOut, Random };

struct OpenFile {
  std::unique_ptr<common::File> file;
  FileMode mode;
  /// How the values are laid out, in a binary file that is being read.
  compat::Layout layout = compat::kLittleEndian64;
};

/// What the built-in procedures of one program share.
struct Runtime {
  Runtime(Interpreter& interpreter, const Settings& settings,
          compat::BinaryValues::ClassFinder find_class)
      : interpreter(interpreter), settings(settings), binary(interpreter, std::move(find_class)) {}

  Interpreter& interpreter;
  const Settings& settings;
  /// A file's number is that of the atom which is its handle.
  common::FileTable<OpenFile> files;
  /// What `eof()` yields.
  bool met_end_of_file = false;
  compat::BinaryValues binary;
  std::optional<compat::CalloutLibrary> callout;

  // The state of the bundled packages.
  RandomNumbers random;
  common::PatternCache patterns;
  std::uint64_t flat_string_count = 0;
};

}  // namespace polysetl::setl2
