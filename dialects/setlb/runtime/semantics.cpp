#include "dialects/setlb/runtime/semantics.hpp"

#include <algorithm>

#include "balm/types.hpp"

namespace polysetl::setlb {

/// Most calls are lowered to code that looks for an alias first. But `V(I)` as a subroutine's
/// argument may also be assigned to, so it stays a primitive, and its alias is sought here.
Value DeckSemantics::operate(Interpreter& interpreter, Op op, std::span<Value> operands) {
  if (op == Op::FlatElement) {
    const Value routine = aliases_.find(interpreter, Value::string("OF"), operands);
    if (routine.is_procedure()) {
      std::vector<Value> copies(operands.begin(), operands.end());
      return interpreter.call(routine, copies);
    }
  }
  return SrtlSemantics::operate(interpreter, op, operands);
}

void DeckSemantics::annotate(Diagnostic& report, const Fault& fault, Op op,
                             std::string_view native) const {
  SrtlSemantics::annotate(report, fault, op, native);
  const bool met_kind = std::ranges::any_of(fault.operands, [](const Fault::Operand& operand) {
    return extension_cast<cdc::Kinded>(operand.value) != nullptr;
  });
  if (met_kind && fault.cause == Fault::Cause::WrongType) {
    report.notes.push_back(
        {aliases_.is_on()
             ? "no alias is entered for these kinds; AS. SETLKIND restores a built-in type"
             : "VARDEF is off, so no alias was sought; VARDEF(T.); turns it on, and AS. SETLKIND "
               "restores a built-in type"});
  }
}

}  // namespace polysetl::setlb
