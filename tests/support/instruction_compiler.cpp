#include "support/instruction_compiler.hpp"

#ifdef POLYSETL_HAS_NATIVE
#include "core/native/native_code.hpp"

namespace polysetl::native {
namespace {

class InstructionCompiler final : public NativeCode {
 public:
  explicit InstructionCompiler(Machine& machine) : NativeCode(machine, true) {}

 private:
  const std::uint8_t* record(Trace& trace) override {
    return compile_one(trace, machine.frame->registers - trace.position.place.activation->base);
  }

  /// Compiles the instruction at each exit, and goes back into machine code there.
  void depart(Departure departure) override {
    while (departure.exit != nullptr && can_resume() && is_hot(*departure.exit)) {
      next_code_ = compile_one_at(*departure.exit);
      if (next_code_ == nullptr) {
        break;
      }
      departure = gateway->enter(resume_, saved.frame);
    }
    NativeCode::depart(departure);
  }

  /// Compiles one instruction without running it.
  const std::uint8_t* compile_one(Trace& trace, const Value* slots) {
    Translator translator(machine, activations, trace);
    translator.translate(slots);
    if (!translator.has_ended()) {
      translator.follow(nullptr);
      translator.stop();
    }
    return install(trace);
  }

  /// The same at an exit, which is left as it was so that machine code can go on from it.
  const std::uint8_t* compile_one_at(const Exit& exit) {
    Trace trace(*gateway, exit.position, exit.state.unpack());
    std::vector<Value> slots(saved.frame->registers, saved.frame->registers + trace.state.size());
    write_back(exit, slots.data());
    slots.resize(kMostSlots + slots.size());
    const std::uint8_t* code = compile_one(trace, slots.data());
    attach(exit, code);
    return code;
  }

  /// Makes, once, the code that loads the registers of the last exit and jumps to `next_code_`.
  bool can_resume() {
    if (resume_ == nullptr) {
      Assembler as;
      const Label start = as.newLabel();
      as.bind(start);
      for (const std::int8_t number : kGpNumbers) {
        as.mov(x86::rax, address_of(saved.gp[number]));
        as.mov(x86::gpq(number), x86::qword_ptr(x86::rax));
      }
      for (const std::int8_t number : kXmmNumbers) {
        as.mov(x86::rax, address_of(saved.xmm[number]));
        as.movq(x86::xmm(number), x86::qword_ptr(x86::rax));
      }
      as.mov(x86::rax, address_of(next_code_));
      as.jmp(x86::qword_ptr(x86::rax));
      resume_ = as.install(*memory) ? as.place_of(start) : nullptr;
    }
    return resume_ != nullptr;
  }

  const std::uint8_t* resume_ = nullptr;
  const std::uint8_t* next_code_ = nullptr;
};

}  // namespace
}  // namespace polysetl::native
#endif

void polysetl::testing::compile_each_instruction_first([[maybe_unused]] Machine& machine) {
#ifdef POLYSETL_HAS_NATIVE
  machine.use_accelerator(std::make_unique<native::InstructionCompiler>(machine));
#endif
}
