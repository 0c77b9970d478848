#include "dialects/setl/program.hpp"

#include "dialects/common/lower/programs.hpp"

namespace polysetl::setl {

SetlProgram::SetlProgram(Interpreter& interpreter, Settings given)
    : Program(interpreter, std::move(given)),
      library_(interpreter, settings()),
      front_end_(settings(), table_, &library_) {}

void SetlProgram::load(std::span<const Source* const> sources, Diagnostics& diagnostics) {
  front_end_.load(sources, diagnostics);
  if (const Node* program = front_end_.program()) {
    library_.name_program(program->span.source->name());
  }
}

std::string SetlProgram::dump(Stage stage) {
  return stage == Stage::Tree ? common::list_trees(front_end_.units())
                              : dump_batch(front_end_.translation().module, stage);
}

void SetlProgram::run() {
  compile_batch(front_end_.translation().module);
  try {
    interpreter().call(front_end_.main()->code);
  } catch (const RunError& error) {
    throw front_end_.translation().resolver.warnings().annotated(error);
  }
}

std::vector<std::string> SetlProgram::exported_names() {
  std::vector<std::string> names;
  const Node* program = front_end_.program();
  for (const Node* item : program != nullptr ? program->children : Nodes()) {
    // An operator is exported as a procedure, unless its name starts with a dot.
    if (item->kind == Kind::Procedure && !item->text.starts_with('.')) {
      names.push_back(item->text);
    }
  }
  return names;
}

Value SetlProgram::exported_value(std::string_view name) {
  return front_end_.translation().latest_procedure(std::string(name)).value;
}

}  // namespace polysetl::setl
