#include "dialects/setl/runtime/random.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/value/number.hpp"

namespace polysetl::setl {
namespace {

constexpr unsigned kLimbBits = GMP_NUMB_BITS;
static_assert(sizeof(mp_limb_t) == sizeof(std::uint64_t), "digits are passed to GMP as its limbs");

/// A GMP integer, which starts as the magnitude of an integer value.
class Magnitude {
 public:
  explicit Magnitude(const Value& integer) {
    const std::vector<std::uint64_t> limbs = integers::to_digits(integer, kLimbBits);
    mpz_init(&number_);
    mpz_import(&number_, limbs.size(), -1, sizeof(mp_limb_t), 0, 0, limbs.data());
  }
  Magnitude(const Magnitude&) = delete;
  Magnitude& operator=(const Magnitude&) = delete;
  ~Magnitude() { mpz_clear(&number_); }

  mpz_ptr get() { return &number_; }
  Value to_value() {
    const mp_limb_t* first = mpz_limbs_read(get());
    const std::vector<std::uint64_t> limbs(first, first + mpz_size(get()));
    return integers::from_digits(limbs, kLimbBits, false);
  }

 private:
  std::remove_extent_t<mpz_t> number_{};
};

}  // namespace

void Random::seed(const Value& integer) {
  Magnitude number(integer);
  if (integers::sign(integer) < 0) {
    mpz_neg(number.get(), number.get());
  }
  gmp_randseed(&state_, number.get());
}

Value Random::integer_below(const Value& bound) {
  Magnitude number(bound);
  mpz_urandomm(number.get(), &state_, number.get());
  return number.to_value();
}

std::size_t Random::index_below(std::size_t bound) {
  return gmp_urandomm_ui(&state_, bound);
}

double Random::fraction() {
  // The very largest draws would round up to 1.
  const double fraction = static_cast<double>(gmp_urandomb_ui(&state_, kLimbBits)) * 0x1p-64;
  return std::min(fraction, std::nextafter(1.0, 0.0));
}

}  // namespace polysetl::setl
