#include "cli/terminal.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <cstdlib>

#include "core/value/fault.hpp"
#include "platform/files.hpp"
#include "platform/terminal.hpp"

namespace polysetl::cli {
namespace {

bool shows_colour() {
  const char* terminal = std::getenv("TERM");
  return platform::is_terminal(platform::kStandardError) && std::getenv("NO_COLOR") == nullptr &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

}  // namespace

std::size_t output_width() {
  constexpr std::size_t kUsualWidth = 120;
  return platform::terminal_width(platform::kStandardOutput).value_or(kUsualWidth);
}

StandardStreams::StandardStreams(const TextEncoding& encoding, std::string input_prompt)
    : output(platform::kStandardOutput, "standard output"),
      input(platform::kStandardInput, "standard input", Input::Content::Text) {
  input.tie(output, std::move(input_prompt));
  input.choose_encoding(encoding);
}

Output& standard_error() {
  static FileOutput stream(platform::kStandardError, "standard error");
  return stream;
}

void write_error(std::string_view text) {
  platform::write_all(platform::kStandardError, text);
}

void show(const Diagnostic& diagnostic) {
  write_error(render(diagnostic, shows_colour()));
}

void show(std::span<const Diagnostic> diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) {
    show(diagnostic);
  }
}

void write_output(std::string_view text) {
  FileOutput output(platform::kStandardOutput, "standard output");
  output.write(text);
  output.flush();
}

void write_file(const std::string& name, std::string_view text) {
  const platform::Descriptor file = platform::open_file(name, platform::kWriteAnew);
  if (!file.is_open() || !platform::write_all(file.number(), text)) {
    throw Fault(fmt::format("cannot write {}: {}", name, platform::last_error()));
  }
}

void abandon(const driver::Outcome& outcome) {
  show(outcome.errors);
  std::_Exit(outcome.status);
}

ExitStatus leave(ExitStatus status) {
#ifndef POLYSETL_SANITIZE
  // A call-out library may have written through C's streams.
  std::fflush(nullptr);
  std::_Exit(status);
#endif
  return status;
}

}  // namespace polysetl::cli
