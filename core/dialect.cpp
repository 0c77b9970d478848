#include "core/dialect.hpp"

namespace polysetl {

CompileOptions Program::compile_options() const {
  return {.optimise = settings_.optimise,
          .has_set_order = interpreter_.set_order() != nullptr,
          .trace = interpreter_.trace() != nullptr};
}

void Program::compile_batch(ir::Module& module) const {
  compile(module, compile_options());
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
