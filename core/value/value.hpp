#pragma once

// A value is one 64-bit word, and its lowest bits say what the rest holds:
//
//        ...0   an integer of 63 bits
//       ...11   a real, rotated
//      ...001   a pointer to a counted object
//     ...1101   a string of up to seven bytes, its length in the next three bits
//     ...0101   undefined, a truth value or an atom, told apart by the next four bits
//
// SETL programs count and index far more than they calculate, so integers get the cheapest tag:
// they add and compare as they stand, and a product of two 31-bit numbers still fits. NaN-boxing
// would leave them 48 bits.
//
// Reals give up no precision for their tag. Two exponent bits are the same in every real of
// everyday size (zero, and about 6e-39 to 7e38) once a constant is added, and rotating those bits
// to the bottom makes them the tag. Other reals are objects, as are longer integers and strings.
//
// Each value has just one form: what fits in a word is never an object. So for everything but
// reals and objects, equal values are equal words.
//
// Objects count their references. Assignment shares an object, and an update copies it first
// unless the count is one. That gives value semantics at the price of a counter.

#include <bit>
#include <cassert>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

namespace polysetl {

static_assert(std::endian::native == std::endian::little && sizeof(void*) == 8,
              "values are laid out for 64-bit little-endian machines");

/// In the order that values of different types sort, except that numbers sort together.
enum class Type : std::uint8_t {
  Undefined,
  Integer,
  Real,
  Boolean,
  String,
  Atom,
  Procedure,
  Tuple,
  Set,
  Record,
  Cells,
  Extension,
};

/// The start of everything that a value can point to.
struct Object {
  explicit Object(Type type) : type(type) {}
  Object(const Object&) = delete;
  Object& operator=(const Object&) = delete;

  std::uint32_t references = 1;
  Type type;
  /// Scratch space of the cycle collector.
  std::uint8_t mark = 0;
};

/// Frees an object whose count has reached zero, and all that only it held.
void destroy(Object* object) noexcept;

class Value {
 public:
  static constexpr std::int64_t kMaxSmall = (std::int64_t{1} << 62) - 1;
  static constexpr std::int64_t kMinSmall = -kMaxSmall - 1;
  static constexpr std::size_t kMaxShortString = 7;

  /// The undefined value.
  Value() = default;
  [[gnu::always_inline]] Value(const Value& other) : bits_(other.bits_) { retain(bits_); }
  [[gnu::always_inline]] Value(Value&& other) noexcept
      : bits_(std::exchange(other.bits_, kUndefined)) {}
  [[gnu::always_inline]] ~Value() { release(bits_); }

  // Both let go of the old value last, because it may own `other`.
  [[gnu::always_inline]] Value& operator=(const Value& other) {  // NOLINT(*-self-assignment)
    retain(other.bits_);
    release(std::exchange(bits_, other.bits_));
    return *this;
  }
  [[gnu::always_inline]] Value& operator=(Value&& other) noexcept {
    release(std::exchange(bits_, std::exchange(other.bits_, kUndefined)));
    return *this;
  }

  static Value boolean(bool truth) { return Value(truth ? kTrue : kFalse); }
  static Value atom(std::uint64_t number) { return Value(number << 8 | kAtomTag); }
  /// Not a value of any language: it marks an empty place, or a result that is not there.
  static Value hole() { return Value(kHole); }

  static constexpr bool fits_small(std::int64_t number) {
    return number >= kMinSmall && number <= kMaxSmall;
  }
  static Value small(std::int64_t number) {
    assert(fits_small(number));
    return Value(static_cast<std::uint64_t>(number) << 1);
  }
  static Value integer(std::int64_t number) {
    return fits_small(number) ? small(number) : box_integer(number);
  }

  static constexpr std::uint64_t rotate_real(double number) {
    return std::rotl(std::bit_cast<std::uint64_t>(number) + kRealOffset, 4);
  }
  static constexpr double real_in(std::uint64_t bits) {
    return std::bit_cast<double>(std::rotr(bits, 4) - kRealOffset);
  }
  static constexpr bool is_real_word(std::uint64_t bits) { return (~bits & 3) == 0; }
  /// False for zero, and for the vast and the tiny numbers that share its tag, such as infinity.
  static constexpr bool is_everyday_real_word(std::uint64_t bits) { return (~bits & 7) == 0; }
  static Value real(double number) {
    const std::uint64_t bits = rotate_real(number);
    return is_real_word(bits) ? Value(bits) : box_real(number);
  }

  static Value string(std::string_view text);
  static Value character(char byte) { return short_string(static_cast<unsigned char>(byte), 1); }
  /// `bytes` holds the first byte lowest, and zeros past the end.
  static Value short_string(std::uint64_t bytes, std::size_t length) {
    assert(length <= kMaxShortString && bytes >> 8 * length == 0);
    return Value(bytes << 8 | length << 4 | kShortStringTag);
  }

  /// Takes over the reference that a new object starts with.
  static Value adopt(Object* object) { return Value(reinterpret_cast<std::uint64_t>(object) + 1); }
  /// Another reference to the value whose word is `bits`.
  [[gnu::always_inline]] static Value from_bits(std::uint64_t bits) {
    retain(bits);
    return Value(bits);
  }
  /// Takes over a reference whose word is `bits`.
  static Value adopt_bits(std::uint64_t bits) { return Value(bits); }
  /// Like `from_bits`, for a word that is known not to be a pointer.
  static Value from_immediate(std::uint64_t bits) { return Value(bits); }

  [[nodiscard]] std::uint64_t bits() const { return bits_; }
  [[nodiscard]] Type type() const;

  [[nodiscard]] bool is_undefined() const { return bits_ == kUndefined; }
  [[nodiscard]] bool is_hole() const { return bits_ == kHole; }
  [[nodiscard]] bool is_true() const { return bits_ == kTrue; }
  [[nodiscard]] bool is_false() const { return bits_ == kFalse; }
  [[nodiscard]] bool is_boolean() const { return tag() == kFalse; }
  [[nodiscard]] bool is_atom() const { return tag() == kAtomTag; }
  [[nodiscard]] bool is_small() const { return (bits_ & 1) == 0; }
  [[nodiscard]] bool is_integer() const { return is_small() || holds(Type::Integer); }
  [[nodiscard]] bool is_immediate_real() const { return is_real_word(bits_); }
  [[nodiscard]] bool is_real() const { return is_immediate_real() || holds(Type::Real); }
  [[nodiscard]] bool is_number() const { return is_integer() || is_real(); }
  [[nodiscard]] bool is_short_string() const { return is_short_string(bits_); }
  static constexpr bool is_short_string(std::uint64_t bits) {
    return (bits & 0xF) == kShortStringTag;
  }
  [[nodiscard]] bool is_string() const { return is_short_string() || holds(Type::String); }
  [[nodiscard]] bool is_tuple() const { return holds(Type::Tuple); }
  [[nodiscard]] bool is_set() const { return holds(Type::Set); }
  [[nodiscard]] bool is_procedure() const { return holds(Type::Procedure); }
  [[nodiscard]] bool is_record() const { return holds(Type::Record); }
  [[nodiscard]] bool is_object() const { return is_pointer(bits_); }
  [[nodiscard]] bool holds(Type type) const { return is_object() && object()->type == type; }
  /// True when only the same word can be equal to this value.
  [[nodiscard]] bool is_plain_word() const { return is_plain_word(bits_); }
  static constexpr bool is_plain_word(std::uint64_t bits) {
    return (bits & 1) == 0 || (bits & 7) == 5;
  }
  [[nodiscard]] bool is_same(const Value& other) const { return bits_ == other.bits_; }
  [[nodiscard]] bool is_unshared() const { return object()->references == 1; }

  [[nodiscard]] std::int64_t as_small() const {
    assert(is_small());
    return static_cast<std::int64_t>(bits_) >> 1;
  }
  [[nodiscard]] std::uint64_t as_atom() const { return bits_ >> 8; }
  [[nodiscard]] double as_immediate_real() const { return real_in(bits_); }
  [[nodiscard]] double as_real() const {
    return is_immediate_real() ? as_immediate_real() : unbox_real();
  }
  [[nodiscard]] std::size_t short_length() const { return bits_ >> 4 & 7; }
  [[nodiscard]] std::uint64_t short_bytes() const { return bits_ >> 8; }
  /// A short string lives inside this word, so the view lasts only while the value stays put.
  [[nodiscard]] std::string_view as_string() const& {
    if (is_short_string()) {
      return {reinterpret_cast<const char*>(&bits_) + 1, short_length()};
    }
    return long_string();
  }
  [[nodiscard]] std::string_view as_string() const&& = delete;

  [[nodiscard]] Object* object() const {
    assert(is_object());
    return object_at(bits_);
  }
  template <class T>
  [[nodiscard]] const T& as() const {
    return static_cast<const T&>(*object());
  }

  /// Assignment, laid out for a place that seldom holds an object.
  [[gnu::always_inline]] void overwrite(Value value) {
    const std::uint64_t old = std::exchange(bits_, std::exchange(value.bits_, kUndefined));
    if (is_pointer(old)) [[unlikely]] {
      release(old);
    }
  }

  /// Lets go of an object. An immediate holds nothing, so it is left as it is.
  [[gnu::always_inline]] void drop() {
    if (is_object()) {
      release(std::exchange(bits_, kUndefined));
    }
  }

  /// Forgets the value without letting go, for code that has taken over its reference.
  void abandon() { bits_ = kUndefined; }

 private:
  static constexpr std::uint64_t kUndefined = 0x05;
  static constexpr std::uint64_t kFalse = 0x15;
  static constexpr std::uint64_t kTrue = 0x115;
  static constexpr std::uint64_t kAtomTag = 0x25;
  static constexpr std::uint64_t kHole = 0x35;
  static constexpr std::uint64_t kShortStringTag = 0x0D;
  static constexpr std::uint64_t kRealOffset = std::uint64_t{7} << 59;

  explicit Value(std::uint64_t bits) : bits_(bits) {}

  [[nodiscard]] std::uint64_t tag() const { return bits_ & 0xFF; }
  static bool is_pointer(std::uint64_t bits) { return ((bits - 1) & 7) == 0; }
  static Object* object_at(std::uint64_t bits) {
    return reinterpret_cast<Object*>(bits - 1);  // NOLINT(performance-no-int-to-ptr)
  }
  [[gnu::always_inline]] static void retain(std::uint64_t bits) {
    if (is_pointer(bits)) {
      ++object_at(bits)->references;
    }
  }
  [[gnu::always_inline]] static void release(std::uint64_t bits) {
    if (is_pointer(bits) && --object_at(bits)->references == 0) [[unlikely]] {
      destroy(object_at(bits));
    }
  }

  static Value box_integer(std::int64_t number);
  static Value box_real(double number);
  [[nodiscard]] double unbox_real() const;
  [[nodiscard]] std::string_view long_string() const;

  std::uint64_t bits_ = kUndefined;
};

using Values = std::span<const Value>;

inline Type Value::type() const {
  if (is_object()) {
    return object()->type;
  }
  if (is_small()) {
    return Type::Integer;
  }
  if (is_immediate_real()) {
    return Type::Real;
  }
  if (is_short_string()) {
    return Type::String;
  }
  if (is_boolean()) {
    return Type::Boolean;
  }
  return is_atom() ? Type::Atom : Type::Undefined;
}

}  // namespace polysetl
