#include <fmt/core.h>

#include <algorithm>

#include "cli/commands/command.hpp"
#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "driver/driver.hpp"
#include "driver/printable.hpp"
#include "platform/files.hpp"
#include "services/report/json.hpp"
#include "services/sandbox/system_sandbox.hpp"

namespace polysetl::cli {
namespace {

/// A file that cannot be read is one more error, and the others are still checked.
driver::Report check_files(const std::vector<std::string>& files,
                           const driver::RunOptions& options) {
  std::vector<Source> sources;
  std::vector<Diagnostic> unread;
  for (const std::string& file : files) {
    try {
      sources.push_back(compat::read_source(file, options.settings.host.encoding()));
    } catch (const SourceError& error) {
      unread.push_back(error.diagnostic());
    }
  }
  driver::Report checked = driver::check(sources, options);
  checked.diagnostics.insert(checked.diagnostics.begin(), unread.begin(), unread.end());
  checked.status = unread.empty() ? checked.status : kBadInput;
  return checked;
}

std::string findings_as_json(const driver::Report& checked) {
  const auto errors =
      std::ranges::count(checked.diagnostics, Severity::Error, &Diagnostic::severity);
  report::Json json = {{"errors", errors},
                       {"warnings", std::ssize(checked.diagnostics) - errors},
                       {"diagnostics", report::Json::array()},
                       {"files", report::Json::array()}};
  for (const Diagnostic& diagnostic : checked.diagnostics) {
    json["diagnostics"].push_back(report::to_json(diagnostic));
  }
  for (const auto& [name, dialect] : checked.files) {
    json["files"].push_back({{"file", name}, {"dialect", dialect->name()}});
  }
  return report::to_text(json);
}

/// A person is told the dialect of every file. A script may expect silence from a sound file, so it
/// is told only where neither `-d` nor the extension names the dialect.
std::string list_dialects(const driver::Report& checked, const driver::RunOptions& options) {
  const bool is_for_person = platform::is_terminal(platform::kStandardOutput);
  std::string listing;
  for (const auto& [name, dialect] : checked.files) {
    if (is_for_person ||
        (options.dialect.empty() && dialect != driver::dialect_by_extension(name))) {
      listing +=
          fmt::format("{}: checked as {}\n", driver::printable(name), upper_case(dialect->name()));
    }
  }
  return listing;
}

}  // namespace

ExitStatus check_command(Command& command) {
  driver::RunOptions options;
  std::vector<std::string> files;
  bool is_json = false;
  command.add_operand("FILE", files, "The files to check")->required();
  add_source_options(command, options);
  add_sandbox_option(command, options);
  command.add_flag("--json", is_json, "Write the findings to standard output as JSON");
  command.read();

  sandbox::enter_sandbox(options, files);
  const driver::Report checked = check_files(files, options);
  if (is_json) {
    write_output(findings_as_json(checked));
  } else {
    show(checked.diagnostics);
    write_output(list_dialects(checked, options));
  }
  return checked.status;
}

}  // namespace polysetl::cli
