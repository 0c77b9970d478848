#include "core/native/assembler.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

namespace polysetl::native {

Assembler::Assembler() {
  has_failed_ = holder_.init(asmjit::Environment::host()) != asmjit::kErrorOk ||
                holder_.attach(this) != asmjit::kErrorOk;
  setErrorHandler(this);
}

Assembler::~Assembler() {
  holder_.detach(this);
}

void Assembler::handleError([[maybe_unused]] asmjit::Error error, const char* /*message*/,
                            asmjit::BaseEmitter* /*origin*/) {
  assert(error == asmjit::kErrorOutOfMemory && "an instruction that x86-64 does not have");
  has_failed_ = true;
}

void Assembler::change_section(int step) {
  section_number_ += step;
  if (asmjit::Section* added = nullptr; section_number_ == holder_.sectionCount()) {
    holder_.newSection(&added, "aside");
  }
  if (section_number_ < holder_.sectionCount()) {
    section(holder_.sectionById(section_number_));
  } else {
    has_failed_ = true;
  }
}

void Assembler::emit_with_word(std::uint32_t instruction, const asmjit::Operand& left,
                               std::uint64_t word) {
  if (fits_immediate(word)) {
    emit(instruction, left, asmjit::Imm(static_cast<std::int64_t>(word)));
  } else {
    mov(x86::rax, word);
    emit(instruction, left, x86::rax);
  }
}

void Assembler::long_jump(const Label& target, const Label& end,
                          std::optional<Condition> condition) {
  if (condition) {
    long_().j(*condition, target);
  } else {
    long_().jmp(target);
  }
  bind(end);
}

void Assembler::jump_to(const std::uint8_t* code, std::optional<Condition> condition) {
  const Link& link = links_.emplace_back(Link{newLabel(), code});
  long_jump(link.end, link.end, condition);
}

#if ASMJIT_LIBRARY_VERSION >= 0x011100
asmjit::Error Assembler::_emit(asmjit::InstId instruction, const asmjit::Operand_& first,
                               const asmjit::Operand_& second, const asmjit::Operand_& third,
                               const asmjit::Operand_* rest) {
  return x86::Assembler::_emit(instruction, with_stand_in(first), with_stand_in(second), third,
                               rest);
}

asmjit::Operand Assembler::with_stand_in(const asmjit::Operand_& operand) {
  asmjit::Operand result(operand);
  const bool is_address = operand.isMem() && operand.as<x86::Mem>().hasBaseLabel();
  if (!operand.isLabel() && !is_address) {
    return result;
  }
  const Label original(is_address ? operand.as<x86::Mem>().baseId() : operand.id());
  if (!holder_.isLabelBound(original) ||
      holder_.labelEntry(original).sectionId() == section_number_) {
    return result;
  }
  const Label& label = stand_ins_.emplace_back(StandIn{newLabel(), original}).label;
  if (!is_address) {
    return label;
  }
  result.as<x86::Mem>().setBaseId(label.id());
  return result;
}

bool Assembler::join_sections() {
  for (const StandIn& stand_in : stand_ins_) {
    const asmjit::LabelEntry& place = holder_.labelEntry(stand_in.original);
    if (holder_.bindLabel(stand_in.label, place.sectionId(), place.offset()) != asmjit::kErrorOk) {
      return false;
    }
  }
  return holder_.resolveCrossSectionFixups() == asmjit::kErrorOk && !holder_.hasUnresolvedFixups();
}
#else
bool Assembler::join_sections() {
  return holder_.resolveUnresolvedLinks() == asmjit::kErrorOk && !holder_.hasUnresolvedLinks();
}
#endif

bool Assembler::install(CodeMemory& memory) {
  if (has_failed_ || holder_.flatten() != asmjit::kErrorOk || !join_sections()) {
    return false;
  }
  assert(!holder_.hasRelocEntries());
  std::vector<std::uint8_t> bytes(holder_.codeSize());
  holder_.copyFlattenedData(bytes.data(), bytes.size());
  start_ = memory.reserve(bytes.size());
  if (start_ == nullptr) {
    return false;
  }
  for (const Link& link : links_) {
    const std::uint8_t* end = place_of(link.end);
    std::ranges::copy_backward(displacement(end, link.target), bytes.begin() + (end - start_));
  }
  return platform::write_code(start_, bytes);
}

std::uint8_t* Assembler::place_of(const Label& label) const {
  return start_ + holder_.labelOffsetFromBase(label);
}

std::array<std::uint8_t, 4> displacement(const std::uint8_t* end, const std::uint8_t* target) {
  return std::bit_cast<std::array<std::uint8_t, 4>>(static_cast<std::int32_t>(target - end));
}

}  // namespace polysetl::native
