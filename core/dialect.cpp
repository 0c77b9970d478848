#include "core/dialect.hpp"

namespace polysetl {

CompileOptions Program::compile_options() const {
  CompileOptions options{.optimise = settings_.optimise, .trace = interpreter_.trace() != nullptr};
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

}  // namespace polysetl
