#include "core/value/random.hpp"

#include "core/value/number.hpp"

namespace polysetl {

void RandomNumbers::seed(const Value& integer) {
  std::vector<std::uint64_t> words = integers::to_digits(integer, 32);
  words.push_back(integers::sign(integer) < 0 ? 1 : 0);
  std::seed_seq sequence(words.begin(), words.end());
  engine_.seed(sequence);
}

std::uint64_t RandomNumbers::below(std::uint64_t bound) {
  assert(bound > 0);
  // Draws from the incomplete last round of `bound` would favour the small numbers.
  const std::uint64_t unfair = -bound % bound;
  std::uint64_t draw = engine_();
  while (draw < unfair) {
    draw = engine_();
  }
  return draw % bound;
}

Value RandomNumbers::below(const Value& bound) {
  if (bound.is_small()) {
    return Value::small(
        static_cast<std::int64_t>(below(static_cast<std::uint64_t>(bound.as_small()))));
  }
  // With a word to spare, the bias of the remainder is far too small to see.
  std::vector<std::uint64_t> words(integers::to_digits(bound, 64).size() + 1);
  for (std::uint64_t& word : words) {
    word = engine_();
  }
  return integers::modulo(integers::from_digits(words, 64, false), bound);
}

}  // namespace polysetl
