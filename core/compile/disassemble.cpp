#include <fmt/core.h>

#include <unordered_map>

#include "core/compile/compiler.hpp"
#include "core/source/text.hpp"
#include "core/value/printer.hpp"

namespace polysetl {
namespace {

class Disassembler {
 public:
  explicit Disassembler(const ir::Module& module) {
    for (const ir::Variable& variable : module.variables()) {
      global_names_[address_of(variable.value)] = variable.name;
    }
  }

  [[nodiscard]] std::string listing(const Function& function) const {
    std::string text = fmt::format("function {}: {}, {}\n", function.name,
                                   count_of(function.parameter_count, "parameter"),
                                   count_of(function.register_count, "register"));
    for (const Instruction& instruction : function.code) {
      text += line(function, instruction);
    }
    return text;
  }

 private:
  [[nodiscard]] std::string line(const Function& function, const Instruction& instruction) const {
    const OpcodeInfo& info = info_of(instruction.opcode);
    std::vector<std::string> fields;
    const bool says_it_all = is_relation(instruction.opcode);
    if (instruction.op != Op::None && !says_it_all &&
        !info.name.starts_with(name_of(instruction.op))) {
      fields.emplace_back(name_of(instruction.op));
    }
    for (std::size_t field = 0; field < info.uses.size(); ++field) {
      if (std::string text = operand(instruction, field); !text.empty()) {
        fields.push_back(std::move(text));
      }
    }
    if (info.payload != Payload::None) {
      fields.push_back(payload(instruction));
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

  /// A register that expires is marked with `!`.
  static std::string operand(const Instruction& instruction, std::size_t field) {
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

  [[nodiscard]] std::string payload(const Instruction& instruction) const {
    switch (info_of(instruction.opcode).payload) {
      case Payload::Constant:
        return Printer().summarise(Value::from_bits(instruction.payload)) +
               (instruction.constant_is_left ? " first" : "");
      case Payload::Global:
        return global_names_.at(instruction.payload);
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

  std::unordered_map<std::uint64_t, std::string> global_names_;
};

}  // namespace

std::string disassemble(ir::Module& module) {
  const Disassembler disassembler(module);
  std::string text;
  for (const ir::Function* function : module.batch()) {
    text += disassembler.listing(function->code);
  }
  return text;
}

}  // namespace polysetl
