#include <fmt/core.h>

#include <algorithm>
#include <cerrno>

#include "cli/commands/command.hpp"
#include "core/source/text.hpp"
#include "services/compare/comparison.hpp"
#include "services/sandbox/isolated_run.hpp"

namespace polysetl::cli {
namespace {

/// Standard input, which is read only if some program asks for it, and is kept for the other runs.
class SharedInput {
 public:
  std::optional<std::string_view> supply(report::Deadline deadline) {
    constexpr std::size_t kMostBytes = std::size_t{2} << 30;
    if (!has_ended_ && platform::is_terminal(platform::kStandardInput)) {
      write_error("The programs read input. Type all of it, and then Ctrl-D.\n");
      deadline = report::Deadline::max();
      was_typed_ = true;
    }
    while (!has_ended_ && wait_patiently(platform::kStandardInput, platform::Direction::Reading,
                                         sandbox::patience_until(deadline))) {
      errno = 0;
      has_ended_ = !platform::append_some(platform::kStandardInput, bytes_);
      if (has_ended_ && errno != 0) {
        throw Fault("cannot read standard input: " + platform::last_error());
      }
      if (bytes_.size() > kMostBytes) {
        throw Fault(
            fmt::format("a comparison keeps at most {} of input", size_in_words(kMostBytes)));
      }
    }
    return has_ended_ ? std::optional<std::string_view>(bytes_) : std::nullopt;
  }

  /// Whether the user has typed the input since this was last asked.
  bool was_just_typed() { return std::exchange(was_typed_, false); }

 private:
  std::string bytes_;
  bool has_ended_ = false;
  bool was_typed_ = false;
};

comparing::Comparison compare_on_standard_input(const std::vector<report::Job>& jobs) {
  SharedInput input;
  const report::Runner run = sandbox::isolated_runner();
  return comparing::compare_programs(
      jobs, [&](report::Deadline deadline) { return input.supply(deadline); },
      [&](const report::Job& job, const report::InputSupply& supply) {
        report::Recording recording = run(job, supply);
        // The time that the user took to type must not count against the program.
        if (input.was_just_typed() && recording.ending == driver::Ending::OutOfTime) {
          recording = run(job, supply);
        }
        return recording;
      });
}

}  // namespace

ExitStatus compare_command(Command& command) {
  driver::RunOptions options{.timeout = comparing::kComparingSeconds};
  std::vector<std::string> files;
  std::string page;
  bool is_json = false;
  command.add_operand("FILE", files, "Two or more programs, one file each");
  command.add_flag("--json", is_json, "Write the result as JSON");
  command.add_option("--html", page, "Also write it as one web page")->type_name("OUT");
  add_source_options(command, options);
  add_running_options(command, options);
  command.footer(fmt::format("Each run may take {} seconds, unless --timeout says otherwise.",
                             comparing::kComparingSeconds));
  options.settings.arguments = command.read();

  if (files.size() < 2) {
    throw SourceError("name at least two programs to compare");
  }
  std::error_code ignored;
  for (const std::string& file : files) {
    if (std::filesystem::equivalent(file, page, ignored)) {
      throw SourceError(fmt::format("--html would overwrite the program {}", file));
    }
  }
  std::vector<report::Job> jobs;
  jobs.reserve(files.size());
  for (const std::string& file : files) {
    jobs.push_back({options, {compat::read_source_file(file)}});
  }
  const comparing::Comparison comparison = compare_on_standard_input(jobs);
  for (const comparing::ComparedProgram& program : comparison.programs) {
    write_error(join(program.recording.warnings, ""));
  }
  write_output(is_json ? comparing::report_as_json(comparison)
                       : comparing::report_as_text(comparison, output_width()));
  if (!page.empty()) {
    write_file(page, comparing::report_as_html(comparison, options.settings));
  }
  const bool has_bad_source =
      std::ranges::any_of(comparison.programs, [](const comparing::ComparedProgram& program) {
        return program.recording.status == kBadInput;
      });
  return has_bad_source ? kBadInput : comparison.agrees() ? kSuccess : kFailure;
}

}  // namespace polysetl::cli
