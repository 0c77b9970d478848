#include <fmt/core.h>

#include <algorithm>

#include "cli/commands/command.hpp"
#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "dialects/setl2/setl2.hpp"
#include "platform/files.hpp"

namespace polysetl::cli {
namespace {

struct CompileRequest {
  driver::LibraryPath libraries;
  Settings settings{.purpose = Purpose::Check};
  // Each flag toggles, so these count.
  int listing = 0;
  int declarations = 0;
};

void write_listing(const Source& source, std::span<const Diagnostic> diagnostics) {
  std::string listing;
  std::size_t number = 0;
  for (const std::string_view line : lines_of(source.text())) {
    listing += fmt::format("{:6}  {}\n", ++number, line);
  }
  for (const Diagnostic& diagnostic : diagnostics) {
    listing += '\n' + render(diagnostic);
  }
  try {
    write_file(std::filesystem::path(source.name()).replace_extension(".lis"), listing);
  } catch (const Fault& fault) {
    // Every failure of stlc has the status of an error in a source.
    throw SourceError(fault.message);
  }
}

/// Stores the file's units only if it has no errors.
bool compile_file(const CompileRequest& request, const std::string& file) {
  const Source source = compat::read_source(file, request.settings.host.encoding());
  write_output(fmt::format("Compiling file => {}\n\n", file));
  driver::RunOptions options{.dialect = "setl2", .settings = request.settings};
  options.settings.options["declarations"] = request.declarations % 2 != 0 ? "required" : "";
  driver::Libraries libraries(request.libraries);
  options.settings.find_stored_unit = [&](std::string_view name) {
    return libraries.find_sources(name, {compat::StoredUnit::Part::Specification});
  };
  driver::Execution execution(options);
  std::vector<Diagnostic> found = execution.load({source});
  compat::StoredUnits units;
  if (execution.can_run()) {
    Diagnostics diagnostics;
    units = setl2::list_units(source, diagnostics);
    const std::vector<Diagnostic> more = diagnostics.take();
    std::ranges::copy_if(more, std::back_inserter(found),
                         [](const Diagnostic& one) { return one.severity == Severity::Error; });
  }
  show(found);
  if (request.listing % 2 != 0) {
    write_listing(source, found);
  }
  const auto errors = std::ranges::count(found, Severity::Error, &Diagnostic::severity);
  write_output(fmt::format("{:6} errors\n{:6} warnings\n\n", errors, std::ssize(found) - errors));
  if (errors == 0) {
    compat::add_to_library(request.libraries.main, units);
  }
  return errors == 0;
}

void store_data_file(const std::string& library, const std::string& file, const std::string& name) {
  if (name.empty() || std::ranges::any_of(name, [](unsigned char c) { return c <= ' '; })) {
    throw SourceError(fmt::format("'{}' cannot name a unit: a name is one word", name));
  }
  compat::add_to_library(library, {{.name = lower_case(name),
                                    .part = compat::StoredUnit::Part::File,
                                    .file = file,
                                    .first_line = 1,
                                    .encoding = Encoding::SingleByte,
                                    .text = compat::read_bytes(file)}});
}

/// A name may have wildcards, and may leave out `.stl`.
std::vector<std::string> files_named(const std::string& given) {
  const std::string pattern = std::filesystem::path(given).has_extension() ? given : given + ".stl";
  const std::vector<std::string> files = platform::glob(pattern);
  return !files.empty() ? files
                        : std::vector{std::filesystem::is_regular_file(given) ? given : pattern};
}

}  // namespace

ExitStatus stlc_command(Command& command) {
  CompileRequest request;
  std::vector<std::string> names;
  std::vector<std::pair<std::string, std::string>> data_files;
  command.add_operand("FILE_NAMES", names, "The sources; a name without an extension gets .stl");
  command.add_flag("-i", request.declarations,
                   "Require every variable to be declared; a second -i undoes it");
  command.add_flag("-s", request.listing, "Write a listing of each source; a second -s undoes it");
  command.add_option("-u", data_files, "Store a data file, for library_file to read")
      ->type_name("FILE UNIT")
      ->allow_extra_args(false)
      ->take_all();
  add_library_options(command, request.libraries);
  add_encoding_option(command, request.settings);
  const std::string group = "Accepted for old scripts, with no effect";
  command.add_flag("-g,-f,-m,-n")->description("Switches of the original compiler")->group(group);
  command.add_option("-t,-o,-v,-d", "Settings of the original compiler")->group(group)->take_last();
  command.read_up_to(command.words().end());

  if (names.empty() && data_files.empty()) {
    throw SourceError("stlc needs the name of a file to compile");
  }
  for (const auto& [file, unit] : data_files) {
    store_data_file(request.libraries.main, file, unit);
  }
  bool is_clean = true;
  for (const std::string& name : names) {
    for (const std::string& file : files_named(name)) {
      is_clean &= compile_file(request, file);
    }
  }
  return is_clean ? kSuccess : kBadInput;
}

}  // namespace polysetl::cli
