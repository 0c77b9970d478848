#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "core/dialect.hpp"
#include "driver/terminal.hpp"

// What every command that loads a program has in common: its options, its guards and its run.
namespace polysetl::driver {

/// What the command line says about how to load and run a program.
struct RunOptions {
  /// Empty to go by the files.
  std::string dialect;
  Settings settings;
  /// Empty for the dialect's own.
  std::string order = {};
  bool trace = false;
  bool sandbox = false;
  /// The folder or file that a sandboxed program may read. If empty, each source has its folder.
  std::filesystem::path territory = {};
  /// Each is zero for no limit.
  double timeout = 0;
  std::size_t max_memory = 0;
  std::size_t max_output = 0;
  Compilation compilation = Compilation::WhenHot;
};

/// Null for the order of insertion. Throws a `SourceError` for a name that is no order's.
std::unique_ptr<SetOrder> make_set_order(std::string_view name);

enum class Ending : std::uint8_t {
  Finished,
  Error,
  OutOfTime,
  OutOfMemory,
  TooMuchOutput,
  /// It tried something that the sandbox does not allow.
  Refused,
};

struct Outcome {
  ExitStatus status = kSuccess;
  /// Why it failed, if it did.
  std::vector<Diagnostic> errors = {};
  Ending ending = Ending::Finished;
};

constexpr std::string_view kMemoryRefused = "out of memory: the system refused to give any more";

/// Passes on as much text as the host has room for, and then fails.
class LimitedOutput final : public Output {
 public:
  LimitedOutput(Output& output, const Host& host) : output_(output), host_(host) {}

  void write(std::string_view text) override {
    output_.write(text.substr(0, host_.output_room()));
    host_.count_output(text.size());
  }
  void flush() override { output_.flush(); }

 private:
  Output& output_;
  const Host& host_;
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
  /// The same. If the run cannot be stopped, as inside one vast multiplication, `last_words` is
  /// called and the process ends. If that is null, the run is waited for.
  Outcome run(const std::function<void(const Outcome&)>& last_words);
  /// An outcome whose ending tells whether a guard was the cause of the errors.
  [[nodiscard]] Outcome failure(ExitStatus status, std::vector<Diagnostic> errors);

  Interpreter& interpreter() { return interpreter_; }
  /// These require a `load`.
  Program& program() { return *program_; }
  [[nodiscard]] const Dialect& dialect() const { return *dialect_; }
  [[nodiscard]] OutputStyle output_style() const;

 private:
  std::vector<const Source*> open_program(std::vector<Source> sources, Diagnostics& diagnostics);
  void confine();
  void flush(Outcome& outcome);
  Outcome give_up();

  RunOptions options_;
  FileOutput trace_;
  LimitedOutput limited_output_;
  Interpreter interpreter_;
  const Dialect* dialect_ = nullptr;
  Program* program_ = nullptr;
  /// The last that was loaded in the program's own dialect.
  const Source* last_source_ = nullptr;
  bool can_run_ = false;
};

/// Throws a `SourceError` for the first file that cannot be read.
std::vector<Source> read_sources(const std::vector<std::string>& files,
                                 const TextEncoding& encoding = {});

/// `Dialect::analyse`, for a source that may use files of other dialects, as it may in `check`.
analysis::Analysis analyse(const Dialect& dialect, const Source& source, Settings settings,
                           Diagnostics& diagnostics);

/// Whoever runs the program chose the search path, so any source may load code from its folders,
/// and from the files that their links lead to.
std::vector<std::filesystem::path> shared_code_in(const Settings& settings);

/// Ends the process without freeing the program's values, which could take as long as making them.
ExitStatus leave(ExitStatus status);

}  // namespace polysetl::driver
