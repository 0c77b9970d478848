#include "cli/execution.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <random>

#include "cli/dialects.hpp"
#include "cli/watchdog.hpp"
#include "compat/set_order/original_order.hpp"
#include "compat/source_files.hpp"
#include "core/vm/run_error.hpp"

namespace polysetl::cli {

std::unique_ptr<SetOrder> make_set_order(std::string_view name) {
  constexpr std::string_view kSeeded = "random:";
  if (name == "insertion") {
    return nullptr;
  }
  if (name == "setl2") {
    return std::make_unique<compat::OriginalOrder>();
  }
  if (name == "random") {
    return make_random_order(std::random_device()());
  }
  std::uint64_t seed = 0;
  if (name.starts_with(kSeeded)) {
    const auto [end, error] = std::from_chars(name.begin() + kSeeded.size(), name.end(), seed);
    if (error == std::errc() && end == name.end()) {
      return make_random_order(seed);
    }
  }
  throw SourceError(
      fmt::format("--order must be insertion, setl2, random or random:NUMBER, not '{}'", name));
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
      interpreter_(input, output, {.memory = options_.max_memory}) {
  interpreter_.use_set_order(make_set_order(options_.order));
  interpreter_.trace_to(options_.trace ? &trace_ : nullptr);
}

/// Yields the sources of the program's own dialect. Any others are there to be used by it.
std::vector<const Source*> Execution::open_program(std::vector<Source> sources) {
  std::vector<const Dialect*> dialects;
  dialects.reserve(sources.size());
  for (const Source& source : sources) {
    dialects.push_back(dialect_ != nullptr ? dialect_ : &dialect_of(source, options_.dialect));
  }
  if (dialect_ == nullptr) {
    dialect_ = sources.empty() ? dialect_named(options_.dialect)
                               : *std::ranges::find_first_of(all_dialects(), dialects);
  }
  Settings& settings = options_.settings;
  std::vector<const Source*> own;
  for (std::size_t index = 0; index < sources.size(); ++index) {
    if (dialects[index] == dialect_) {
      own.push_back(&interpreter_.sources().add(std::move(sources[index])));
    } else if (dialect_ == all_dialects().front()) {
      settings.search_path.push_back(std::filesystem::path(sources[index].name()).parent_path());
    } else {
      throw SourceError(fmt::format("{} is in {}, which a program in {} cannot use",
                                    sources[index].name(), dialects[index]->name(),
                                    dialect_->name()));
    }
  }
  if (program_ != nullptr) {
    return own;
  }
  if (options_.sandbox) {
    if (!settings.option("callout").empty()) {
      throw SourceError(
          "the sandbox does not allow call-outs, so --callout cannot go with --sandbox");
    }
    settings.host.confine_to(own.empty() ? "."
                                         : std::filesystem::path(own[0]->name()).parent_path());
  }
  settings.load_foreign = [this](const std::filesystem::path& path, Diagnostics& diagnostics) {
    return load_foreign(path, diagnostics);
  };
  program_ = &dialect_->open(interpreter_, settings);
  return own;
}

Program* Execution::load_foreign(const std::filesystem::path& path, Diagnostics& diagnostics) {
  const Dialect* dialect = dialect_by_extension(path);
  if (dialect == nullptr || dialect == dialect_) {
    return nullptr;
  }
  Settings settings = options_.settings;
  settings.purpose = Purpose::Export;
  Program& program = dialect->open(interpreter_, std::move(settings));
  const Source* source =
      &interpreter_.sources().add(compat::read_source(path, options_.settings.host.encoding()));
  program.load({&source, 1}, diagnostics);
  return &program;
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
    own = open_program(std::move(sources));
    program_->load(own, diagnostics);
  } catch (const SourceError& error) {
    diagnostics.add(error.diagnostic());
  }
  can_run_ = !diagnostics.has_errors();
  std::vector<Diagnostic> found = diagnostics.take();
  const auto first_error = std::ranges::find(found, Severity::Error, &Diagnostic::severity);
  if (first_error != found.end() && first_error->span.source != nullptr &&
      dialect_ == all_dialects().front()) {
    if (std::string lookalike = describe_lookalike(*first_error->span.source); !lookalike.empty()) {
      found.push_back({Severity::Error, {}, std::move(lookalike)});
    }
  }
  return found;
}

void Execution::flush(Outcome& outcome) {
  const auto attempt = [&](auto write) {
    try {
      write();
    } catch (const Fault& fault) {
      outcome.status = outcome.status == kSuccess ? kFailure : outcome.status;
      outcome.errors.push_back({Severity::Error, {}, fault.message});
    } catch (const Halt&) {
      outcome.has_halted = true;
    }
  };
  attempt([&] { interpreter_.output().flush(); });
  attempt([&] { program_->finish(); });
}

void Execution::give_up() {
  const Machine& machine = interpreter_.machine();
  Outcome outcome;
  outcome.errors.push_back(
      {Severity::Error, machine.current_span(), describe(machine.interruption())});
  flush(outcome);
  show(outcome.errors);
}

Outcome Execution::run() {
  Machine& machine = interpreter_.machine();
  Outcome outcome;
  try {
    const Watchdog watchdog(machine, options_.timeout, [this] { give_up(); });
    program_->run();
  } catch (const RunError& error) {
    outcome = {machine.interruption() == Interruption::User ? kInterrupted : kFailure,
               {error.diagnostic()}};
  } catch (const SourceError& error) {
    outcome = {kBadInput, {error.diagnostic()}};
  } catch (const Fault& fault) {
    outcome = {kFailure, {{Severity::Error, {}, fault.message}}};
  } catch (const Halt&) {
    outcome.has_halted = true;
  }
  machine.resume();
  flush(outcome);
  return outcome;
}

}  // namespace polysetl::cli
