#include <fmt/core.h>

#include <unordered_map>

#include "core/compile/compiler.hpp"
#include "core/source/text.hpp"
#include "core/value/printer.hpp"

namespace polysetl {
namespace {

/// By the address of the value.
using GlobalNames = std::unordered_map<std::uint64_t, std::string>;

/// A register that expires is marked with `!`.
std::string operand_text(const Instruction& instruction, std::size_t field) {
  const Register index = instruction.field(field);
  const std::string_view mark = instruction.field_expires(field) ? "!" : "";
  switch (instruction.use_of(field)) {
    case Use::None:
      return {};
    case Use::Number:
      return std::to_string(index);
    case Use::Window:
    case Use::LoopState:
    case Use::NewLoopState:
      if (instruction.count != 1) {
        return instruction.count == 0
                   ? std::string()
                   : fmt::format("r{}..r{}{}", index, index + instruction.count - 1, mark);
      }
      [[fallthrough]];
    default:
      return fmt::format("r{}{}", index, mark);
  }
}

std::string payload_text(const Instruction& instruction, const GlobalNames& globals) {
  switch (info_of(instruction.opcode).payload) {
    case Payload::Constant:
      return Printer().summarise(Value::from_bits(instruction.payload)) +
             (instruction.constant_is_left ? " first" : "");
    case Payload::Global:
      return globals.at(instruction.payload);
    case Payload::Code:
      return instruction.pointee<Code>().name;
    case Payload::Member:
      return "." + instruction.pointee<MemberSite>().name;
    case Payload::Shape:
      return instruction.pointee<Shape>().name();
    default:
      return std::to_string(instruction.payload);
  }
}

std::string listing_line(const Function& function, const Instruction& instruction,
                         const GlobalNames& globals) {
  const OpcodeInfo& info = info_of(instruction.opcode);
  std::vector<std::string> fields;
  const bool says_it_all = is_relation(instruction.opcode);
  if (instruction.op != Op::None && !says_it_all &&
      !info.name.starts_with(name_of(instruction.op))) {
    fields.emplace_back(name_of(instruction.op));
  }
  for (std::size_t field = 0; field < info.uses.size(); ++field) {
    if (std::string text = operand_text(instruction, field); !text.empty()) {
      fields.push_back(std::move(text));
    }
  }
  if (info.payload != Payload::None) {
    fields.push_back(payload_text(instruction, globals));
  }
  if (instruction.jumps()) {
    fields.push_back(fmt::format(
        "{}-> {}",
        instruction.is_test() && !says_it_all ? fmt::format("if {} ", instruction.sense) : "",
        instruction.target() - function.code.data()));
  }
  const std::string text = fmt::format("{:<17} {}", info.name, join(fields, ", "));
  return fmt::format("{:6}  {}\n", &instruction - function.code.data(), trim(text));
}

}  // namespace

std::string disassemble(ir::Module& module) {
  GlobalNames globals;
  for (const ir::Variable& variable : module.variables()) {
    globals[address_of(variable.value)] = variable.name;
  }
  std::string text;
  for (const ir::Function* compiled : module.batch()) {
    const Function& function = compiled->code;
    text += fmt::format("function {}: {}, {}\n", function.name,
                        count_of(function.parameter_count, "parameter"),
                        count_of(function.register_count, "register"));
    for (const Instruction& instruction : function.code) {
      text += listing_line(function, instruction, globals);
    }
  }
  return text;
}

}  // namespace polysetl
