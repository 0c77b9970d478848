#include "dialects/setlb/lower/globals.hpp"

#include "core/value/set.hpp"

namespace polysetl::setlb {

Globals::Globals(Interpreter& interpreter, Purpose purpose)
    : interpreter(interpreter),
      purpose(purpose),
      semantics(interpreter),
      module(semantics, {.is_open = purpose == Purpose::Interact || purpose == Purpose::Export}),
      natives(semantics) {}

ir::Variable& Globals::variable(const std::string& name) {
  ir::Variable*& known = variables[name];
  if (known == nullptr) {
    const bool is_alias_table = name == "ALIAS1" || name == "ALIAS2";
    known = &module.add_static(name, is_alias_table ? nullptr : owner);
    known->value = is_alias_table ? Set::make() : Value();
  }
  return *known;
}

void Globals::prepare_aliases() {
  if (vardef == nullptr) {
    vardef = &module.add_static("VARDEF");
    vardef->value = Value::boolean(false);
    semantics.aliases().follow(vardef->value, variable("ALIAS1").value, variable("ALIAS2").value);
  }
}

}  // namespace polysetl::setlb
