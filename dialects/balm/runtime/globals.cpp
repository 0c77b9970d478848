#include "dialects/balm/runtime/globals.hpp"

#include "dialects/balm/runtime/library.hpp"

namespace polysetl::balm {

Globals::Globals(Interpreter& interpreter)
    : semantics(interpreter, {.is_balm = true}), module(semantics, {.is_open = true}) {
  for (const auto table : {cdc::library_routines(), list_procedures()}) {
    for (const cdc::RoutineEntry& entry : table) {
      add_procedure(entry.bind());
    }
  }
  for (const cdc::RoutineEntry& entry : list_operators()) {
    natives_.emplace(entry.name, entry.bind());
  }
}

ir::Variable& Globals::variable(std::string_view name) {
  ir::Variable*& known = variables_[std::string(name)];
  if (known == nullptr) {
    // A running program can make up names without end, so they count towards its memory.
    constexpr std::size_t kTableEntryBytes = 80;
    const std::size_t bytes = sizeof(ir::Variable) + kTableEntryBytes + 2 * name.size();
    charge_heap(bytes);
    charged_bytes_ += bytes;
    known = &module.add_static(std::string(name));
  }
  return *known;
}

void Globals::add_procedure(Native native) {
  const std::string name = native.name;
  variable(name).value = Procedure::make(natives_.emplace(name, std::move(native)).first->second);
}

}  // namespace polysetl::balm
