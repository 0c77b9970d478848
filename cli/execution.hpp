#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cli/terminal.hpp"
#include "core/dialect.hpp"

namespace polysetl::cli {

/// What the command line says about how to load and run a program.
struct RunOptions {
  /// Empty to go by the files.
  std::string dialect;
  Settings settings;
  std::string order = "insertion";
  bool trace = false;
  bool sandbox = false;
  /// Zero for no limit.
  double timeout = 0;
  std::size_t max_memory = 0;
};

/// Null for the order of insertion. Throws a `SourceError` for a name that is no order's.
std::unique_ptr<SetOrder> make_set_order(std::string_view name);

struct Outcome {
  ExitStatus status = kSuccess;
  /// Why it failed, if it did.
  std::vector<Diagnostic> errors = {};
  /// It stopped itself, or its reader went away.
  bool has_halted = false;
};

/// One program in one interpreter, from its sources to its last flush.
class Execution {
 public:
  Execution(RunOptions options, Input& input, Output& output);

  /// Yields what is wrong with the sources, warnings included. The first call settles the dialect.
  std::vector<Diagnostic> load(std::vector<Source> sources);
  [[nodiscard]] bool can_run() const { return can_run_; }
  /// Runs what was last loaded, within the limits, and flushes all that it wrote.
  Outcome run();

  Interpreter& interpreter() { return interpreter_; }
  /// Both require a `load`.
  Program& program() { return *program_; }
  [[nodiscard]] const Dialect& dialect() const { return *dialect_; }

 private:
  std::vector<const Source*> open_program(std::vector<Source> sources);
  Program* load_foreign(const std::filesystem::path& path, Diagnostics& diagnostics);
  void flush(Outcome& outcome);
  void give_up();

  RunOptions options_;
  FileOutput trace_;
  Interpreter interpreter_;
  const Dialect* dialect_ = nullptr;
  Program* program_ = nullptr;
  bool can_run_ = false;
};

/// Throws a `SourceError` for the first file that cannot be read.
std::vector<Source> read_sources(const std::vector<std::string>& files,
                                 const TextEncoding& encoding = {});

/// Ends the process without freeing the program's values, which could take as long as making them.
ExitStatus leave(ExitStatus status);

}  // namespace polysetl::cli
