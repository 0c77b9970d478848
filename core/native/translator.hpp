#pragma once

#include <optional>

#include "core/native/slots.hpp"

// Translates the instructions of one path, each just before the interpreter carries it out.
//
// Each `translate_` function below serves one family of opcodes. It yields false, having emitted
// nothing but guards, for an instruction that it has no quick form of.
namespace polysetl::native {

class Translator {
 public:
  Translator(Machine& machine, Activations& activations, Trace& trace)
      : machine(machine), activations(activations), trace(trace), as(trace.as), slots(trace) {}

  /// Translates the instruction at the trace's position. `values` is what the slots now hold.
  void translate(const Value* values);
  /// If that was a test, the path goes on by the way that leads to `next`, and exits by the other.
  void follow(const Instruction* next);
  /// Ends the path with an exit to where it has got.
  void stop();
  [[nodiscard]] bool has_ended() const { return has_ended_; }
  /// How many more calls are in progress than at the start of the path.
  [[nodiscard]] int calls_entered() const { return calls_entered_; }

  // The rest is for the translations.

  /// The instruction that is being translated, with the opcode that it was compiled with.
  [[nodiscard]] const Instruction& instruction() const { return instruction_; }
  [[nodiscard]] const Instruction* pc() const { return trace.position.place.pc; }
  [[nodiscard]] Activation& activation() const { return *trace.position.place.activation; }
  [[nodiscard]] Register slot(Register index) const { return activation().base + index; }
  [[nodiscard]] Source a() const { return {slot(instruction_.a)}; }
  [[nodiscard]] Source b() const { return {slot(instruction_.b)}; }
  [[nodiscard]] Source c() const { return {slot(instruction_.c)}; }
  /// The right operand: c, or the constant in the payload.
  [[nodiscard]] Source right() const;
  [[nodiscard]] Position position_of(const Instruction* other) const {
    return Position::at({&activation(), other});
  }

  /// If a slot that is about to be written seems to hold no object, this guards that it holds none.
  void prepare_to_write(Register written);
  /// Lets go of the operands that expire, but for the slot `spared`.
  void finish_operands(std::optional<Register> spared = {});
  /// These assign a, finish the operands, and go on to the next instruction.
  bool yield(Slot result);
  bool yield_owned(const Gp& word, Form form = {});
  /// Says that the slot has just been loaded from an object or a variable.
  void note_load(Register loaded) { last_load_ = loaded; }

  bool next() { return go_to(pc() + 1); }
  bool go_to(const Instruction* target);
  /// The instruction jumps if the flags meet the condition.
  bool jump_if(Condition condition);
  bool jump_if(bool is_taken) { return go_to(is_taken ? pc()->target() : pc() + 1); }
  /// Says that the code has jumped away for good.
  bool end();

  /// Writes the frames of the inlined calls.
  void write_frames();
  /// These two move the path into a call, and back out of an inlined one.
  void enter(Activation& callee);
  void return_to_caller();

  Machine& machine;
  Activations& activations;
  Trace& trace;
  Assembler& as;
  Slots slots;

 private:
  void guard_last_load();
  bool translate_quickly();

  Instruction instruction_;
  std::optional<Condition> pending_jump_;
  std::optional<Register> last_load_;
  std::uint32_t frames_written_ = 0;
  int calls_entered_ = 0;
  bool has_ended_ = false;
};

bool translate_variable(Translator& at);
bool translate_arithmetic(Translator& at);
bool translate_intrinsic(Translator& at);
bool translate_sequence(Translator& at);
bool translate_tuple(Translator& at);
bool translate_branch(Translator& at);
bool translate_loop(Translator& at);
/// For any instruction that is about to enter a function.
bool translate_call(Translator& at);
bool translate_return(Translator& at);

/// For any instruction but `Heat` and `Return`. It never yields false.
bool translate_generally(Translator& at);
/// Calls the interpreter's code for the instruction, which leaves a `Step` in eax.
void call_step(Translator& at);

/// At a join. Jumps to a version and yields true, or else starts a new one.
bool join_version(Translator& at);

// What the families share.

/// Exits to the general form unless the result is of everyday size.
bool yield_checked_real(Translator& at, const Xmm& result);
/// Requires two known numbers.
bool yield_real_quotient(Translator& at, Source dividend, Source divisor);

/// No member at all unless the form is a record's, which has it and lets the site see it.
Shape::Member visible_member(Form record, const MemberSite& site);

/// Whether the source has the type, guarded. Nothing if that is not simple to tell.
std::optional<bool> guard_has_type(Translator& at, Source source, Type type);

}  // namespace polysetl::native
