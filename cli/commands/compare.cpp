#include <fmt/core.h>

#include <algorithm>
#include <cerrno>

#include "cli/commands/command.hpp"
#include "core/source/text.hpp"
#include "services/compare/comparison.hpp"
#include "services/mend/printout.hpp"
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

/// Calls `compare` with a supply of standard input, and with the way to run a job on that.
auto on_standard_input(auto compare) {
  SharedInput input;
  const report::Runner run = sandbox::isolated_runner();
  return compare([&](report::Deadline deadline) { return input.supply(deadline); },
                 [&](const report::Job& job, const report::InputSupply& supply) {
                   report::Recording recording = run(job, supply);
                   // The time that the user took to type must not count against the program.
                   if (input.was_just_typed() && recording.ending == driver::Ending::OutOfTime) {
                     recording = run(job, supply);
                   }
                   return recording;
                 });
}

ExitStatus compare_with_printout(const report::Job& job, const std::string& path, bool is_json) {
  const compat::SourceFile file = compat::read_source_file(path);
  std::string printout = decode_text(file.bytes, job.options.settings.host.encoding()).text;
  compat::unify_line_ends(printout);
  const mend::PrintoutCheck check = on_standard_input([&](const auto& input, const auto& run) {
    return mend::check_printout(job, printout, input, run);
  });
  if (check.recording.status == kBadInput && check.recording.lines.empty() && !is_json) {
    write_error(check.recording.report);
    return kBadInput;
  }
  write_error(join(check.recording.warnings, ""));
  write_output(is_json ? mend::printout_report_as_json(check)
                       : mend::printout_report_as_text(check, file.name));
  return check.recording.status == kBadInput ? kBadInput : check.agrees() ? kSuccess : kFailure;
}

}  // namespace

ExitStatus compare_command(Command& command) {
  driver::RunOptions options{.timeout = comparing::kComparingSeconds};
  std::vector<std::string> files;
  std::string page;
  std::string printout;
  bool is_json = false;
  command.add_operand("FILE", files, "Two or more programs, one file each, or one with --printout");
  command.add_flag("--json", is_json, "Write the result as JSON");
  command.add_option("--html", page, "Also write it as one web page")->type_name("OUT");
  command.add_option("--printout", printout, "Compare one program with this transcribed printout")
      ->type_name("TEXT")
      ->excludes("--html");
  add_source_options(command, options);
  add_running_options(command, options);
  command.footer(fmt::format("Each run may take {} seconds, unless --timeout says otherwise.",
                             comparing::kComparingSeconds));
  options.settings.arguments = command.read();

  if (command.count("--printout") > 0) {
    if (files.size() != 1) {
      throw SourceError("name one program to compare with the printout");
    }
    return compare_with_printout({options, {compat::read_source_file(files[0])}}, printout,
                                 is_json);
  }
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
  const comparing::Comparison comparison =
      on_standard_input([&](const auto& input, const auto& run) {
        return comparing::compare_programs(jobs, input, run);
      });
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
