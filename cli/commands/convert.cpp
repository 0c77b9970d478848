#include <fmt/core.h>

#include <memory>

#include "cli/commands/option_values.hpp"
#include "cli/commands/subcommands.hpp"
#include "dialects/setlb/setlb.hpp"
#include "dialects/setlb/syntax/conversion.hpp"
#include "driver/dialects.hpp"

namespace polysetl::cli {
namespace {

ExitStatus convert_file(const std::string& path, const Settings& settings, cdc::Notation wanted) {
  const Dialect* dialect = driver::dialect_by_extension(path);
  if (dialect != nullptr && dialect != &setlb::dialect()) {
    throw SourceError(fmt::format("only SETLB has notations to convert between, and {} is in {}",
                                  path, dialect->name()));
  }
  const compat::SourceFile file = compat::read_source_file(path);
  const compat::StoredSource deck =
      compat::decode_stored_source(file.name, file.bytes, settings.host.encoding());
  Diagnostics diagnostics;
  const std::optional<std::string> converted = setlb::convert_deck(
      deck, cdc::notation_named(settings.option("notation")), wanted, diagnostics);
  show(diagnostics.take());
  if (!converted) {
    return kBadInput;
  }
  write_output(*converted);
  return kSuccess;
}

}  // namespace

Action define_convert(CLI::App& command) {
  struct Request {
    Settings settings;
    std::string file;
    cdc::Notation wanted = {};
  };
  auto request = std::make_shared<Request>();
  command.add_option("FILE", request->file, "The deck, or - for standard input")
      ->type_name("")
      ->required();
  using enum cdc::Notation;
  add_choice(command, "--to", request->wanted, "The notation to write it in",
             {{"card", Card}, {"cdc-ascii", CdcAscii}, {"publication", Publication}})
      ->required();
  add_notation_option(command, request->settings);
  add_encoding_option(command, request->settings);
  command.footer("The result goes to standard output, in UTF-8.");
  return [request](const std::vector<std::string>& /*arguments*/) {
    return convert_file(request->file, request->settings, request->wanted);
  };
}

}  // namespace polysetl::cli
