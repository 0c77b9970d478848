#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "cli/commands/subcommands.hpp"
#include "services/compare/comparison.hpp"

namespace polysetl::cli {
namespace {

struct CompareRequest {
  driver::RunOptions options{
      .dialect = {}, .settings = {}, .timeout = comparing::kComparingSeconds};
  std::vector<std::string> files;
  std::string page;
  bool is_json = false;
};

ExitStatus compare_files(const CompareRequest& request) {
  if (request.files.size() < 2) {
    throw SourceError("name at least two programs to compare");
  }
  std::error_code ignored;
  for (const std::string& file : request.files) {
    if (std::filesystem::equivalent(file, request.page, ignored)) {
      throw SourceError(fmt::format("--html would overwrite the program {}", file));
    }
  }
  std::vector<sandbox::Job> jobs;
  jobs.reserve(request.files.size());
  for (const std::string& file : request.files) {
    jobs.push_back({request.options, {compat::read_source_file(file)}});
  }
  const comparing::Comparison comparison =
      comparing::compare_programs(jobs, comparing::shared_standard_input());
  write_output(request.is_json ? comparing::report_as_json(comparison)
                               : comparing::report_as_text(comparison, output_width()));
  if (!request.page.empty()) {
    write_file(request.page, comparing::report_as_html(comparison, request.options.settings));
  }
  const bool has_bad_source =
      std::ranges::any_of(comparison.programs, [](const comparing::ComparedProgram& program) {
        return program.recording.status == kBadInput;
      });
  return has_bad_source ? kBadInput : comparison.agrees() ? kSuccess : kFailure;
}

}  // namespace

Action define_compare(CLI::App& command) {
  auto request = std::make_shared<CompareRequest>();
  command.add_option("FILE", request->files, "Two or more programs, one file each")->type_name("");
  command.add_flag("--json", request->is_json, "Write the result as JSON");
  command.add_option("--html", request->page, "Also write it as one web page")->type_name("OUT");
  add_source_options(command, request->options);
  add_running_options(command, request->options);
  command.footer(fmt::format("Each run may take {} seconds, unless --timeout says otherwise.",
                             comparing::kComparingSeconds));
  return [request](std::vector<std::string> arguments) {
    request->options.settings.arguments = std::move(arguments);
    return compare_files(*request);
  };
}

}  // namespace polysetl::cli
