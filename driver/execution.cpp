#include "driver/execution.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <utility>

#include "compat/source_files.hpp"
#include "core/analysis/analysis.hpp"
#include "core/value/heap.hpp"
#include "core/vm/run_error.hpp"
#include "dialects/setl/setl.hpp"
#include "dialects/setl2/setl2.hpp"
#include "driver/dialects.hpp"
#include "driver/watchdog.hpp"

namespace polysetl::driver {
namespace {

/// Loads a file for export into `interpreter`. Yields null unless it is in a dialect other than the
/// user's.
Program* load_foreign(const std::filesystem::path& path, const Dialect& user, Settings settings,
                      Interpreter& interpreter, Diagnostics& diagnostics) {
  if (dialect_by_extension(path) == nullptr) {
    return nullptr;
  }
  const Source* source =
      &interpreter.sources().add(compat::read_source(path, settings.host.encoding()));
  Choice choice = choice_for_file(*source);
  if (choice.dialect == &user) {
    return nullptr;
  }
  settings.purpose = Purpose::Export;
  settings.parses = {std::move(choice.parse)};
  Program& program = choice.dialect->open(interpreter, std::move(settings));
  program.load({&source, 1}, diagnostics);
  return &program;
}

/// Of the dialects that the sources are in, the one that comes first in the list is the program's.
const Dialect& main_dialect(std::span<const Choice> choices, std::string_view name) {
  const auto found = std::ranges::find_first_of(all_dialects(), choices, {}, {}, &Choice::dialect);
  const Dialect* dialect = found != all_dialects().end() ? *found : dialect_named(name);
  return dialect != nullptr ? *dialect : default_dialect();
}

/// The errors of a source in a kindred language would only puzzle, so one more names the language.
void name_lookalike(std::vector<Diagnostic>& found, const Dialect* dialect) {
  const auto error = std::ranges::find(found, Severity::Error, &Diagnostic::severity);
  const bool has_kin = dialect == &setl::dialect() || dialect == &setl2::dialect();
  if (has_kin && error != found.end() && error->span.source != nullptr) {
    if (std::string lookalike = describe_lookalike(*error->span.source); !lookalike.empty()) {
      found.push_back({Severity::Error, {}, std::move(lookalike)});
    }
  }
}

ExitStatus status_of_failed_run(const Machine& machine) {
  return machine.interruption() == Interruption::User ? kInterrupted : kFailure;
}

}  // namespace

Outcome memory_failure(const std::bad_alloc& refusal, const RunOptions& options) {
  return {kFailure,
          {{Severity::Error, {}, out_of_memory_message(refusal, options.max_memory)}},
          Ending::OutOfMemory};
}

std::vector<std::filesystem::path> shared_code_in(const Settings& settings) {
  std::vector<std::filesystem::path> paths = settings.search_path;
  std::error_code ignored;
  for (const std::filesystem::path& folder : settings.search_path) {
    for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
      if (entry.is_symlink(ignored) && entry.is_regular_file(ignored)) {
        paths.push_back(entry.path());
      }
    }
  }
  return paths;
}

std::vector<Source> read_sources(const std::vector<std::string>& files,
                                 const TextEncoding& encoding) {
  std::vector<Source> sources;
  sources.reserve(files.size());
  for (const std::string& file : files) {
    sources.push_back(compat::read_source(file, encoding));
  }
  return sources;
}

analysis::Analysis analyse(const Dialect& dialect, const Source& source, Settings settings,
                           Diagnostics& diagnostics) {
  // Another dialect tells what it exports only as a program, and that needs an interpreter.
  std::shared_ptr<Execution> exporter;
  settings.load_foreign = [&, plain = settings](const std::filesystem::path& path,
                                                Diagnostics& found) {
    exporter = exporter != nullptr ? exporter : std::make_shared<Execution>(RunOptions());
    return load_foreign(path, dialect, plain, exporter->interpreter(), found);
  };
  const Source* sources = &source;
  analysis::Analysis table = dialect.analyse({&sources, 1}, settings, diagnostics);
  table.keep(exporter);
  return table;
}

Execution::Execution(RunOptions options, Input& input, Output& output)
    : options_(std::move(options)),
      limited_output_(output, options_.settings.host),
      interpreter_(input, options_.max_output > 0 ? limited_output_ : output,
                   {.memory = options_.max_memory, .compilation = options_.compilation}) {
  options_.settings.host.begin_run(options_.max_output);
  if (options_.sandbox) {
    confine();
  }
  if (options_.order) {
    interpreter_.use_set_order(make_set_order(*options_.order));
  }
  interpreter_.trace_to(options_.trace);
}

void Execution::confine() {
  Host& host = options_.settings.host;
  if (options_.territory.empty()) {
    host.confine_each_source([this] { return interpreter_.machine().current_span().source; });
  } else {
    host.confine_to(options_.territory);
  }
  for (const std::filesystem::path& path : shared_code_in(options_.settings)) {
    host.share_code(path);
  }
}

std::vector<Diagnostic> Execution::load(std::vector<Source> sources) {
  return attempt_loading([&](Diagnostics& diagnostics) {
    // A choice points into its source, so the sources go to their final places first.
    std::vector<const Source*> kept;
    kept.reserve(sources.size());
    std::size_t bytes = 0;
    for (Source& source : sources) {
      bytes += source.text().size();
      kept.push_back(&interpreter_.sources().add(std::move(source)));
    }
    constexpr std::size_t kBytesPerSourceByte = 40;
    expect_heap_growth(kBytesPerSourceByte * bytes);
    const std::string_view name = dialect_ != nullptr ? dialect_->name() : options_.dialect;
    load_chosen(kept, choose_dialects(kept, name), diagnostics);
  });
}

std::vector<Diagnostic> Execution::load(std::span<const Source* const> sources,
                                        std::span<const Choice> choices) {
  return attempt_loading(
      [&](Diagnostics& diagnostics) { load_chosen(sources, choices, diagnostics); });
}

/// Turns whatever stops `step` into a diagnostic, and notes how the loading ended.
std::vector<Diagnostic> Execution::attempt_loading(const std::function<void(Diagnostics&)>& step) {
  files_.clear();
  loading_ = {};
  Diagnostics diagnostics;
  try {
    step(diagnostics);
  } catch (const SourceError& error) {
    diagnostics.add(error.diagnostic());
  } catch (const std::bad_alloc& refusal) {
    loading_ = memory_failure(refusal, options_);
    return std::exchange(loading_.errors, {});
  }
  if (diagnostics.has_errors()) {
    loading_ = failure(kBadInput, {});
  }
  std::vector<Diagnostic> found = diagnostics.take();
  name_lookalike(found, dialect_);
  return found;
}

void Execution::load_chosen(std::span<const Source* const> sources, std::span<const Choice> choices,
                            Diagnostics& diagnostics) {
  assert(sources.size() == choices.size());
  if (dialect_ == nullptr) {
    dialect_ = &main_dialect(choices, options_.dialect);
  }
  for (std::size_t index = 0; index < sources.size(); ++index) {
    files_.push_back({sources[index]->name(), choices[index].dialect});
    options_.settings.parses.push_back(choices[index].parse);
    for (const Diagnostic& warning : choices[index].warnings) {
      diagnostics.add(warning);
    }
  }
  std::vector<const Source*> own;
  for (std::size_t index = 0; index < sources.size(); ++index) {
    if (choices[index].dialect == dialect_) {
      last_source_ = own.emplace_back(sources[index]);
      warn_of_remarks(*last_source_, diagnostics);
    } else {
      offer_for_use(*sources[index], *choices[index].dialect);
    }
  }
  if (program_ == nullptr) {
    open_program();
  }
  options_.settings.parses.clear();
  program_->load(own, diagnostics);
}

/// A SETL2 program may `use` a file of another dialect, which it then finds on its search path.
void Execution::offer_for_use(const Source& source, const Dialect& dialect) {
  if (dialect_ != &setl2::dialect()) {
    throw SourceError(fmt::format("{} is in {}, which a program in {} cannot use", source.name(),
                                  dialect.name(), dialect_->name()));
  }
  options_.settings.search_path.push_back(std::filesystem::path(source.name()).parent_path());
  options_.settings.host.share_code(source.name());
}

void Execution::open_program() {
  Settings& settings = options_.settings;
  if (options_.sandbox && !settings.option("callout").empty()) {
    throw SourceError(
        "the sandbox does not allow call-outs, so --callout cannot go with --sandbox");
  }
  settings.load_foreign = [this](const std::filesystem::path& path, Diagnostics& diagnostics) {
    return load_foreign(path, *dialect_, options_.settings, interpreter_, diagnostics);
  };
  program_ = &dialect_->open(interpreter_, settings);
}

OutputStyle Execution::output_style() const {
  return last_source_ != nullptr ? dialect_->output_style(*last_source_, options_.settings)
                                 : OutputStyle();
}

Outcome Execution::failure(ExitStatus status, std::vector<Diagnostic> errors) {
  const Host::Conduct& conduct = options_.settings.host.conduct();
  Outcome outcome{status, std::move(errors), Ending::Error};
  if (conduct.has_overrun_output) {
    outcome.ending = Ending::TooMuchOutput;
  } else if (conduct.was_refused) {
    outcome.ending = Ending::Refused;
  } else if (interpreter_.machine().interruption() == Interruption::TimeLimit) {
    outcome.ending = Ending::OutOfTime;
  }
  return outcome;
}

void Execution::flush(Outcome& outcome) {
  const auto attempt = [&](auto write) {
    try {
      write();
    } catch (const Fault& fault) {
      if (outcome.ending == Ending::Finished) {
        outcome = failure(kFailure, {});
      }
      outcome.errors.push_back({Severity::Error, {}, fault.message});
    } catch (const Halt&) {
      // The reader has gone away, so there is no one to tell.
      return;
    }
  };
  attempt([&] { interpreter_.output().flush(); });
  attempt([&] { program_->finish(); });
}

/// If writing out the program's files hangs, the watchdog calls this again, which then does less.
Outcome Execution::give_up() {
  const Machine& machine = interpreter_.machine();
  Outcome outcome = failure(status_of_failed_run(machine), {});
  if (!std::exchange(has_given_up_, true)) {
    outcome.errors = {{Severity::Error, machine.current_span(), describe(machine.interruption())}};
    flush(outcome);
  }
  return outcome;
}

Outcome Execution::run(const LastWords& last_words) {
  if (!can_run()) {
    return loading_;
  }
  Machine& machine = interpreter_.machine();
  Outcome outcome;
  try {
    const Watchdog watchdog(machine, options_.timeout,
                            last_words ? [&] { last_words(give_up()); } : std::function<void()>());
    program_->run();
  } catch (const RunError& error) {
    outcome = failure(status_of_failed_run(machine), {error.diagnostic()});
    if (outcome.ending == Ending::Error && error.code() == Fault::Code::OutOfMemory) {
      outcome.ending = Ending::OutOfMemory;
    }
  } catch (const SourceError& error) {
    outcome = failure(kBadInput, {error.diagnostic()});
  } catch (const Fault& fault) {
    outcome = failure(kFailure, {{Severity::Error, {}, fault.message}});
  } catch (const std::bad_alloc& refusal) {
    outcome = memory_failure(refusal, options_);
  } catch (const Halt& halt) {
    if (halt.status != 0) {
      outcome = {static_cast<ExitStatus>(halt.status), {}, Ending::Error};
    }
  }
  machine.resume();
  flush(outcome);
  return outcome;
}

}  // namespace polysetl::driver
