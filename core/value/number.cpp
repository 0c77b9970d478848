#include "core/value/number.hpp"

#include <fmt/core.h>
#include <gmp.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <memory>
#include <mutex>

#include "core/source/text.hpp"
#include "core/value/compare.hpp"
#include "core/value/fault.hpp"
#include "core/value/heap.hpp"

namespace polysetl {
namespace {

struct BoxedReal : Object, HeapAllocated {
  explicit BoxedReal(double number) : Object(Type::Real), number(number) {}
  double number;
};

void require_room_for_bits(double bits) {
  if (bits > static_cast<double>(integers::kMaxBits)) {
    throw Fault(Fault::Cause::Limit,
                fmt::format("the result would be too large: an integer has at most {} bits",
                            integers::kMaxBits));
  }
  // Fail now, rather than after minutes of work.
  const auto bytes = static_cast<std::size_t>(bits / 8);
  require_heap_room(bytes);
}

class LongInteger : public Object, public HeapAllocated {
 public:
  LongInteger() : Object(Type::Integer) { mpz_init(digits_); }
  ~LongInteger() { mpz_clear(digits_); }

  [[nodiscard]] mpz_ptr number() const {
    if (factor_ != 1) {
      mpz_mul_ui(digits_, digits_, factor_);
      factor_ = 1;
    }
    return digits_;
  }

  /// One pass over the digits costs the same for any multiplier that fits a word, so those of a
  /// running product are saved up until they fill one.
  void multiply(std::uint64_t multiplier) {
    std::uint64_t product = 0;
    if (__builtin_mul_overflow(factor_, multiplier, &product)) {
      require_room_for_bits(static_cast<double>((mpz_size(number()) + 1) * GMP_NUMB_BITS));
      product = multiplier;
    }
    factor_ = product;
  }

 private:
  mutable mpz_t digits_;
  /// What the digits have yet to be multiplied by.
  mutable std::uint64_t factor_ = 1;
};

/// Any integer as a GMP operand, without allocation.
class GmpView {
 public:
  explicit GmpView(const Value& value) {
    if (value.is_small()) {
      const std::int64_t number = value.as_small();
      limb_ = std::abs(number);
      view_ = mpz_roinit_n(&small_, &limb_, number < 0 ? -1 : 1);
    } else {
      view_ = value.as<LongInteger>().number();
    }
  }
  GmpView(const GmpView&) = delete;
  GmpView& operator=(const GmpView&) = delete;

  [[nodiscard]] mpz_srcptr get() const { return view_; }
  [[nodiscard]] std::uint64_t bits() const { return mpz_sizeinbase(view_, 2); }

 private:
  mp_limb_t limb_ = 0;
  __mpz_struct small_{};
  mpz_srcptr view_;
};

bool fits_word(mpz_srcptr number) {
  return mpz_size(number) <= 1 && mpz_fits_slong_p(number) != 0 &&
         Value::fits_small(mpz_get_si(number));
}

/// Lets `calculate` fill a GMP number, and gives it its one proper form.
template <class Calculate>
Value make_integer(Calculate calculate) {
  auto result = std::make_unique<LongInteger>();
  calculate(result->number());
  return fits_word(result->number()) ? Value::small(mpz_get_si(result->number()))
                                     : Value::adopt(result.release());
}

using GmpOperation = void (*)(mpz_ptr, mpz_srcptr, mpz_srcptr);

Value combine(GmpOperation operation, const Value& left, const Value& right) {
  return make_integer(
      [&](mpz_ptr result) { operation(result, GmpView(left).get(), GmpView(right).get()); });
}

bool can_update(const Value& number) {
  return number.is_object() && number.is_unshared();
}

void combine_in_place(GmpOperation operation, Value& left, const Value& right) {
  mpz_ptr number = static_cast<LongInteger*>(left.object())->number();
  operation(number, number, GmpView(right).get());
  if (fits_word(number)) {
    left = Value::small(mpz_get_si(number));
  }
}

bool both_small(const Value& left, const Value& right) {
  return left.is_small() && right.is_small();
}

// These stay with the C allocator, so that a host's own GMP numbers remain valid.
void* gmp_reallocate(void* block, std::size_t old_bytes, std::size_t bytes) {
  charge_heap(bytes);
  void* moved = std::realloc(block, bytes);
  refund_heap(moved == nullptr ? bytes : old_bytes);
  if (moved == nullptr) {
    throw std::bad_alloc();
  }
  return moved;
}

void* gmp_allocate(std::size_t bytes) {
  return gmp_reallocate(nullptr, 0, bytes);
}

void gmp_free(void* block, std::size_t bytes) {
  refund_heap(bytes);
  std::free(block);
}

}  // namespace

Value Value::box_integer(std::int64_t number) {
  return make_integer([&](mpz_ptr result) { mpz_set_si(result, number); });
}

Value Value::box_real(double number) {
  return adopt(new BoxedReal(number));
}

double Value::unbox_real() const {
  return as<BoxedReal>().number;
}

void free_number(Object* object) noexcept {
  if (object->type == Type::Real) {
    delete static_cast<BoxedReal*>(object);
  } else {
    delete static_cast<LongInteger*>(object);
  }
}

double to_real(const Value& number) {
  if (number.is_small()) {
    return static_cast<double>(number.as_small());
  }
  if (number.is_real()) {
    return number.as_real();
  }
  // GMP's own conversion truncates, and this one rounds.
  constexpr std::uint64_t kWidestReal = 1024;
  if (GmpView(number).bits() > kWidestReal) {
    return integers::sign(number) * HUGE_VAL;
  }
  return std::strtod(integers::to_string(number).c_str(), nullptr);
}

Value finite_real(double number) {
  if (!std::isfinite(number)) {
    throw Fault(Fault::Code::NotFinite, std::isnan(number) ? "the result is not a real number"
                                                           : "the result is too large for a real");
  }
  return Value::real(number);
}

int compare_numbers(const Value& left, const Value& right) {
  if (both_small(left, right)) {
    return three_way(left.as_small(), right.as_small());
  }
  if (left.is_real()) {
    return right.is_real() ? three_way(left.as_real(), right.as_real())
                           : -mpz_cmp_d(GmpView(right).get(), left.as_real());
  }
  return right.is_real() ? mpz_cmp_d(GmpView(left).get(), right.as_real())
                         : mpz_cmp(GmpView(left).get(), GmpView(right).get());
}

std::optional<double> parse_real(std::string_view text) {
  const std::string terminated(text);
  char* end = nullptr;
  const double number = std::strtod(terminated.c_str(), &end);
  if (text.empty() || *end != '\0' || !std::isfinite(number)) {
    return std::nullopt;
  }
  return number;
}

std::string shortest_real(double number) {
  std::string text = fmt::format("{}", number);
  if (text.find('.') == std::string::npos) {
    text.insert(std::min(text.find('e'), text.size()), ".0");
  }
  return text;
}

namespace integers {

Value add(const Value& left, const Value& right) {
  return both_small(left, right) ? Value::integer(left.as_small() + right.as_small())
                                 : combine(mpz_add, left, right);
}

Value subtract(const Value& left, const Value& right) {
  return both_small(left, right) ? Value::integer(left.as_small() - right.as_small())
                                 : combine(mpz_sub, left, right);
}

Value multiply(const Value& left, const Value& right) {
  std::int64_t product = 0;
  if (both_small(left, right) &&
      !__builtin_mul_overflow(left.as_small(), right.as_small(), &product)) {
    return Value::integer(product);
  }
  require_room_for_bits(static_cast<double>(GmpView(left).bits() + GmpView(right).bits()));
  return make_integer([&](mpz_ptr result) {
    const GmpView first(left);
    const GmpView second(right);
    // If mpz_mul is refused the room for its result, it leaves a number that cannot be freed.
    mpz_realloc2(result, (mpz_size(first.get()) + mpz_size(second.get())) * GMP_NUMB_BITS);
    mpz_mul(result, first.get(), second.get());
  });
}

void add_to(Value& left, const Value& right) {
  if (can_update(left)) {
    return combine_in_place(mpz_add, left, right);
  }
  left = add(left, right);
}

void subtract_from(Value& left, const Value& right) {
  if (can_update(left)) {
    return combine_in_place(mpz_sub, left, right);
  }
  left = subtract(left, right);
}

void multiply_by(Value& left, const Value& right) {
  if (can_update(left) && right.is_small() && right.as_small() > 0) {
    return static_cast<LongInteger*>(left.object())->multiply(right.as_small());
  }
  left = multiply(left, right);
}

Value divide(const Value& left, const Value& right) {
  return both_small(left, right) ? Value::integer(left.as_small() / right.as_small())
                                 : combine(mpz_tdiv_q, left, right);
}

Value remainder(const Value& left, const Value& right) {
  return both_small(left, right) ? Value::small(left.as_small() % right.as_small())
                                 : combine(mpz_tdiv_r, left, right);
}

Value modulo(const Value& left, const Value& right) {
  if (!both_small(left, right)) {
    return combine(mpz_mod, left, right);
  }
  const std::int64_t rest = left.as_small() % right.as_small();
  return Value::small(rest < 0 ? rest + std::abs(right.as_small()) : rest);
}

Value power(const Value& base, const Value& exponent) {
  if (base.is_small() && std::abs(base.as_small()) <= 1) {
    if (sign(exponent) == 0) {
      return Value::small(1);
    }
    return is_odd(exponent) ? base : absolute(base);
  }
  const GmpView view(base);
  constexpr std::int64_t kWordBits = 63;
  if (both_small(base, exponent) && exponent.as_small() < kWordBits &&
      exponent.as_small() * static_cast<std::int64_t>(view.bits()) <= kWordBits) {
    std::int64_t product = 1;
    for (std::int64_t count = exponent.as_small(); count > 0; --count) {
      product *= base.as_small();
    }
    return Value::integer(product);
  }
  long scale = 0;
  const double fraction = std::abs(mpz_get_d_2exp(&scale, view.get()));
  require_room_for_bits((static_cast<double>(scale) + std::log2(fraction)) * to_real(exponent));
  return make_integer([&](mpz_ptr result) { mpz_pow_ui(result, view.get(), exponent.as_small()); });
}

Value negate(const Value& number) {
  return subtract(Value::small(0), number);
}

Value absolute(const Value& number) {
  return sign(number) < 0 ? negate(number) : number;
}

int sign(const Value& number) {
  return number.is_small() ? three_way<std::int64_t>(number.as_small(), 0)
                           : mpz_sgn(number.as<LongInteger>().number());
}

bool is_odd(const Value& number) {
  return number.is_small() ? (number.as_small() & 1) != 0
                           : mpz_tstbit(number.as<LongInteger>().number(), 0) != 0;
}

std::uint32_t hash_long(const Value& number) {
  const mpz_srcptr digits = number.as<LongInteger>().number();
  const std::string_view bytes(reinterpret_cast<const char*>(mpz_limbs_read(digits)),
                               mpz_size(digits) * sizeof(mp_limb_t));
  return std::hash<std::string_view>()(bytes) + sign(number);
}

std::string to_string(const Value& number, int base) {
  if (number.is_small() && base == 10) {
    return std::to_string(number.as_small());
  }
  const GmpView view(number);
  std::string text(mpz_sizeinbase(view.get(), base) + 2, '\0');
  mpz_get_str(text.data(), base, view.get());
  text.resize(std::strlen(text.c_str()));
  return text;
}

std::optional<Value> parse(std::string_view text, int base) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) {
    text.remove_prefix(1);
  }
  if (text.empty() || std::ranges::any_of(text, [&](char c) { return digit_value(c) >= base; })) {
    return std::nullopt;
  }
  constexpr std::size_t kDigitsThatAlwaysFit = 11;
  if (text.size() <= kDigitsThatAlwaysFit) {
    std::int64_t magnitude = 0;
    for (const char digit : text) {
      magnitude = magnitude * base + digit_value(digit);
    }
    return Value::small(negative ? -magnitude : magnitude);
  }
  const std::string digits = (negative ? "-" : "") + std::string(text);
  return make_integer([&](mpz_ptr result) { mpz_set_str(result, digits.c_str(), base); });
}

Value from_real(double number) {
  if (std::abs(number) < static_cast<double>(Value::kMaxSmall)) {
    return Value::small(static_cast<std::int64_t>(number));
  }
  return make_integer([&](mpz_ptr result) { mpz_set_d(result, number); });
}

std::vector<std::uint64_t> to_digits(const Value& number, unsigned bits) {
  const GmpView view(number);
  std::vector<std::uint64_t> digits(view.bits() / bits + 1);
  std::size_t count = 0;
  mpz_export(digits.data(), &count, -1, sizeof(std::uint64_t), 0, 64 - bits, view.get());
  digits.resize(count);
  return digits;
}

Value from_digits(std::span<const std::uint64_t> digits, unsigned bits, bool negative) {
  return make_integer([&](mpz_ptr result) {
    mpz_import(result, digits.size(), -1, sizeof(std::uint64_t), 0, 64 - bits, digits.data());
    if (negative) {
      mpz_neg(result, result);
    }
  });
}

void count_memory() {
  static std::once_flag installed;
  std::call_once(installed, mp_set_memory_functions, gmp_allocate, gmp_reallocate, gmp_free);
}

}  // namespace integers
}  // namespace polysetl
