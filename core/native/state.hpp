#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/vm/function.hpp"

// What the compiler knows at one point of a path. To tell them from the processor's registers, the
// machine's are called slots here. A slot's memory is where the interpreter keeps it.
namespace polysetl::native {

enum class Kind : std::uint8_t {
  Any,
  /// No value is needed, and the memory holds no object.
  Nothing,
  /// Anything but an object. The next three are kinds of it.
  Word,
  Small,
  /// Finite, with a bound that the slot gives.
  Real,
  /// Undefined, a truth value, an atom or a short string.
  Plain,
  /// Any object. The rest are kinds of it.
  Object,
  Tuple,
  Set,
  String,
  Record,
  /// One that runs a function, and is no bound method.
  Procedure,
};

/// What sort of value something is.
struct Form {
  Kind kind = Kind::Any;
  /// The shape of a record, or the function of a procedure.
  const void* identity = nullptr;

  /// The most that can be said of `value`.
  static Form of(const Value& value);

  [[nodiscard]] bool is(Kind other) const { return kind == other; }
  [[nodiscard]] bool is_number() const { return is(Kind::Small) || is(Kind::Real); }
  [[nodiscard]] bool is_object() const { return kind >= Kind::Object; }
  [[nodiscard]] bool may_be_object() const { return is(Kind::Any) || is_object(); }
  /// Whether a look at the value could tell more.
  [[nodiscard]] bool is_vague() const {
    return is(Kind::Any) || is(Kind::Word) || is(Kind::Object);
  }
  /// Whether each value of this form has the other too.
  [[nodiscard]] bool implies(Form other) const;
  bool operator==(const Form&) const = default;
};

/// Requires a kind that is not vague, nor `Nothing` or `Plain`.
Type type_of(Kind kind);

inline const Shape& shape_of(Form record) {
  return *static_cast<const Shape*>(record.identity);
}

inline const Function& function_of(Form procedure) {
  return static_cast<const Function&>(*static_cast<const Code*>(procedure.identity));
}

/// Reals in words are below two to this power, but for some vast ones that count as `Kind::Word`.
constexpr int kEverydayMagnitude = 129;
constexpr std::int8_t kNoRegister = -1;

/// Where a slot's value is, and what is known of it.
struct Slot {
  Form form = {};
  /// Its word, if that is known. It is never an object's.
  std::optional<std::uint64_t> constant = {};
  /// If not, the memory holds some word that is no object. An object is then only borrowed: the
  /// slot has not been counted as a reference to it, and must be before anything is freed or
  /// updated.
  bool is_stored = true;
  /// The numbers of the processor's registers that hold its word, and its real.
  std::int8_t gp = kNoRegister;
  std::int8_t xmm = kNoRegister;
  /// A real is less than two to this power. While that is low, arithmetic cannot overflow.
  std::int16_t magnitude = kEverydayMagnitude;

  static Slot nothing() { return {.form = {Kind::Nothing}}; }
  static Slot of_constant(const Value& word);

  [[nodiscard]] bool is_in_register() const { return gp != kNoRegister || xmm != kNoRegister; }
  [[nodiscard]] bool is_borrowed() const { return !is_stored && form.may_be_object(); }
  [[nodiscard]] bool may_own_object() const { return is_stored && form.may_be_object(); }
  /// For a value that nothing will read. An object in memory stays there, as in the interpreter.
  void discard() { *this = may_own_object() ? Slot() : nothing(); }
};

/// The slots of the outermost call of a path, and then those of the calls inlined in it.
using State = std::vector<Slot>;

/// A state, packed to be kept.
class Snapshot {
 public:
  explicit Snapshot(const State& state);
  [[nodiscard]] State unpack() const;

  struct Entry {
    Register index;
    Slot slot;
  };
  /// The slots that have a value, and more to them than that it is in memory.
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

 private:
  std::vector<Entry> entries_;
  std::vector<bool> is_nothing_;
};

}  // namespace polysetl::native
