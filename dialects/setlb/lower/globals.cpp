#include "dialects/setlb/lower/globals.hpp"

#include "core/value/set.hpp"
#include "dialects/setlb/resolve/resolution.hpp"

namespace polysetl::setlb {

Globals::Globals(Interpreter& interpreter, Purpose purpose)
    : interpreter(interpreter),
      semantics(interpreter),
      module(semantics, {.is_open = purpose == Purpose::Interact || purpose == Purpose::Export}),
      natives(semantics) {}

ir::Variable& Globals::variable(const std::string& name) {
  ir::Variable*& known = variables[name];
  if (known == nullptr) {
    known = &module.add_static(name, is_alias_table(name) ? nullptr : owner);
    known->value = is_alias_table(name) ? Set::make() : Value();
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
