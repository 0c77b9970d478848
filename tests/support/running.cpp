#include "support/running.hpp"

#include <fmt/core.h>

#include "compat/source_files.hpp"
#include "support/evaluator/evaluator.hpp"
#include "support/instruction_compiler.hpp"

namespace polysetl::testing {
namespace {

/// Each doubles the evaluations that one disagreement costs.
constexpr std::size_t kMostChoices = 10;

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
  Run(driver::RunOptions options, std::string_view input)
      : input_(input), execution_(std::move(options), input_, output_) {
    if (interpreter().compilation() == Compilation::BeforeEachInstruction) {
      compile_each_instruction_first(interpreter().machine());
    }
  }

  Interpreter& interpreter() { return execution_.interpreter(); }

  [[nodiscard]] bool has_run_out_of_memory() const { return has_run_out_of_memory_; }

  Result result_of(const Source& source) {
    const std::vector<Diagnostic> found = execution_.load({source});
    const driver::Outcome outcome =
        execution_.can_run() ? execution_.run() : driver::Outcome{.errors = found};
    const std::vector<Diagnostic>& errors = outcome.errors;
    has_run_out_of_memory_ = outcome.ending == driver::Ending::OutOfMemory;
    Result result{output_.text(), first_error(errors)};
    for (const Diagnostic& error : errors) {
      result.report += render(error);
    }
    return result;
  }

 private:
  Input input_;
  StringOutput output_;
  driver::Execution execution_;
  bool has_run_out_of_memory_ = false;
};

/// A way of running a program.
struct Way {
  std::string_view name;
  bool optimises;
  bool traces;
  Compilation compilation;

  [[nodiscard]] Result result_of(const Source& source, driver::RunOptions options) const {
    options.settings.optimise = optimises;
    DiscardedOutput trace;
    options.trace = traces ? &trace : nullptr;
    options.compilation = compilation;
    return run(source, std::move(options));
  }
};

constexpr Way kOptimised = {"optimised", true, false, Compilation::Never};
constexpr std::array kOtherWays = {
    Way{"plain", false, false, Compilation::AtOnce},
    Way{"traced", true, true, Compilation::Never},
    Way{"recorded", true, false, Compilation::AtOnce},
    Way{"native", true, false, Compilation::BeforeEachInstruction},
};

bool agrees(const Evaluation& expected, const Result& result) {
  return result == expected.result || (expected.has_failed_to_read && !result.error.empty());
}

}  // namespace

Result run(std::string_view code, driver::RunOptions options, std::string_view input) {
  return run(Source("test", std::string(code)), std::move(options), input);
}

Result run(const Source& source, driver::RunOptions options, std::string_view input) {
  return Run(std::move(options), input).result_of(source);
}

Evaluation evaluate(const Source& source, driver::RunOptions options, std::int64_t budget,
                    std::uint32_t choices) {
  Evaluator* evaluator = nullptr;
  options.settings.back_end = [&](ir::Module& module) { evaluator->adopt(module); };
  Run run(std::move(options), {});
  evaluator = &run.interpreter().keep<Evaluator>(run.interpreter(), budget, choices);
  Result result = run.result_of(source);
  // The evaluator copies every value and recurses in C++, so it needs far more than the machine.
  const bool has_given_up = evaluator->has_given_up() || run.has_run_out_of_memory();
  return {std::move(result), has_given_up, evaluator->has_failed_to_read(),
          evaluator->choice_count()};
}

Verdict check_against_evaluator(const Source& source, const driver::RunOptions& options,
                                std::int64_t budget) {
  Verdict verdict{evaluate(source, options, budget), {}};
  if (verdict.expected.has_given_up) {
    return verdict;
  }
  const Result optimised = kOptimised.result_of(source, options);
  // The choices that the compiler has made must hold for every way of running.
  std::size_t choice_count = verdict.expected.choice_count;
  for (std::uint32_t choices = 1;
       verdict.expected.result != optimised && choices < 1U << std::min(choice_count, kMostChoices);
       ++choices) {
    Evaluation other = evaluate(source, options, budget, choices);
    choice_count = std::max(choice_count, other.choice_count);
    if (agrees(other, optimised)) {
      verdict.expected = std::move(other);
      break;
    }
  }
  const auto check = [&](const Way& way, const Result& result) {
    const Result& expected = verdict.expected.result;
    if (!agrees(verdict.expected, result)) {
      verdict.disagreement =
          fmt::format("In the order {}, the evaluator gives\n{}{}\nbut the {} run gives\n{}{}\n",
                      options.order ? name_of(*options.order) : "of the dialect", expected.output,
                      expected.error, way.name, result.output, result.error);
    } else if (way.optimises && !way.traces && result.report != optimised.report) {
      verdict.disagreement = fmt::format("The interpreter reports\n{}but the {} run reports\n{}",
                                         optimised.report, way.name, result.report);
    }
  };
  check(kOptimised, optimised);
  for (const Way& way : kOtherWays) {
    if (verdict.disagreement.empty()) {
      check(way, way.result_of(source, options));
    }
  }
  return verdict;
}

Result compile(std::string_view bytes, std::string dialect) {
  driver::RunOptions options = options_for(std::move(dialect));
  options.settings.purpose = Purpose::Dump;
  // So that a `use` finds no files.
  options.settings.find_stored_unit = [](std::string_view /*name*/) {
    return std::vector<Source>();
  };
  Input no_input;
  StringOutput no_output;
  driver::Execution execution(std::move(options), no_input, no_output);
  try {
    const std::string error = first_error(execution.load({compat::decode_source("test", bytes)}));
    return {execution.can_run() ? execution.program().dump(Stage::Bytecode) : "", error};
  } catch (const SourceError& error) {
    return {"", error.what()};
  }
}

}  // namespace polysetl::testing
