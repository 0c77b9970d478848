#include "compat/set_order/weak_hash.hpp"

#include <algorithm>
#include <bit>

#include "core/value/number.hpp"
#include "core/value/record.hpp"
#include "core/value/stack_room.hpp"

namespace polysetl::compat {
namespace {

constexpr std::size_t kMostRemembered = std::size_t{1} << 14;

/// A byte as the original reads it, with a sign.
std::uint64_t signed_byte(std::uint64_t bits) {
  return static_cast<std::uint64_t>(std::int64_t{static_cast<std::int8_t>(bits)});
}

/// A long integer hashes by its magnitude.
std::uint64_t of_long_integer(const Value& number) {
  return number.is_small() ? -number.as_small() : integers::to_digits(number, 64)[0];
}

/// The leading bytes of the fraction, in reverse.
std::uint64_t of_real(double number) {
  const auto bits = std::bit_cast<std::uint64_t>(number);
  return (bits >> 48 & 0xF) | signed_byte(bits >> 40) << 4 | signed_byte(bits >> 32) << 12 |
         signed_byte(bits >> 24) << 20 | (bits >> 16 & 0xF) << 28;
}

std::uint64_t wrap_overflow(std::uint64_t sum) {
  const std::uint64_t overflow = sum & 0xF0000000;
  return sum ^ overflow ^ overflow >> 24;
}

/// Weinberger's function.
std::uint64_t of_string(std::string_view text) {
  std::uint64_t sum = 0;
  for (const char byte : text) {
    sum = wrap_overflow((sum << 4) + signed_byte(byte));
  }
  return sum;
}

/// The same for up to seven bytes of ASCII, all at once. Only the seventh can overflow.
std::uint64_t of_short_ascii(const Value& string) {
  std::uint64_t sum = __builtin_bswap64(string.short_bytes()) >> 8 >>
                      8 * (Value::kMaxShortString - string.short_length());
  sum = (sum & 0x00FF00FF00FF00FF) + (sum >> 4 & 0x0FF00FF00FF00FF0);
  sum = (sum & 0x0000FFFF0000FFFF) + (sum >> 8 & 0x00FFFF0000FFFF00);
  return wrap_overflow((sum & 0xFFFFFFFF) + (sum >> 32 << 16));
}

[[gnu::always_inline]] inline Values parts_of(const Value& whole) {
  if (whole.is_tuple()) {
    return whole.as<Tuple>().items();
  }
  return whole.is_set() ? whole.as<Set>().with_slots().slots() : whole.as<Record>().fields();
}

}  // namespace

[[gnu::always_inline]] inline WeakHash::Remembered& WeakHash::entry_for(std::uint32_t strong_hash) {
  return remembered_[strong_hash & (remembered_.size() - 1)];
}

[[gnu::noinline]] std::int64_t WeakHash::remember(const Value& value) {
  const std::int64_t weak_hash = with_stack_room([&] {
    if (value.is_string()) {
      return static_cast<std::int64_t>(of_string(value.as_string()));
    }
    return combine(parts_of(value));
  });
  // It starts small, since clearing the whole table would take longer than many programs run.
  if (++misses_ == remembered_.size() && misses_ < kMostRemembered) {
    remembered_.assign(4 * misses_, {});
  }
  entry_for(hash(value)) = {value.object(), hash(value), weak_hash};
  return weak_hash;
}

[[gnu::always_inline]] inline std::int64_t WeakHash::remembered(const Value& value) {
  const std::uint32_t strong_hash = hash(value);
  const Remembered& entry = entry_for(strong_hash);
  return entry.object == value.object() && entry.strong_hash == strong_hash ? entry.weak_hash
                                                                            : remember(value);
}

[[gnu::always_inline]] inline std::int64_t WeakHash::combine(Values parts) {
  std::int64_t sum = 0;
  for (const Value& part : parts) {
    sum ^= (*this)(part);
  }
  return sum;
}

std::int64_t WeakHash::of_parts(const Value& whole) {
  const Values parts = parts_of(whole);
  const bool is_quick = parts.size() <= 4 && std::ranges::none_of(parts, &Value::is_object);
  return is_quick ? combine(parts) : remembered(whole);
}

std::int64_t WeakHash::of_other(const Value& value) {
  if (value.is_short_string() && (value.short_bytes() & 0x0080808080808080) == 0) {
    return static_cast<std::int64_t>(of_short_ascii(value));
  }
  switch (value.type()) {
    case Type::Integer:
      return static_cast<std::int64_t>(of_long_integer(value));
    case Type::Real:
      return static_cast<std::int64_t>(of_real(value.as_real()));
    case Type::String:
      return value.is_object() ? remembered(value)
                               : static_cast<std::int64_t>(of_string(value.as_string()));
    case Type::Boolean:
      return value.is_true() ? 1 : 0;
    case Type::Atom:
      return static_cast<std::int64_t>(value.as_atom());
    case Type::Tuple:
    case Type::Set:
    case Type::Record:
      // The original mixes in the address of a class, and hashes a procedure by its address.
      return of_parts(value);
    default:
      return 0;
  }
}

}  // namespace polysetl::compat
