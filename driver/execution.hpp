#pragma once

#include <filesystem>
#include <functional>
#include <new>
#include <span>
#include <string>
#include <vector>

#include "driver/dialect_choice.hpp"
#include "driver/options.hpp"
#include "driver/outcome.hpp"

// Loading and running as separate steps, for a caller that acts between them or needs the program
// afterwards. driver/driver.hpp does both in one call.
namespace polysetl::driver {

/// One program in one interpreter, from its sources to its last flush. The diagnostics that it
/// yields point into its sources, so they must not outlast it.
class Execution {
 public:
  /// Receives the outcome of a run that was interrupted but cannot be stopped, and should end the
  /// process. It is called from a signal handler, where even allocating may hang. If the attempt
  /// takes over a second, it is called once more, with a status and no errors.
  using LastWords = std::function<void(const Outcome&)>;

  Execution(RunOptions options, Input& input, Output& output);
  /// The program finds its input empty, and nobody sees its output.
  explicit Execution(RunOptions options) : Execution(std::move(options), no_input_, no_output_) {}

  /// Yields what is wrong with the sources, warnings included. The first call chooses the dialect,
  /// and later calls add entries in that dialect.
  std::vector<Diagnostic> load(std::vector<Source> sources);
  /// The same for sources whose dialects have been chosen. They must outlive the execution.
  std::vector<Diagnostic> load(std::span<const Source* const> sources,
                               std::span<const Choice> choices);
  /// The sources of the last `load`, unless their dialects could not be told.
  [[nodiscard]] const std::vector<TakenFile>& files() const { return files_; }
  /// How the last `load` ended. Its errors are those that `load` yielded, and are not repeated.
  [[nodiscard]] const Outcome& loading() const { return loading_; }
  [[nodiscard]] bool can_run() const { return loading_.status == kSuccess; }

  /// Runs what was last loaded, within the limits, and flushes all that it wrote. Without
  /// `last_words`, a run that cannot be stopped is waited for. If the loading failed, this
  /// yields its outcome.
  Outcome run(const LastWords& last_words = nullptr);

  Interpreter& interpreter() { return interpreter_; }
  /// It is known once a `load` has found any `files`, or has succeeded.
  [[nodiscard]] const Dialect& dialect() const { return *dialect_; }
  /// These require a `load` that has succeeded.
  Program& program() { return *program_; }
  [[nodiscard]] OutputStyle output_style() const;

 private:
  /// Passes on as much text as the host has room for, and then fails.
  class LimitedOutput final : public Output {
   public:
    LimitedOutput(Output& output, const Host& host) : output_(output), host_(host) {}

    void write(std::string_view text) override {
      output_.write(text.substr(0, host_.output_room()));
      host_.count_output(text.size());
    }
    void echo(const Value& value, const std::string& text) override {
      if (text.size() >= host_.output_room()) {
        return Output::echo(value, text);
      }
      output_.echo(value, text);
      host_.count_output(text.size() + 1);
    }
    void flush() override { output_.flush(); }

   private:
    Output& output_;
    const Host& host_;
  };

  void confine();
  std::vector<Diagnostic> attempt_loading(const std::function<void(Diagnostics&)>& step);
  void load_chosen(std::span<const Source* const> sources, std::span<const Choice> choices,
                   Diagnostics& diagnostics);
  void offer_for_use(const Source& source, const Dialect& dialect);
  void open_program();
  /// An outcome whose ending tells whether a limit or the sandbox was the cause of the errors.
  [[nodiscard]] Outcome failure(ExitStatus status, std::vector<Diagnostic> errors);
  void flush(Outcome& outcome);
  Outcome give_up();

  RunOptions options_;
  Input no_input_;
  StringOutput no_output_;
  LimitedOutput limited_output_;
  Interpreter interpreter_;
  const Dialect* dialect_ = nullptr;
  Program* program_ = nullptr;
  /// The last that was loaded in the program's own dialect.
  const Source* last_source_ = nullptr;
  std::vector<TakenFile> files_;
  Outcome loading_{kBadInput};
  bool has_given_up_ = false;
};

/// The outcome of work that ended because memory was refused, by the limit or by the system.
Outcome memory_failure(const std::bad_alloc& refusal, const RunOptions& options);

/// Throws a `SourceError` for the first file that cannot be read.
std::vector<Source> read_sources(const std::vector<std::string>& files,
                                 const TextEncoding& encoding = {});

/// `Dialect::analyse`, for a source that may use files of other dialects, as it may in `check`.
analysis::Analysis analyse(const Dialect& dialect, const Source& source, Settings settings,
                           Diagnostics& diagnostics);

/// The paths from which any sandboxed source may load code: the folders of the search path, and
/// the files that their links lead to. These are safe because whoever runs the program chose them.
std::vector<std::filesystem::path> shared_code_in(const Settings& settings);

}  // namespace polysetl::driver
