#include "cli/commands/commands.hpp"

int main(int argc, char** argv) {
  return polysetl::cli::run_command_line({argv, argv + argc});
}
