#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <memory>

#include "cli/commands/subcommands.hpp"
#include "cli/compare/comparison.hpp"

namespace polysetl::cli {
namespace {

constexpr double kUsualTimeLimit = 10;

struct CompareRequest {
  RunOptions options{.dialect = {}, .settings = {}, .timeout = kUsualTimeLimit};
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
  const Comparison comparison = compare_programs(
      read_sources(request.files, request.options.settings.host.encoding()), request.options);
  write_output(request.is_json ? report_as_json(comparison)
                               : report_as_text(comparison, output_width()));
  if (!request.page.empty() &&
      !(std::ofstream(request.page)
        << report_as_html(comparison, request.options.settings) << std::flush)) {
    throw Fault(fmt::format("cannot write {}: {}", request.page, std::strerror(errno)));
  }
  ExitStatus status = comparison.agrees() ? kSuccess : kFailure;
  for (const ComparedProgram& program : comparison.programs) {
    status = std::max(status, program.recording.status);
  }
  return status;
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
                             kUsualTimeLimit));
  return [request](std::vector<std::string> arguments) {
    request->options.settings.arguments = std::move(arguments);
    return compare_files(*request);
  };
}

}  // namespace polysetl::cli
