#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/source/diagnostic.hpp"
#include "driver/exit_status.hpp"

namespace polysetl::driver {

/// The columns of the terminal on standard output, or a usual number if there is none.
std::size_t output_width();

/// Only on a terminal, and never with NO_COLOR.
bool uses_colour(int descriptor);

/// Both write to standard error.
void show(const Diagnostic& diagnostic);
void show(std::span<const Diagnostic> diagnostics);

/// Writes a command's own text to standard output. Throws a `Fault` or `Halt` if it cannot.
void write_output(std::string_view text);
/// Replaces a file's contents. Throws a `Fault` if it cannot.
void write_file(const std::string& name, std::string_view text);

}  // namespace polysetl::driver
