#include "core/vm/cleanup.hpp"

#include "core/value/cells.hpp"
#include "core/vm/parts.hpp"

namespace polysetl {
namespace {

void put_part_back(Machine& machine, const Instruction& put, Value* registers) {
  // Only an element of a tuple or map was moved out. Any other part was copied, so nothing is
  // missing, and storing it could run the program's code.
  Value& whole = registers[put.b];
  if (is_element(put.op) && (whole.is_tuple() || whole.is_set()) && registers[put.a].is_object()) {
    put_part(machine, put.op, whole, {registers + put.c, put.count}, std::move(registers[put.a]));
  }
}

void give_back(Machine& machine, const Instruction& instruction, Value* registers) {
  Value& value = registers[instruction.a];
  switch (instruction.opcode) {
    case Opcode::Move:
      value = std::move(registers[instruction.b]);
      break;
    case Opcode::LoadCell:
      value = Cells::of(registers[instruction.b])[instruction.c];
      break;
    case Opcode::StoreGlobal:
      instruction.pointee<Value>() = std::move(value);
      break;
    case Opcode::SwapGlobal:
      std::swap(instruction.pointee<Value>(), value);
      break;
    case Opcode::StoreCell:
      Cells::of(registers[instruction.b])[instruction.c] = std::move(value);
      break;
    case Opcode::PutMember:
      member_slot(machine, registers[instruction.b], instruction.pointee<MemberSite>()) =
          std::move(value);
      break;
    default:
      put_part_back(machine, instruction, registers);
  }
}

}  // namespace

void run_cleanups(Machine& machine) noexcept {
  const Frame& frame = *machine.frame;
  const auto at = static_cast<std::uint32_t>(frame.pc - frame.function->code.data());
  for (const Cleanup& cleanup : frame.function->cleanups) {
    if (cleanup.begin <= at && at < cleanup.end) {
      try {
        give_back(machine, cleanup.instruction, frame.registers);
      } catch (const std::exception&) {
        // The error that is being reported matters more, and the outer parts can still go back.
        continue;
      }
    }
  }
}

}  // namespace polysetl
