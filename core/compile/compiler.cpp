#include "core/compile/compiler.hpp"

#include "core/compile/function_compiler.hpp"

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
    Function& code = function->code;
    if (options.optimise && !options.trace && can_keep_receiver(*function, effects)) {
      function->parameters[0].mode = Mode::In;
    }
    code.parameter_count = function->parameters.size();
    code.takes_environment = storage.environment_owner(*function) != nullptr;
    for (const ir::Parameter& parameter : function->parameters) {
      code.modes.push_back(parameter.mode);
      code.kept_count = parameter.mode == Mode::In ? code.kept_count : code.modes.size();
    }
  }
  for (ir::Function* function : functions) {
    compiler::FunctionCompiler(*function, {module.rules(), options, storage, effects}).compile();
  }
}

}  // namespace polysetl
