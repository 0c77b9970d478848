#include "core/compile/verifier.hpp"

#include <fmt/core.h>

#include <map>
#include <optional>
#include <set>

#include "core/compile/register_set.hpp"

namespace polysetl::compiler {
namespace {

/// If the instruction can call: the first of the registers that the callee may leave empty.
std::optional<Register> first_lost_to_callee(const Instruction& instruction) {
  switch (instruction.opcode) {
    case Opcode::Call:
      return instruction.c + instruction.pointee<Function>().kept_count;
    case Opcode::CallNative:
      return instruction.c + instruction.b;
    case Opcode::CallMethod:
      return instruction.c + 1;
    case Opcode::CallValue:
      return instruction.c + instruction.count;
    case Opcode::GetElement:
      return instruction.payload;
    case Opcode::GetGlobalElement:
      return instruction.b;
    default:
      return std::nullopt;
  }
}

class Verifier {
 public:
  explicit Verifier(const Function& function) : function_(function), code_(function.code) {}

  std::string find_flaw() {
    if (code_.empty() || function_.spans.size() != code_.size()) {
      return "it needs some instructions, and a span for each";
    }
    for (const Cleanup& cleanup : function_.cleanups) {
      if (cleanup.begin > cleanup.end || cleanup.end > code_.size() ||
          !operand_flaw(cleanup.instruction).empty()) {
        return "a cleanup is out of bounds";
      }
    }
    for (std::size_t index = 0; index < code_.size(); ++index) {
      for (const std::string_view flaw : {operand_flaw(code_[index]), flow_flaw(index)}) {
        if (!flaw.empty()) {
          return describe(index, flaw);
        }
      }
    }
    return find_read_of_nothing();
  }

 private:
  [[nodiscard]] std::string describe(std::size_t index, std::string_view flaw) const {
    return fmt::format("{} at {} {}", info_of(code_[index].opcode).name, index, flaw);
  }

  [[nodiscard]] std::size_t target_of(std::size_t index) const {
    return index + code_[index].jump / static_cast<std::ptrdiff_t>(sizeof(Instruction));
  }

  [[nodiscard]] std::string_view operand_flaw(const Instruction& instruction) const {
    for (std::size_t field = 0; field < Instruction::kFields; ++field) {
      const RegisterRange registers = instruction.registers_of(field);
      if (registers.end() > function_.register_count) {
        return "uses a register that the function does not have";
      }
      if (instruction.field_expires(field) && !instruction.may_expire(field)) {
        return "lets a register expire that it still needs";
      }
      const Use use = instruction.use_of(field);
      for (std::size_t other = 0; other < Instruction::kFields; ++other) {
        if ((use == Use::Update || use == Use::LoopState) && other != field &&
            registers.overlaps(instruction.registers_of(other))) {
          return "updates a register that is also another of its operands";
        }
      }
    }
    return {};
  }

  [[nodiscard]] std::string_view flow_flaw(std::size_t index) const {
    const Instruction& instruction = code_[index];
    if (instruction.jumps() &&
        (instruction.jump % sizeof(Instruction) != 0 || target_of(index) >= code_.size())) {
      return "jumps to no instruction";
    }
    if (index + instruction.successors() >= code_.size()) {
      return "runs off the end";
    }
    const auto is_jump = [](const Instruction& entry) { return entry.opcode == Opcode::Jump; };
    if (info_of(instruction.opcode).flow == Flow::Table &&
        !std::ranges::all_of(std::span(code_).subspan(index + 1, instruction.count), is_jump)) {
      return "is not followed by its jumps";
    }
    return {};
  }

  /// Follows every path, keeping the set of the registers that may have no value.
  std::string find_read_of_nothing() {
    is_join_.resize(code_.size());
    for (std::size_t index = 0; index < code_.size(); ++index) {
      if (code_[index].jumps()) {
        is_join_[target_of(index)] = true;
      }
    }
    const std::size_t joins = std::count(is_join_.begin(), is_join_.end(), true);
    if (joins * function_.register_count > RegisterSet::kMostBits) {
      return {};
    }
    RegisterSet empty(function_.register_count);
    empty.add(from(function_.parameter_count + (function_.takes_environment ? 1 : 0)));
    flow_to(0, empty);
    while (!waiting_.empty()) {
      const std::size_t start = waiting_.extract(waiting_.begin()).value();
      if (std::string flaw = follow(start, empty_at_.at(start)); !flaw.empty()) {
        return flaw;
      }
    }
    return {};
  }

  [[nodiscard]] RegisterRange from(Register first) const {
    return {first, function_.register_count - std::min(first, function_.register_count)};
  }

  void flow_to(std::size_t index, const RegisterSet& empty) {
    const auto [known, is_new] = empty_at_.try_emplace(index, empty);
    const RegisterSet before = known->second;
    known->second.add_all(empty);
    if (is_new || known->second != before) {
      waiting_.insert(index);
    }
  }

  /// Goes from `index` as far as control runs straight on.
  std::string follow(std::size_t index, RegisterSet empty) {
    for (;; ++index) {
      const Instruction& instruction = code_[index];
      for (std::size_t field = 0; field < Instruction::kFields; ++field) {
        if (reads(instruction.use_of(field)) &&
            empty.contains_any(instruction.registers_of(field))) {
          return describe(index, "reads a register that may have no value");
        }
      }
      step(instruction, empty);
      if (instruction.jumps()) {
        RegisterSet on_jump = empty;
        on_jump.remove_written(instruction, Use::Item);
        flow_to(target_of(index), on_jump);
      }
      if (instruction.successors() != 1 || is_join_[index + 1]) {
        for (std::size_t offset = 1; offset <= instruction.successors(); ++offset) {
          flow_to(index + offset, empty);
        }
        return {};
      }
    }
  }

  void step(const Instruction& instruction, RegisterSet& empty) const {
    for (std::size_t field = 0; field < Instruction::kFields; ++field) {
      if (instruction.field_expires(field)) {
        empty.add(instruction.registers_of(field));
      }
    }
    if (const std::optional<Register> first = first_lost_to_callee(instruction)) {
      empty.add(from(*first));
    }
    empty.remove_written(instruction, Use::Write);
    empty.remove_written(instruction, Use::NewLoopState);
    if (instruction.opcode == Opcode::Drop) {
      empty.add({instruction.a, 1});
    }
  }

  const Function& function_;
  const std::vector<Instruction>& code_;
  /// By instruction: whether any jump goes to it.
  std::vector<bool> is_join_;
  std::map<std::size_t, RegisterSet> empty_at_;
  /// The instructions whose sets have grown since they were last followed.
  std::set<std::size_t> waiting_;
};

}  // namespace

std::string find_flaw(const Function& function) {
  return Verifier(function).find_flaw();
}

}  // namespace polysetl::compiler
