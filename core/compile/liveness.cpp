#include "core/compile/passes.hpp"

#include <algorithm>

#include "core/compile/register_set.hpp"

// The usual backward analysis of live registers, put to an unusual use. A register that is not live
// after an instruction has read it "expires" there, and the instruction may move the value out
// rather than share it. This one pass is why `s := s with x` and its kin do not copy.
namespace polysetl::compiler {
namespace {

/// Turns what is live after `instruction` into what is live before it, and marks its last uses.
void step_back(Instruction& instruction, RegisterSet& live) {
  live.remove_written(instruction, Use::Write);
  live.remove_written(instruction, Use::NewLoopState);
  instruction.expiry = 0;
  for (std::size_t field = 0; field < Instruction::kFields; ++field) {
    if (reads(instruction.use_of(field))) {
      const RegisterRange registers = instruction.registers_of(field);
      if (!live.contains_any(registers) && instruction.may_expire(field)) {
        instruction.expiry |= 1U << field;
      }
      live.add(registers);
    }
  }
}

class Analysis {
 public:
  explicit Analysis(Function& function)
      : code_(function.code),
        block_at_(code_.size()),
        live_(function.register_count),
        on_jump_(function.register_count) {
    find_blocks();
  }

  std::vector<bool> run(std::size_t registers) {
    std::vector<bool> unwanted(code_.size());
    if (starts_.size() * registers > RegisterSet::kMostBits) {
      return unwanted;
    }
    live_in_.assign(starts_.size() - 1, RegisterSet(registers));
    for (bool changed = true; changed;) {
      changed = false;
      for (std::size_t block = live_in_.size(); block-- > 0;) {
        walk_back(block, unwanted);
        if (live_ != live_in_[block]) {
          live_in_[block] = live_;
          changed = true;
        }
      }
    }
    return unwanted;
  }

 private:
  void find_blocks() {
    std::vector<bool> is_start(code_.size() + 1);
    is_start.front() = true;
    in_table_.resize(code_.size());
    for (std::size_t index = 0; index < code_.size(); ++index) {
      const Flow flow = info_of(code_[index].opcode).flow;
      is_start[index + 1] = is_start[index + 1] || flow != Flow::Next;
      if (code_[index].jumps()) {
        is_start[code_[index].jump] = true;
      } else if (flow == Flow::Table) {
        std::fill_n(in_table_.begin() + static_cast<std::ptrdiff_t>(index) + 1, code_[index].count,
                    true);
      }
    }
    for (std::size_t index = 0; index < code_.size(); ++index) {
      if (is_start[index]) {
        block_at_[index] = starts_.size();
        starts_.push_back(index);
      }
    }
    starts_.push_back(code_.size());
  }

  void find_live_out(std::size_t last) {
    const Instruction& instruction = code_[last];
    live_.clear();
    if (instruction.jumps()) {
      on_jump_ = live_in_[block_at_[instruction.jump]];
      on_jump_.remove_written(instruction, Use::Item);
      live_.add_all(on_jump_);
    }
    for (std::size_t next = last + 1; next <= last + instruction.successors(); ++next) {
      live_.add_all(live_in_[block_at_[next]]);
    }
  }

  [[nodiscard]] bool does_nothing(std::size_t index) const {
    const Instruction& instruction = code_[index];
    if (instruction.opcode == Opcode::Jump) {
      return static_cast<std::size_t>(instruction.jump) == index + 1 && !in_table_[index];
    }
    return instruction.opcode == Opcode::Clear && !live_.contains(instruction.a);
  }

  void walk_back(std::size_t block, std::vector<bool>& unwanted) {
    find_live_out(starts_[block + 1] - 1);
    for (std::size_t index = starts_[block + 1]; index-- > starts_[block];) {
      unwanted[index] = does_nothing(index);
      step_back(code_[index], live_);
    }
  }

  std::vector<Instruction>& code_;
  /// Of each block, and then the end of the code.
  std::vector<std::size_t> starts_;
  std::vector<std::uint32_t> block_at_;
  std::vector<bool> in_table_;
  std::vector<RegisterSet> live_in_;
  RegisterSet live_;
  RegisterSet on_jump_;
};

}  // namespace

std::vector<bool> mark_last_uses(Function& function) {
  return Analysis(function).run(function.register_count);
}

}  // namespace polysetl::compiler
