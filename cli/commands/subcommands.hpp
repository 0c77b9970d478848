#pragma once

#include <CLI/CLI.hpp>
#include <functional>
#include <string>
#include <vector>

#include "cli/commands/option_values.hpp"
#include "cli/terminal.hpp"
#include "driver/execution.hpp"

namespace polysetl::cli {

/// What a command does once its options are parsed. It is given the words that are not for
/// Polysetl, such as those after `--`.
using Action = std::function<ExitStatus(std::vector<std::string> arguments)>;

// Each declares its options on `command`, and has a source file of its own.
Action define_run(CLI::App& command);
Action define_check(CLI::App& command);
Action define_dump(CLI::App& command);
Action define_repl(CLI::App& command);
Action define_compare(CLI::App& command);
Action define_grade(CLI::App& command);
Action define_help(CLI::App& command);
Action define_explain(CLI::App& command);
Action define_convert(CLI::App& command);
Action define_srtl(CLI::App& command);
Action define_lsp(CLI::App& command);
Action define_stll(CLI::App& command);
Action define_stlc(CLI::App& command);
Action define_stlx(CLI::App& command);

// Groups of options that several commands have.
void add_source_options(CLI::App& command, driver::RunOptions& options);
void add_notation_option(CLI::App& command, Settings& settings);
void add_encoding_option(CLI::App& command, Settings& settings);
void add_order_option(CLI::App& command, driver::RunOptions& options);
void add_trace_option(CLI::App& command, driver::RunOptions& options);
void add_native_option(CLI::App& command, driver::RunOptions& options);
void add_running_options(CLI::App& command, driver::RunOptions& options);
void add_sandbox_option(CLI::App& command, driver::RunOptions& options);
void add_limit_options(CLI::App& command, driver::RunOptions& options);
/// Stores the option's value among the settings, for the dialect that knows it.
CLI::Option* add_dialect_option(CLI::App& command, const std::string& name, Settings& settings,
                                const std::string& description);

}  // namespace polysetl::cli
