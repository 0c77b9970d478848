#include "driver/execution.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <random>

#include "compat/set_order/original_order.hpp"
#include "compat/set_order/random_order.hpp"
#include "compat/set_order/sorted_order.hpp"
#include "compat/source_files.hpp"
#include "core/analysis/analysis.hpp"
#include "core/vm/run_error.hpp"
#include "driver/dialect_choice.hpp"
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
  Source text = compat::read_source(path, settings.host.encoding());
  const Dialect* dialect = dialect_of_file(text);
  if (dialect == &user) {
    return nullptr;
  }
  settings.purpose = Purpose::Export;
  Program& program = dialect->open(interpreter, std::move(settings));
  const Source* source = &interpreter.sources().add(std::move(text));
  program.load({&source, 1}, diagnostics);
  return &program;
}

}  // namespace

std::unique_ptr<SetOrder> make_set_order(std::string_view name) {
  constexpr std::string_view kSeeded = "random:";
  if (name == "insertion") {
    return nullptr;
  }
  if (name == "sorted") {
    return compat::make_sorted_order();
  }
  if (name == "setl2") {
    return std::make_unique<compat::OriginalOrder>();
  }
  if (name == "random") {
    return compat::make_random_order(std::random_device()());
  }
  std::uint64_t seed = 0;
  if (name.starts_with(kSeeded)) {
    const auto [end, error] = std::from_chars(name.begin() + kSeeded.size(), name.end(), seed);
    if (error == std::errc() && end == name.end()) {
      return compat::make_random_order(seed);
    }
  }
  throw SourceError(fmt::format(
      "--order must be insertion, sorted, setl2, random or random:NUMBER, not '{}'", name));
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
  struct Exporter {
    Input no_input;
    StringOutput no_output;
    Interpreter interpreter{no_input, no_output};
  };
  std::shared_ptr<Exporter> exporter;
  settings.load_foreign = [&, plain = settings](const std::filesystem::path& path,
                                                Diagnostics& found) {
    exporter = exporter != nullptr ? exporter : std::make_shared<Exporter>();
    return load_foreign(path, dialect, plain, exporter->interpreter, found);
  };
  const Source* sources = &source;
  analysis::Analysis table = dialect.analyse({&sources, 1}, settings, diagnostics);
  table.keep(exporter);
  return table;
}

ExitStatus leave(ExitStatus status) {
#ifndef POLYSETL_SANITIZE
  std::fflush(nullptr);
  std::_Exit(status);
#endif
  return status;
}

Execution::Execution(RunOptions options, Input& input, Output& output)
    : options_(std::move(options)),
      trace_(STDERR_FILENO, "standard error"),
      limited_output_(output, options_.settings.host),
      interpreter_(input, options_.max_output > 0 ? limited_output_ : output,
                   {.memory = options_.max_memory, .compilation = options_.compilation}) {
  options_.settings.host.begin_run(options_.max_output);
  if (options_.sandbox) {
    confine();
  }
  if (!options_.order.empty()) {
    interpreter_.use_set_order(make_set_order(options_.order));
  }
  interpreter_.trace_to(options_.trace ? &trace_ : nullptr);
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

/// Yields the sources of the program's own dialect. Any others are there to be used by it.
std::vector<const Source*> Execution::open_program(std::vector<Source> sources,
                                                   Diagnostics& diagnostics) {
  std::vector<const Dialect*> dialects;
  dialects.reserve(sources.size());
  for (const Source& source : sources) {
    dialects.push_back(dialect_ != nullptr ? dialect_
                                           : &dialect_of(source, options_.dialect, &diagnostics));
  }
  if (dialect_ == nullptr) {
    dialect_ = sources.empty() ? dialect_named(options_.dialect)
                               : *std::ranges::find_first_of(all_dialects(), dialects);
  }
  Settings& settings = options_.settings;
  std::vector<const Source*> own;
  for (std::size_t index = 0; index < sources.size(); ++index) {
    if (dialects[index] == dialect_) {
      last_source_ = own.emplace_back(&interpreter_.sources().add(std::move(sources[index])));
    } else if (dialect_ == &default_dialect()) {
      settings.search_path.push_back(std::filesystem::path(sources[index].name()).parent_path());
      settings.host.share_code(sources[index].name());
    } else {
      throw SourceError(fmt::format("{} is in {}, which a program in {} cannot use",
                                    sources[index].name(), dialects[index]->name(),
                                    dialect_->name()));
    }
  }
  if (program_ != nullptr) {
    return own;
  }
  if (options_.sandbox && !settings.option("callout").empty()) {
    throw SourceError(
        "the sandbox does not allow call-outs, so --callout cannot go with --sandbox");
  }
  settings.load_foreign = [this](const std::filesystem::path& path, Diagnostics& diagnostics) {
    return load_foreign(path, *dialect_, options_.settings, interpreter_, diagnostics);
  };
  program_ = &dialect_->open(interpreter_, settings);
  return own;
}

std::vector<Diagnostic> Execution::load(std::vector<Source> sources) {
  constexpr std::size_t kBytesPerSourceByte = 40;
  std::size_t source_bytes = 0;
  for (const Source& source : sources) {
    source_bytes += source.text().size();
  }
  expect_heap_growth(kBytesPerSourceByte * source_bytes);
  Diagnostics diagnostics;
  std::vector<const Source*> own;
  try {
    own = open_program(std::move(sources), diagnostics);
    for (const Source* source : own) {
      warn_of_remarks(*source, diagnostics);
    }
    program_->load(own, diagnostics);
  } catch (const SourceError& error) {
    diagnostics.add(error.diagnostic());
  }
  can_run_ = !diagnostics.has_errors();
  std::vector<Diagnostic> found = diagnostics.take();
  const auto first_error = std::ranges::find(found, Severity::Error, &Diagnostic::severity);
  if (first_error != found.end() && first_error->span.source != nullptr &&
      dialect_ == &default_dialect()) {
    if (std::string lookalike = describe_lookalike(*first_error->span.source); !lookalike.empty()) {
      found.push_back({Severity::Error, {}, std::move(lookalike)});
    }
  }
  return found;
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

Outcome Execution::give_up() {
  const Machine& machine = interpreter_.machine();
  Outcome outcome = failure(
      kFailure, {{Severity::Error, machine.current_span(), describe(machine.interruption())}});
  flush(outcome);
  return outcome;
}

Outcome Execution::run() {
  return run([](const Outcome& outcome) { show(outcome.errors); });
}

Outcome Execution::run(const std::function<void(const Outcome&)>& last_words) {
  Machine& machine = interpreter_.machine();
  Outcome outcome;
  try {
    const Watchdog watchdog(machine, options_.timeout,
                            last_words ? [&] { last_words(give_up()); } : std::function<void()>());
    program_->run();
  } catch (const RunError& error) {
    outcome = failure(machine.interruption() == Interruption::User ? kInterrupted : kFailure,
                      {error.diagnostic()});
    if (outcome.ending == Ending::Error && error.code() == Fault::Code::OutOfMemory) {
      outcome.ending = Ending::OutOfMemory;
    }
  } catch (const SourceError& error) {
    outcome = failure(kBadInput, {error.diagnostic()});
  } catch (const Fault& fault) {
    outcome = failure(kFailure, {{Severity::Error, {}, fault.message}});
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
