#include "support/running.hpp"

#include <fmt/core.h>

#include "compat/source_files.hpp"
#include "support/evaluator/evaluator.hpp"

namespace polysetl::testing {
namespace {

std::string first_error(const std::vector<Diagnostic>& diagnostics) {
  std::string message;
  for (const Diagnostic& diagnostic : diagnostics) {
    // Rendering each is part of what is tested.
    if (!render(diagnostic).empty() && diagnostic.severity == Severity::Error && message.empty()) {
      message = diagnostic.message;
    }
  }
  return message;
}

class DiscardedOutput final : public Output {
 public:
  void write(std::string_view /*text*/) override {}
};

/// The streams of one run, and the execution that uses them.
class Run {
 public:
  Run(cli::RunOptions options, std::string_view input)
      : input_(input), execution_(std::move(options), input_, output_) {
    if (interpreter().trace() != nullptr) {
      interpreter().trace_to(&trace_);
    }
  }

  Interpreter& interpreter() { return execution_.interpreter(); }

  Result result_of(const Source& source) {
    const std::vector<Diagnostic> found = execution_.load({source});
    const std::string error = first_error(execution_.can_run() ? execution_.run().errors : found);
    return {output_.text(), error};
  }

 private:
  Input input_;
  StringOutput output_;
  DiscardedOutput trace_;
  cli::Execution execution_;
};

bool agrees(const Evaluation& expected, const Result& result) {
  return result == expected.result || (expected.has_failed_to_read && !result.error.empty());
}

}  // namespace

Result run(std::string_view code, cli::RunOptions options, std::string_view input) {
  return run(Source("test", std::string(code)), std::move(options), input);
}

Result run(const Source& source, cli::RunOptions options, std::string_view input) {
  return Run(std::move(options), input).result_of(source);
}

Evaluation evaluate(const Source& source, cli::RunOptions options, std::int64_t budget) {
  Evaluator* evaluator = nullptr;
  options.settings.back_end = [&](ir::Module& module) { evaluator->adopt(module); };
  Run run(std::move(options), {});
  evaluator = &run.interpreter().keep<Evaluator>(run.interpreter(), budget);
  Result result = run.result_of(source);
  return {std::move(result), evaluator->has_given_up(), evaluator->has_failed_to_read()};
}

Verdict check_against_evaluator(const Source& source, const cli::RunOptions& options,
                                std::int64_t budget) {
  Verdict verdict{evaluate(source, options, budget), {}};
  if (verdict.expected.has_given_up) {
    return verdict;
  }
  for (const std::string_view way : {"optimised", "plain", "traced"}) {
    cli::RunOptions varied = options;
    varied.settings.optimise = way != "plain";
    varied.trace = way == "traced";
    if (const Result result = run(source, varied); !agrees(verdict.expected, result)) {
      const Result& expected = verdict.expected.result;
      verdict.disagreement = fmt::format(
          "In the order {}, the evaluator gives\n{}{}\nbut the {} run gives\n{}{}\n", options.order,
          expected.output, expected.error, way, result.output, result.error);
      break;
    }
  }
  return verdict;
}

Result compile(std::string_view bytes, std::string dialect) {
  cli::RunOptions options = options_for(std::move(dialect));
  options.settings.purpose = Purpose::Dump;
  // So that a `use` finds no files.
  options.settings.find_stored_unit = [](std::string_view /*name*/) {
    return std::vector<Source>();
  };
  Input no_input;
  StringOutput no_output;
  cli::Execution execution(std::move(options), no_input, no_output);
  try {
    const std::string error = first_error(execution.load({compat::decode_source("test", bytes)}));
    return {execution.can_run() ? execution.program().dump(Stage::Bytecode) : "", error};
  } catch (const SourceError& error) {
    return {"", error.what()};
  }
}

}  // namespace polysetl::testing
