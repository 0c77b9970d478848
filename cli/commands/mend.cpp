#include <fmt/core.h>

#include <algorithm>

#include "cli/commands/command.hpp"
#include "compat/source_files.hpp"
#include "services/mend/reports.hpp"

namespace polysetl::cli {
namespace {

/// Each line of a deck has its own card, so where a change takes lines away, blank ones follow.
std::string with_lines_kept(const mend::Mending& mending, std::string_view original) {
  std::string text;
  std::ptrdiff_t owed = 0;
  const auto add = [&](std::string_view part) {
    for (const char c : part) {
      text.append(c == '\n' ? 1 + std::exchange(owed, 0) : 1, c);
    }
  };
  std::size_t done = 0;
  for (const mend::Change& change : mending.changes) {
    add(original.substr(done, change.begin - done));
    add(change.text);
    owed += std::ranges::count(original.substr(change.begin, change.end - change.begin), '\n') -
            std::ranges::count(change.text, '\n');
    if (text.empty() || text.ends_with('\n')) {
      text.append(std::exchange(owed, 0), '\n');
    }
    done = change.end;
  }
  add(original.substr(done));
  return text.append(owed, '\n');
}

/// The mended text in the form of its file, with the same line ends and sequence fields.
std::string mended_file(const mend::Mending& mending, const compat::StoredSource& stored) {
  const std::string text =
      stored.layout.cards.empty() ? mending.text : with_lines_kept(mending, stored.source.text());
  std::vector<std::size_t> breaks;
  for (std::size_t at = 0; (at = text.find("; ", at)) != std::string::npos;) {
    breaks.push_back(++at);
  }
  return stored.file_with(text, breaks);
}

}  // namespace

ExitStatus mend_command(Command& command) {
  driver::RunOptions options;
  std::string path;
  bool is_json = false;
  command.add_operand("FILE", path, "The program as scanned, or - for standard input")->required();
  add_source_options(command, options);
  command.add_flag("--json", is_json, "Write the text and the log to standard output as JSON");
  command.footer("The mended text goes to standard output, and the log to standard error.");
  command.read();

  const compat::SourceFile file = compat::read_source_file(path);
  const compat::StoredSource stored =
      compat::decode_stored_source(file.name, file.bytes, options.settings.host.encoding());
  const Dialect& dialect = mend::likely_dialect(stored.source, options.dialect);
  const mend::Mending mending = mend::mend(stored.source, dialect, options.settings);
  if (is_json) {
    write_output(report::to_text(mend::log_as_json(mending, stored.source, dialect)));
  } else {
    write_output(mending.changes.empty() ? file.bytes : mended_file(mending, stored));
    write_error(mend::log_as_text(mending, stored.source));
  }
  return mending.problems.empty() ? kSuccess : kBadInput;
}

}  // namespace polysetl::cli
