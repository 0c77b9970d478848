#include <fmt/core.h>

#include <memory>

#include "cli/commands/subcommands.hpp"
#include "compat/unit_library.hpp"

namespace polysetl::cli {

Action define_stll(CLI::App& command) {
  struct Request {
    std::string library;
    bool creates = false;
  };
  auto request = std::make_shared<Request>();
  command.add_option("LIBRARY_NAME", request->library)->type_name("")->required();
  command.add_flag("-c", request->creates, "Make the library; without this, list its units");
  return [request](const std::vector<std::string>& /*arguments*/) {
    if (request->creates) {
      compat::create_library(request->library);
      return kSuccess;
    }
    for (const compat::StoredUnit& unit : compat::read_library(request->library)) {
      using enum compat::StoredUnit::Part;
      const std::string_view kind = unit.part == Body ? " body" : unit.part == File ? " file" : "";
      write_output(fmt::format("{}{} ({}:{})\n", unit.name, kind, unit.file, unit.first_line));
    }
    return kSuccess;
  };
}

}  // namespace polysetl::cli
