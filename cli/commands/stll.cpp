#include <fmt/core.h>

#include "cli/commands/command.hpp"
#include "compat/unit_library.hpp"

namespace polysetl::cli {

ExitStatus stll_command(Command& command) {
  std::string library;
  bool creates = false;
  command.add_operand("LIBRARY_NAME", library, "")->required();
  command.add_flag("-c", creates, "Make the library; without this, list its units");
  command.read_up_to(command.words().end());

  if (creates) {
    compat::create_library(library);
    return kSuccess;
  }
  for (const compat::StoredUnit& unit : compat::read_library(library)) {
    using enum compat::StoredUnit::Part;
    const std::string_view kind = unit.part == Body ? " body" : unit.part == File ? " file" : "";
    write_output(fmt::format("{}{} ({}:{})\n", unit.name, kind, unit.file, unit.first_line));
  }
  return kSuccess;
}

}  // namespace polysetl::cli
