#include <memory>

#include "cli/commands/subcommands.hpp"
#include "compat/source_files.hpp"
#include "driver/dialect_choice.hpp"
#include "driver/dialects.hpp"
#include "services/report/json.hpp"
#include "services/sandbox/system_sandbox.hpp"

namespace polysetl::cli {
namespace {

/// Shows each diagnostic as it comes, or gathers them all as JSON.
class CheckReport {
 public:
  explicit CheckReport(bool is_json) : is_json_(is_json) {}

  void add(const Diagnostic& diagnostic) {
    ++(diagnostic.severity == Severity::Error ? errors_ : warnings_);
    if (is_json_) {
      found_.push_back(report::to_json(diagnostic));
    } else {
      show(diagnostic);
    }
  }

  [[nodiscard]] ExitStatus finish() const {
    if (is_json_) {
      write_output(
          report::to_text({{"errors", errors_}, {"warnings", warnings_}, {"diagnostics", found_}}));
    }
    return errors_ > 0 ? kBadInput : kSuccess;
  }

 private:
  bool is_json_;
  report::Json found_ = report::Json::array();
  std::size_t errors_ = 0;
  std::size_t warnings_ = 0;
};

ExitStatus check_files(driver::RunOptions options, const std::vector<std::string>& files,
                       bool is_json) {
  CheckReport report(is_json);
  // The files of the first dialect make one program, and any other is a program by itself.
  std::vector<std::pair<const Dialect*, std::vector<Source>>> programs = {
      {&driver::default_dialect(), {}}};
  sandbox::enter_sandbox(options, files);
  for (const std::string& file : files) {
    try {
      Source source = compat::read_source(file, options.settings.host.encoding());
      Diagnostics warnings;
      const Dialect* dialect = &driver::dialect_of(source, options.dialect, &warnings);
      for (const Diagnostic& warning : warnings.take()) {
        report.add(warning);
      }
      auto& program = dialect == programs[0].first
                          ? programs[0]
                          : programs.emplace_back(dialect, std::vector<Source>());
      program.second.push_back(std::move(source));
    } catch (const SourceError& error) {
      report.add(error.diagnostic());
    }
  }
  options.settings.purpose = Purpose::Check;
  for (auto& [dialect, sources] : programs) {
    options.dialect = dialect->name();
    Input no_input;
    StringOutput no_output;
    driver::Execution execution(options, no_input, no_output);
    for (const Diagnostic& diagnostic : execution.load(std::move(sources))) {
      report.add(diagnostic);
    }
  }
  return report.finish();
}

}  // namespace

Action define_check(CLI::App& command) {
  struct Request {
    driver::RunOptions options;
    std::vector<std::string> files;
    bool is_json = false;
  };
  auto request = std::make_shared<Request>();
  command.add_option("FILE", request->files, "The files to check")->type_name("")->required();
  add_source_options(command, request->options);
  add_sandbox_option(command, request->options);
  command.add_flag("--json", request->is_json, "Write the findings to standard output as JSON");
  return [request](const std::vector<std::string>& /*arguments*/) {
    return check_files(request->options, request->files, request->is_json);
  };
}

}  // namespace polysetl::cli
