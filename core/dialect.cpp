#include "core/dialect.hpp"

#include "core/analysis/analysis.hpp"
#include "core/native/native.hpp"

namespace polysetl {

CompileOptions Program::compile_options() const {
  CompileOptions options{.optimise = settings_.optimise, .trace = interpreter_.trace() != nullptr};
  options.finds_hotspots = settings_.will_run() && native::accelerate(interpreter_);
  if (interpreter_.set_history() != nullptr) {
    for (std::size_t op = 0; op < kOpCount; ++op) {
      options.intercepted[op] = SetHistory::watches(static_cast<Op>(op));
    }
  }
  return options;
}

void Program::compile_batch(ir::Module& module) const {
  if (settings_.back_end) {
    settings_.back_end(module);
  } else {
    compile(module, compile_options());
  }
  module.finish_batch();
}

std::string Program::dump_batch(ir::Module& module, Stage stage) const {
  if (stage == Stage::Ir) {
    return ir::to_text(module);
  }
  compile(module, compile_options());
  return disassemble(module);
}

analysis::Analysis Dialect::analyse(std::span<const Source* const> sources,
                                    const Settings& settings, Diagnostics& diagnostics) const {
  for (const Source* source : sources) {
    warn_of_remarks(*source, diagnostics);
  }
  Settings checking = settings;
  checking.purpose = Purpose::Check;
  analysis::Analysis table;
  try {
    resolve(sources, checking, table, diagnostics);
  } catch (const SourceError& error) {
    diagnostics.add(error.diagnostic());
  }
  return table;
}

void Dialect::resolve(std::span<const Source* const> sources, const Settings& settings,
                      analysis::Analysis& table, Diagnostics& diagnostics) const {
  struct Checker {
    Input no_input;
    StringOutput no_output;
    Interpreter interpreter{no_input, no_output};
  };
  const auto checker = std::make_shared<Checker>();
  table.keep(checker);
  open(checker->interpreter, settings).load(sources, diagnostics);
}

}  // namespace polysetl
