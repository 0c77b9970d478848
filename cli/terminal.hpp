#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/source/diagnostic.hpp"
#include "core/vm/streams.hpp"
#include "driver/outcome.hpp"

// All that the commands print goes through here, so that no failed write goes unnoticed.
namespace polysetl::cli {

using driver::ExitStatus;
using enum driver::ExitStatus;

/// The columns of the terminal on standard output, or a usual number if there is none.
std::size_t output_width();

/// The streams of a program that runs in this process.
struct StandardStreams {
  /// `input_prompt` is written each time that the program waits for a line.
  explicit StandardStreams(const TextEncoding& encoding, std::string input_prompt = {});

  FileOutput output;
  Input input;
};

/// Standard error as a stream, for a trace.
Output& standard_error();

/// These write to standard error. If that fails there is nowhere to say so, and they go on.
void write_error(std::string_view text);
void show(const Diagnostic& diagnostic);
void show(std::span<const Diagnostic> diagnostics);

/// Writes a command's own text to standard output. Throws a `Fault` or `Halt` if it cannot.
void write_output(std::string_view text);
/// Replaces a file's contents. Throws a `Fault` if it cannot.
void write_file(const std::string& name, std::string_view text);

/// Shows the errors of a run that cannot be stopped, and ends the process.
[[noreturn]] void abandon(const driver::Outcome& outcome);
/// Ends the process without freeing the program's values, which could take as long as making them
/// did. A sanitized build returns instead, so that leaks are found.
ExitStatus leave(ExitStatus status);

}  // namespace polysetl::cli
