#include "cli/commands/command.hpp"
#include "compat/character_sets.hpp"
#include "driver/dialects.hpp"

namespace polysetl::cli {

CLI::Option* add_dialect_option(CLI::App& command, const std::string& name, Settings& settings,
                                const std::string& description) {
  return command.add_option_function<std::string>(
      "--" + name, [&settings, name](const std::string& value) { settings.options[name] = value; },
      description);
}

void add_notation_option(CLI::App& command, Settings& settings) {
  add_dialect_option(command, "notation", settings,
                     "How a SETLB deck is spelt; by default as its content shows")
      ->transform(one_of({"card", "cdc-ascii", "publication"}));
}

void add_encoding_option(CLI::App& command, Settings& settings) {
  command
      .add_option_function<std::string>(
          "--encoding",
          [&settings](const std::string& name) {
            settings.host.choose_encoding(compat::encoding_named(name));
          },
          "The encoding of sources and data, such as latin-1 or cp437; by default it is guessed")
      ->type_name("NAME");
}

void add_source_options(CLI::App& command, driver::RunOptions& options) {
  command
      .add_option("-d,--dialect", options.dialect,
                  "The dialect; by default that of the extension, or else the content")
      ->transform(one_of(driver::dialect_names()));
  add_notation_option(command, options.settings);
  add_encoding_option(command, options.settings);
  command
      .add_option("-I", options.settings.search_path,
                  "Where to look for used units, after the program's own folder")
      ->type_name("DIR")
      ->allow_extra_args(false)
      ->transform(existing_folder());
}

void add_order_option(CLI::App& command, driver::RunOptions& options) {
  command
      .add_option_function<std::string>(
          "--order",
          [&options](const std::string& name) { options.order = driver::parse_order(name); },
          "The order of sets")
      ->type_name("insertion|sorted|setl2|random[:SEED]");
}

void add_trace_option(CLI::App& command, driver::RunOptions& options) {
  command.add_flag_callback(
      "--trace", [&options] { options.trace = &standard_error(); },
      "Show each statement as it runs, on standard error");
}

void add_native_option(CLI::App& command, driver::RunOptions& options) {
  command.add_flag_callback(
      "--no-native", [&options] { options.compilation = Compilation::Never; },
      "Only interpret, and compile nothing to machine code");
}

void add_running_options(CLI::App& command, driver::RunOptions& options) {
  add_order_option(command, options);
  command
      .add_option_function<std::vector<std::string>>(
          "--map-path",
          [&options](const std::vector<std::string>& mappings) {
            for (const std::string& mapping : mappings) {
              const std::size_t sign = mapping.find('=');
              if (sign == 0 || sign == std::string::npos) {
                throw CLI::ValidationError("--map-path",
                                           "'" + mapping + "' is not of the form OLD=NEW");
              }
              options.settings.host.map_path(mapping.substr(0, sign), mapping.substr(sign + 1));
            }
          },
          "Redirect file names that start with OLD")
      ->type_name("OLD=NEW")
      ->allow_extra_args(false);
  add_native_option(command, options);
  add_sandbox_option(command, options);
  add_limit_options(command, options);
}

void add_sandbox_option(CLI::App& command, driver::RunOptions& options) {
  command.add_flag("--sandbox", options.sandbox,
                   "Allow no commands, call-outs, environment or writing, and let each source read "
                   "only in its own folder");
}

void add_limit_options(CLI::App& command, driver::RunOptions& options) {
  const auto add_size = [&](const char* name, std::size_t& size, const char* description) {
    command.add_option(name, size, description)->type_name("SIZE")->transform(size_in_bytes());
  };
  command
      .add_option("--timeout", options.timeout, "Stop the run after this long, such as 5s or 2m")
      ->type_name("SECONDS")
      ->transform(length_of_time());
  add_size("--max-memory", options.max_memory,
           "Stop the run when its values take more than this, such as 500M or 1.5G");
  add_size("--max-output", options.max_output,
           "Stop the run when it writes more than this, such as 100K");
}

void add_library_options(CLI::App& command, driver::LibraryPath& path) {
  command.add_option("-l", path.main, "The library to use")
      ->envname("SETL2_LIB")
      ->type_name("FILE");
  command.add_option("-p", path.others, "More libraries to search for units")
      ->envname("SETL2_LIBPATH")
      ->type_name("FILES");
}

}  // namespace polysetl::cli
