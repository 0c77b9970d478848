#pragma once

#include <array>
#include <functional>
#include <span>

#include "core/native/trace.hpp"

// Moves values between the slots and the processor's registers, and keeps the state true as it
// does. A value is written to memory only when something else could look there, and a reference is
// counted only when it is written. So a loop over numbers touches no memory, and reading a row of a
// matrix touches no count.
//
// Getting a register may evict another value, and boxing a real may exit. So a translation gets all
// its registers first, then guards, and only then changes anything.
namespace polysetl::native {

/// An operand: a slot, or else a constant of the code.
struct Source {
  std::optional<Register> slot = {};
  std::uint64_t constant = 0;
};

inline Slot in_register(const Gp& word, Form form = {}) {
  return {.form = form, .is_stored = false, .gp = static_cast<std::int8_t>(word.id())};
}

inline Slot in_register(const Xmm& real, int magnitude) {
  return {.form = {Kind::Real},
          .is_stored = false,
          .xmm = static_cast<std::int8_t>(real.id()),
          .magnitude = static_cast<std::int16_t>(magnitude)};
}

class Slots {
 public:
  explicit Slots(Trace& trace) : trace_(trace), as_(trace.as), state_(trace.state) {}

  /// Says what the slots hold at this moment of the run. That only suggests what to guard.
  void observe(const Value* values) { values_ = values; }
  /// Lets the registers that were got so far be evicted.
  void unpin() { ++clock_; }

  static x86::Mem memory_of(Register slot) {
    return x86::qword_ptr(kSlotsPointer, static_cast<int>(slot) * kWordBytes);
  }

  // What a value is.

  [[nodiscard]] Slot known(Source source) const;
  [[nodiscard]] Value observed(Source source) const;
  /// Its word as a small integer. It may be none: if a sum overflows while a path is recorded, the
  /// interpreter goes on with a long integer where the path would have taken an exit.
  [[nodiscard]] std::int64_t observed_integer(Source source) const {
    return static_cast<std::int64_t>(observed(source).bits()) >> 1;
  }
  /// The known form, or the observed one if that tells more.
  [[nodiscard]] Form likely(Source source) const;
  /// Guards that it has the form, unless that is known.
  void expect(Source source, Form form);
  void expect(Source source) { expect(source, likely(source)); }
  /// The same for a word in a register. It exits to `instead`, if that is given.
  void guard(const Gp& word, Form known, Form wanted, std::optional<Position> instead = {});
  /// Exits unless the real is below two to the `kEverydayMagnitude`.
  void guard_magnitude(const Xmm& real, Miss miss);
  /// Exits unless the object can be updated in place.
  void guard_unshared(const Gp& object);

  // Getting registers. Those of a source must not be changed.

  Gp word(Source source);
  /// The word as an immediate if it fits one, and otherwise in a register.
  asmjit::Operand word_operand(Source source);
  /// Requires a known number.
  Xmm real(Source source);
  /// The register of a known small integer, to be changed in place.
  Gp counter(Register slot);
  Gp fresh_word();
  Xmm fresh_real();
  /// Puts a known real in `to`, from wherever else it is.
  void load_real(const Xmm& to, Register slot);

  // Memory and references.

  void store(Register slot);
  void store_below(Register end);
  /// Must come before anything is freed, or is updated because it seems unshared.
  void store_borrowed();
  /// The word, with a reference of its own for the caller to put somewhere. It never exits if
  /// `word` has been called for the source.
  Gp take(Source source, bool expires);
  /// Lets go of an object, as `Value::drop` does.
  void drop(Register slot);
  /// Assigns a value that is not stored, and so borrows any object.
  void define(Register slot, Slot value);
  /// Assigns a word that comes with a reference.
  void define_owned(Register slot, const Gp& word, Form form);
  void move(Register to, Source from, bool expires);
  /// Requires that nothing is borrowed.
  void release(const Gp& word, Form form);
  /// Sets the zero flag if the word points to an object. It uses rcx.
  void test_for_object(const Gp& word);

  /// The few instructions that `emit` makes run only if the word points to an object.
  void if_object(const Gp& word, Form form, const std::function<void()>& emit);
  /// Keeps the registers that are in use across the call to C++ that `emit_call` makes.
  void around_call(const std::function<void()>& emit_call);

 private:
  using Uses = std::array<std::uint32_t, kRegisterCount>;

  /// `field` says which sort of register.
  std::int8_t allocate(std::span<const std::int8_t> numbers, std::int8_t Slot::*field, Uses& uses);
  void box(const Gp& to, const Xmm& real);
  void retain(const Gp& word, Form form);
  /// Replaces the slot's memory, which may own an object, with the word or with the undefined
  /// value.
  void overwrite(Register slot, const Slot& value);

  Trace& trace_;
  Assembler& as_;
  State& state_;
  const Value* values_ = nullptr;
  /// When each register was last used. Those used at the present time are pinned.
  std::uint32_t clock_ = 1;
  Uses gp_uses_ = {};
  Uses xmm_uses_ = {};
};

}  // namespace polysetl::native
