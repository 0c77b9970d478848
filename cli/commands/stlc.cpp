#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "cli/archive/libraries.hpp"
#include "cli/commands/subcommands.hpp"
#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "dialects/setl2/setl2.hpp"
#include "platform/files.hpp"

namespace polysetl::cli {
namespace {

struct Compilation {
  Libraries libraries;
  Settings settings{.purpose = Purpose::Check};
  std::vector<std::string> files;
  /// Each is a file, and the name to store it under.
  std::vector<std::pair<std::string, std::string>> data_files;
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
bool compile_file(Compilation& compilation, const std::string& file) {
  const Source source = compat::read_source(file, compilation.settings.host.encoding());
  write_output(fmt::format("Compiling file => {}\n\n", file));
  driver::RunOptions options{.dialect = "setl2", .settings = compilation.settings};
  options.settings.options["declarations"] = compilation.declarations % 2 != 0 ? "required" : "";
  options.settings.find_stored_unit = [&](std::string_view name) {
    return compilation.libraries.find(name, {compat::StoredUnit::Part::Specification});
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
  if (compilation.listing % 2 != 0) {
    write_listing(source, found);
  }
  const auto errors = std::ranges::count(found, Severity::Error, &Diagnostic::severity);
  write_output(fmt::format("{:6} errors\n{:6} warnings\n\n", errors, std::ssize(found) - errors));
  if (errors == 0) {
    compat::add_to_library(compilation.libraries.main(), units);
    compilation.libraries.forget();
  }
  return errors == 0;
}

void store_data_file(const Libraries& libraries, const std::string& file, const std::string& name) {
  if (name.empty() || std::ranges::any_of(name, [](unsigned char c) { return c <= ' '; })) {
    throw SourceError(fmt::format("'{}' cannot name a unit: a name is one word", name));
  }
  compat::add_to_library(libraries.main(), {{.name = lower_case(name),
                                             .part = compat::StoredUnit::Part::File,
                                             .file = file,
                                             .first_line = 1,
                                             .encoding = Encoding::SingleByte,
                                             .text = compat::read_bytes(file)}});
}

ExitStatus compile_files(Compilation& compilation) {
  if (compilation.files.empty() && compilation.data_files.empty()) {
    throw SourceError("stlc needs the name of a file to compile");
  }
  for (const auto& [file, name] : compilation.data_files) {
    store_data_file(compilation.libraries, file, name);
  }
  bool is_clean = true;
  for (const std::string& given : compilation.files) {
    const std::string pattern =
        std::filesystem::path(given).has_extension() ? given : given + ".stl";
    std::vector<std::string> files = platform::glob(pattern);
    if (files.empty()) {
      files = {std::filesystem::is_regular_file(given) ? given : pattern};
    }
    for (const std::string& file : files) {
      is_clean &= compile_file(compilation, file);
    }
  }
  return is_clean ? kSuccess : kBadInput;
}

}  // namespace

Action define_stlc(CLI::App& command) {
  auto compilation = std::make_shared<Compilation>();
  command
      .add_option("FILE_NAMES", compilation->files,
                  "The sources; a name without an extension gets .stl")
      ->type_name("");
  command.add_flag("-i", compilation->declarations,
                   "Require every variable to be declared; a second -i undoes it");
  command.add_flag("-s", compilation->listing,
                   "Write a listing of each source; a second -s undoes it");
  command.add_option("-u", compilation->data_files, "Store a data file, for library_file to read")
      ->type_name("FILE UNIT")
      ->allow_extra_args(false)
      ->take_all();
  compilation->libraries.add_options(command);
  add_encoding_option(command, compilation->settings);
  const std::string group = "Accepted for old scripts, with no effect";
  command.add_flag("-g,-f,-m,-n")->description("Switches of the original compiler")->group(group);
  command.add_option("-t,-o,-v,-d", "Settings of the original compiler")->group(group)->take_last();
  return [compilation](const std::vector<std::string>& /*arguments*/) {
    return compile_files(*compilation);
  };
}

}  // namespace polysetl::cli
