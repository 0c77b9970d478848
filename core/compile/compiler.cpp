#include "core/compile/compiler.hpp"

#include "core/compile/function_compiler.hpp"

namespace polysetl {

void compile(ir::Module& module, CompileOptions options) {
  const std::vector<ir::Function*> functions = module.batch();
  const compiler::Storage storage(module, functions);
  compiler::Effects effects(module, functions);
  // A call needs to know how its callee takes arguments, whichever is compiled first.
  for (ir::Function* function : functions) {
    Function& code = function->code;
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
