#include <fmt/core.h>

#include "cli/commands/command.hpp"
#include "core/source/text.hpp"
#include "core/vm/run_error.hpp"
#include "driver/dialects.hpp"
#include "services/grade/case_folder.hpp"
#include "services/grade/grading.hpp"
#include "services/sandbox/isolated_run.hpp"
#include "services/sandbox/system_sandbox.hpp"

namespace polysetl::cli {
namespace {

constexpr std::size_t kMostJobs = 256;

struct GradeRequest {
  grading::Assignment assignment;
  std::string solution;
  bool is_exact = false;
  bool writes_expected = false;
  bool is_json = false;
  // Where to write each report, or "" for nowhere.
  std::string sheet;
  std::string page;
  std::string feedback;
  std::string gradescope;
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

bool lies_in_submission(const std::filesystem::path& path, const grading::Assignment& assignment) {
  return std::ranges::any_of(assignment.submissions, [&](const std::string& submission) {
    return lies_within(path, submission);
  });
}

/// A slip in the name of a report should cost neither a student's work nor a long wait.
void check_report_file(const std::string& name, const grading::Assignment& assignment) {
  std::error_code ignored;
  const std::filesystem::path path = name;
  const bool exists = std::filesystem::exists(path, ignored);
  const bool is_case = lies_within(path, assignment.cases) &&
                       judging::is_exercise_file(
                           std::filesystem::relative(path, assignment.cases, ignored).string());
  if (exists && (is_case || driver::dialect_by_extension(path) != nullptr ||
                 lies_in_submission(path, assignment))) {
    throw SourceError(fmt::format("the report would overwrite {}, a program or a case", name));
  }
  if (!platform::may_write(exists ? path : folder_of(path))) {
    throw SourceError(fmt::format("cannot write {}: {}", name, platform::last_error()));
  }
}

void make_report_folder(const std::string& name, const grading::Assignment& assignment) {
  if (lies_in_submission(name, assignment)) {
    throw SourceError(fmt::format("the reports in {} would lie among the submissions", name));
  }
  std::error_code error;
  std::filesystem::create_directories(name, error);
  if (error || !platform::may_write(name)) {
    throw SourceError(fmt::format("cannot write in {}: {}", name,
                                  error ? error.message() : platform::last_error()));
  }
}

bool wants_one_gradescope_file(const GradeRequest& request) {
  return lower_case(request.gradescope).ends_with(".json");
}

void check_reports(const GradeRequest& request) {
  if (!request.sheet.empty() && request.sheet == request.page) {
    throw SourceError("--csv and --html name the same file");
  }
  const bool is_file = wants_one_gradescope_file(request);
  for (const std::string& name : {request.feedback, is_file ? "" : request.gradescope}) {
    if (!name.empty()) {
      make_report_folder(name, request.assignment);
    }
  }
  for (const std::string& name : {request.sheet, request.page, is_file ? request.gradescope : ""}) {
    if (!name.empty()) {
      check_report_file(name, request.assignment);
    }
  }
}

void warn_teacher(std::string message) {
  show(Diagnostic{Severity::Warning, {}, std::move(message)});
}

/// What the command line says counts before what the settings file does.
judging::Exercise exercise_for(const GradeRequest& request) {
  const driver::RunOptions& given = request.assignment.options;
  for (const std::string& name : grading::stray_settings_in(request.assignment.cases)) {
    warn_teacher(
        fmt::format("{} is not read; the settings go in {}", name, judging::kSettingsFile));
  }
  judging::Exercise exercise =
      grading::read_case_folder(request.assignment.cases, request.solution);
  exercise.dialect = given.dialect.empty() ? exercise.dialect : given.dialect;
  for (judging::Case& test : exercise.cases) {
    judging::CaseSettings& settings = test.settings;
    settings.timeout = given.timeout > 0 ? given.timeout : settings.timeout;
    settings.max_memory = given.max_memory > 0 ? given.max_memory : settings.max_memory;
    settings.max_output = given.max_output > 0 ? given.max_output : settings.max_output;
    settings.matching = request.is_exact ? judging::Matching{.is_exact = true} : settings.matching;
  }
  return exercise;
}

/// `written` is the exercise as its folder had it, so no file that is there is replaced.
void write_expected(const judging::Exercise& written, const grading::Assignment& assignment) {
  for (std::size_t index = 0; index < written.cases.size(); ++index) {
    const judging::Case& test = assignment.exercise.cases[index];
    if (!written.cases[index].expected && test.expected) {
      const std::string name = (assignment.cases / (test.name + ".expected")).string();
      write_file(name, *test.expected);
      write_error(fmt::format("Wrote {}\n", name));
    }
  }
}

/// Writes a file for each submission, whose name in `folder` ends with `ending`.
void write_for_each(const grading::Grades& grades, const std::filesystem::path& folder,
                    const std::string& ending, decltype(grading::feedback_page)& report) {
  const std::vector<std::string> names = grading::file_names_for(grades);
  for (std::size_t index = 0; index < names.size(); ++index) {
    const std::filesystem::path path = folder / (names[index] + ending);
    std::error_code ignored;
    std::filesystem::create_directories(path.parent_path(), ignored);
    write_file(path.string(), report(grades.submissions[index], grades));
  }
}

void write_for_gradescope(const GradeRequest& request, const grading::Grades& grades) {
  if (!wants_one_gradescope_file(request)) {
    write_for_each(grades, request.gradescope, "/results.json", grading::gradescope_results);
  } else if (grades.submissions.size() == 1) {
    write_file(request.gradescope, gradescope_results(grades.submissions.front(), grades));
  } else {
    throw Fault(fmt::format("{} can hold one submission, not {}; give --gradescope a folder",
                            request.gradescope, grades.submissions.size()));
  }
}

ExitStatus write_reports(const GradeRequest& request, const grading::Grades& grades) {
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
  attempt(!request.sheet.empty(), [&] { write_file(request.sheet, grades_as_csv(grades)); });
  attempt(!request.page.empty(), [&] { write_file(request.page, grades_as_html(grades)); });
  attempt(!request.feedback.empty(),
          [&] { write_for_each(grades, request.feedback, ".html", grading::feedback_page); });
  attempt(!request.gradescope.empty(), [&] { write_for_gradescope(request, grades); });
  attempt(request.is_json, [&] { write_grades_as_json(grades, write_output); });
  attempt(!request.is_json, [&] { write_output(grades_as_text(grades, output_width())); });
  return status;
}

ExitStatus grade_and_report(GradeRequest& request) {
  grading::Assignment& assignment = request.assignment;
  if (assignment.submissions.empty() && !request.writes_expected) {
    throw SourceError("SUBMISSION is required");
  }
  if (const std::vector<std::string> missing = sandbox::missing_protections(); !missing.empty()) {
    warn_teacher(
        fmt::format("this kernel does not offer {}, so the sandbox relies on the "
                    "interpreter's own checks for that",
                    join(missing, " or ")));
  }
  assignment.exercise = exercise_for(request);
  if (request.writes_expected && !assignment.exercise.solution) {
    throw SourceError("--write-expected needs a solution, such as solution.stl among the cases");
  }
  check_reports(request);
  const judging::Exercise written =
      request.writes_expected ? assignment.exercise : judging::Exercise();
  const grading::Grades grades = grade(assignment, sandbox::isolated_runners(), show_progress);
  write_expected(written, assignment);
  return assignment.submissions.empty() ? kSuccess : write_reports(request, grades);
}

void add_report_options(Command& command, GradeRequest& request) {
  command.add_flag("--json", request.is_json, "Write the results as JSON");
  command.add_option("--csv", request.sheet, "Also write them for a spreadsheet")->type_name("OUT");
  command.add_option("--html", request.page, "Also write them as one web page")->type_name("OUT");
  command.add_option("--feedback", request.feedback, "Also write a page for each student")
      ->type_name("FOLDER");
  command
      .add_option("--gradescope", request.gradescope,
                  "Also write Gradescope's results.json, or a folder with one for each student")
      ->type_name("OUT");
}

}  // namespace

ExitStatus grade_command(Command& command) {
  GradeRequest request;
  grading::Assignment& assignment = request.assignment;
  assignment.jobs = platform::usable_cores();
  command
      .add_operand("CASES", assignment.cases,
                   "A folder with NAME.expected for each case, and NAME.in if it has input")
      ->required();
  command.add_operand("SUBMISSION", assignment.submissions,
                      "A file, a folder or a zip, or a class's download from Moodle or Canvas");
  command.add_flag("--class", assignment.are_classes,
                   "Take each thing in a SUBMISSION for the work of one student");
  command.add_flag("--exact", request.is_exact, "Compare the bytes of outputs, not their values");
  command
      .add_option("--solution", request.solution,
                  "The program that makes any missing NAME.expected")
      ->type_name("FILE");
  command.add_flag("--write-expected", request.writes_expected,
                   "Save what the solution prints as those files; no SUBMISSION is needed");
  add_report_options(command, request);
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
  const judging::CaseSettings usual;
  command.footer(
      fmt::format("By default each run may take {} seconds and {}, and may print {}.\n"
                  "CASES may also hold drivers, data files, checkers and {}.",
                  usual.timeout, size_in_words(usual.max_memory), size_in_words(usual.max_output),
                  judging::kSettingsFile));
  assignment.options.settings.arguments = command.read();
  return grade_and_report(request);
}

}  // namespace polysetl::cli
