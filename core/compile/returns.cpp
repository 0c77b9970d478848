#include "core/compile/passes.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <limits>

// A return must let go of any object that a register still holds. Most registers have been emptied
// by their last use, so a forward analysis finds the few that may not have been, and the `Return`
// looks at no others. That matters in small functions that are called often.
namespace polysetl::compiler {
namespace {

/// A bit for each register that may hold an object.
using Holders = std::uint64_t;

Holders run_of(Register first, std::uint32_t count) {
  assert(count == 0 || first + count < std::numeric_limits<Holders>::digits);
  return count == 0 ? 0 : ((Holders{1} << count) - 1) << first;
}

/// How many registers at the start of its window an instruction may leave as they are.
std::uint32_t kept_of_window(const Instruction& instruction) {
  switch (instruction.opcode) {
    case Opcode::Call:
      return instruction.pointee<Function>().kept_count;
    case Opcode::CallNative:
      return instruction.b;
    case Opcode::NewTuple:
      return 0;
    default:
      return instruction.count;
  }
}

bool writes_no_object(const Instruction& instruction) {
  return instruction.opcode == Opcode::Drop || instruction.opcode == Opcode::Clear ||
         (instruction.opcode == Opcode::Constant &&
          !Value::from_bits(instruction.payload).is_object());
}

Holders holders_after(const Instruction& instruction, Holders before) {
  Holders emptied = 0;
  Holders filled = 0;
  for (std::size_t field = 0; field < Instruction::kFields; ++field) {
    const Register index = instruction.field(field);
    switch (instruction.use_of(field)) {
      case Use::Read:
        if (instruction.field_expires(field)) {
          emptied |= run_of(index, 1);
        }
        break;
      case Use::Window:
        emptied |= run_of(index, instruction.count);
        filled |= run_of(index, kept_of_window(instruction));
        break;
      case Use::Write:
        (writes_no_object(instruction) ? emptied : filled) |= run_of(index, 1);
        break;
      case Use::Update:
      case Use::Item:
      case Use::LoopState:
      case Use::NewLoopState:
        filled |= run_of(index, instruction.registers_of(field).count);
        break;
      default:
        break;
    }
  }
  return (before & ~emptied) | filled;
}

/// What holds before each instruction.
std::vector<Holders> find_holders(const Function& function) {
  const std::vector<Instruction>& code = function.code;
  std::vector<Holders> holders(code.size());
  holders[0] = run_of(0, function.parameter_count + (function.takes_environment ? 1 : 0));
  for (bool is_settled = false; !is_settled;) {
    is_settled = true;
    for (std::size_t index = 0; index < code.size(); ++index) {
      const Instruction& instruction = code[index];
      const Holders after = holders_after(instruction, holders[index]);
      const auto flow_to = [&](std::size_t next) {
        is_settled = is_settled && (next > index || (after & ~holders[next]) == 0);
        holders[next] |= after;
      };
      for (std::size_t next = index + 1; next <= index + instruction.successors(); ++next) {
        flow_to(next);
      }
      if (instruction.jumps()) {
        flow_to(instruction.jump);
      }
    }
  }
  return holders;
}

}  // namespace

void narrow_returns(Function& function) {
  // A function with more registers does enough work to hide the cost of looking at them all.
  if (function.register_count >= std::numeric_limits<Holders>::digits) {
    return;
  }
  const std::vector<Holders> holders = find_holders(function);
  for (std::size_t index = 0; index < holders.size(); ++index) {
    if (Instruction& instruction = function.code[index]; instruction.opcode == Opcode::Return) {
      const Holders left =
          holders_after(instruction, holders[index]) & ~run_of(0, function.kept_count);
      instruction.b = std::bit_width(left);
      instruction.payload = std::min<Register>(std::countr_zero(left), instruction.b);
    }
  }
}

}  // namespace polysetl::compiler
