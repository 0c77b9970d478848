#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/source/diagnostic.hpp"

namespace polysetl::cli {

/// A program may also stop with a status of its own.
enum ExitStatus : int {
  kSuccess = 0,
  /// A run-time error, or a difference between programs.
  kFailure = 1,
  /// An error in a source or the command line.
  kBadInput = 2,
  kInterrupted = 130,
};

/// Ends a command because the user pressed Ctrl-C.
class Interrupted : public std::exception {};

/// The columns of the terminal on standard output, or a usual number if there is none.
std::size_t output_width();

/// Only on a terminal, and never with NO_COLOR.
bool uses_colour(int descriptor);

/// Other people's text as UTF-8, with a visible sign for each character that would command a
/// terminal or reorder what is around it. Tabs stay, and so do line feeds if `keeps_lines`.
std::string printable(std::string_view bytes, bool keeps_lines = false);

/// Both write to standard error.
void show(const Diagnostic& diagnostic);
void show(std::span<const Diagnostic> diagnostics);

/// Writes a command's own text to standard output. Throws a `Fault` or `Halt` if it cannot.
void write_output(std::string_view text);
/// Replaces a file's contents. Throws a `Fault` if it cannot.
void write_file(const std::string& name, std::string_view text);

}  // namespace polysetl::cli
