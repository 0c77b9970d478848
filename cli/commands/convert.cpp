#include <fmt/core.h>

#include "cli/commands/command.hpp"
#include "dialects/setlb/setlb.hpp"
#include "dialects/setlb/syntax/conversion.hpp"
#include "driver/dialects.hpp"

namespace polysetl::cli {

ExitStatus convert_command(Command& command) {
  using enum cdc::Notation;
  Settings settings;
  std::string path;
  cdc::Notation wanted = {};
  command.add_operand("FILE", path, "The deck, or - for standard input")->required();
  add_choice(command, "--to", wanted, "The notation to write it in",
             {{"card", Card}, {"cdc-ascii", CdcAscii}, {"publication", Publication}})
      ->required();
  add_notation_option(command, settings);
  add_encoding_option(command, settings);
  command.footer("The result goes to standard output, in UTF-8.");
  command.read();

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

}  // namespace polysetl::cli
