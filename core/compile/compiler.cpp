#include "core/compile/compiler.hpp"

#include "core/compile/function_compiler.hpp"
#include "core/ir/marks.hpp"

namespace polysetl {
namespace {

/// No code calls an overloading by name, so one that never changes its receiver need not hand it
/// back. Then the machine can call it like any function.
bool can_keep_receiver(const ir::Function& function, const compiler::Effects& effects) {
  return !function.overloads.empty() && !effects.may_change_receiver(function);
}

}  // namespace

void compile(ir::Module& module, CompileOptions options) {
  const std::vector<ir::Function*> functions = module.batch();
  const compiler::Storage storage(module, functions);
  compiler::Effects effects(module, functions);
  // A call needs to know how its callee takes arguments, whichever is compiled first.
  for (ir::Function* function : functions) {
    if (options.optimise && !options.trace && can_keep_receiver(*function, effects)) {
      function->parameters[0].mode = Mode::In;
    }
    function->fill_in_signature();
    function->code.takes_environment = storage.environment_owner(*function) != nullptr;
  }
  for (ir::Function* function : functions) {
    function->body = ir::with_distinct_marks(module, *function->body);
    compiler::FunctionCompiler(*function, module.rules(), options, storage, effects)
        .compile_function();
  }
}

}  // namespace polysetl
