#include <fmt/core.h>

#include "cli/commands/command.hpp"
#include "core/source/text.hpp"
#include "core/vm/run_error.hpp"
#include "driver/dialects.hpp"
#include "services/grade/grading.hpp"
#include "services/sandbox/isolated_run.hpp"
#include "services/sandbox/system_sandbox.hpp"

namespace polysetl::cli {
namespace {

constexpr double kGradingSeconds = 5;
constexpr std::size_t kGradingMemory = std::size_t{256} << 20;
constexpr std::size_t kGradingOutput = std::size_t{1} << 20;
constexpr std::size_t kMostJobs = 256;

struct GradeRequest {
  grading::Assignment assignment;
  bool is_json = false;
  std::string sheet;
  std::string page;
};

/// A terminal has one line that changes. A log gets a line for each quarter of the work.
void show_progress(std::size_t done, std::size_t all) {
  const std::string line = fmt::format("Graded {} of {}", done, count_of(all, "run"));
  if (platform::is_terminal(platform::kStandardError)) {
    write_error('\r' + (done < all ? line : std::string(line.size(), ' ') + '\r'));
  } else if (done > 0 && done * 4 / all != (done - 1) * 4 / all) {
    write_error(line + '\n');
  }
}

/// A slip in the name of a report should cost neither a student's work nor a long wait.
void check_report_file(const std::string& name, const grading::Assignment& assignment) {
  std::error_code ignored;
  const std::filesystem::path path = name;
  const bool exists = std::filesystem::exists(path, ignored);
  const bool is_case = lies_within(path, assignment.cases) &&
                       (path.extension() == ".in" || path.extension() == ".expected");
  if (exists && (is_case || driver::dialect_by_extension(path) != nullptr ||
                 std::ranges::any_of(assignment.submissions, [&](const std::string& submission) {
                   return lies_within(path, submission);
                 }))) {
    throw SourceError(fmt::format("the report would overwrite {}, a program or a case", name));
  }
  if (!platform::may_write(exists ? path : folder_of(path))) {
    throw SourceError(fmt::format("cannot write {}: {}", name, platform::last_error()));
  }
}

ExitStatus grade_and_report(const GradeRequest& request) {
  if (!request.sheet.empty() && request.sheet == request.page) {
    throw SourceError("--csv and --html name the same file");
  }
  for (const std::string& name : {request.sheet, request.page}) {
    if (!name.empty()) {
      check_report_file(name, request.assignment);
    }
  }
  if (const std::vector<std::string> missing = sandbox::missing_protections(); !missing.empty()) {
    show(Diagnostic{Severity::Warning,
                    {},
                    fmt::format("this kernel does not offer {}, so the sandbox relies on the "
                                "interpreter's own checks for that",
                                join(missing, " or "))});
  }
  const grading::Grades grades =
      grading::grade(request.assignment, sandbox::isolated_runner(), show_progress);

  // One report that cannot be written, even to a closed pipe, must not lose the others.
  ExitStatus status = grades.all_pass() ? kSuccess : kFailure;
  const auto attempt = [&](bool is_wanted, const std::function<void()>& write) {
    try {
      is_wanted ? write() : void();
    } catch (const Fault& fault) {
      show(Diagnostic{Severity::Error, {}, fault.message});
      status = kFailure;
    } catch (const Halt&) {
      return;
    }
  };
  attempt(!request.sheet.empty(),
          [&] { write_file(request.sheet, grading::grades_as_csv(grades)); });
  attempt(!request.page.empty(),
          [&] { write_file(request.page, grading::grades_as_html(grades)); });
  attempt(true, [&] {
    write_output(request.is_json ? grading::grades_as_json(grades)
                                 : grading::grades_as_text(grades, output_width()));
  });
  return status;
}

}  // namespace

ExitStatus grade_command(Command& command) {
  GradeRequest request;
  grading::Assignment& assignment = request.assignment;
  assignment.options.timeout = kGradingSeconds;
  assignment.options.max_memory = kGradingMemory;
  assignment.options.max_output = kGradingOutput;
  assignment.jobs = platform::usable_cores();
  command
      .add_operand("CASES", assignment.cases,
                   "A folder with NAME.expected for each case, and NAME.in if it has input")
      ->required();
  command.add_operand("SUBMISSION", assignment.submissions, "A file or a folder, in any dialect")
      ->required();
  command.add_flag_callback(
      "--exact", [&assignment] { assignment.matching = grading::Matching::ByBytes; },
      "Compare the bytes of outputs, not their values");
  command.add_flag("--json", request.is_json, "Write the results as JSON");
  command.add_option("--csv", request.sheet, "Also write them for a spreadsheet")->type_name("OUT");
  command.add_option("--html", request.page, "Also write them as one web page")->type_name("OUT");
  command.add_option("-j,--jobs", assignment.jobs, "How many runs at once; by default one a core")
      ->type_name("N")
      ->transform(count_up_to(kMostJobs));
  add_source_options(command, assignment.options);
  add_dialect_option(command, "program", assignment.options.settings,
                     "Which program to run, if a submission holds several")
      ->type_name("NAME");
  add_order_option(command, assignment.options);
  add_native_option(command, assignment.options);
  add_limit_options(command, assignment.options);
  command.add_flag("--sandbox")->description("Changes nothing, since every run is in the sandbox");
  command.footer(fmt::format("By default each run may take {} seconds and {}, and may print {}.",
                             kGradingSeconds, size_in_words(kGradingMemory),
                             size_in_words(kGradingOutput)));
  assignment.options.settings.arguments = command.read();
  return grade_and_report(request);
}

}  // namespace polysetl::cli
