#include "dialects/little/runtime/memory.hpp"

#include "balm/storage/encodings.hpp"
#include "core/value/fault.hpp"

namespace polysetl::little {

Word& Area::at_missing(Word subscript) {
  if (text && words.empty()) {
    // The last word is filled with blanks, and even the empty string has a word.
    std::vector<std::uint8_t> codes = cdc::to_display_code(*text, cdc::Graphics::Either);
    while (codes.empty() || codes.size() % cdc::kCharactersPerWord != 0) {
      codes.push_back(cdc::to_display_code(" ", cdc::Graphics::Either).front());
    }
    const std::vector<Word> packed = cdc::pack_characters(codes);
    words.assign(packed.begin(), packed.end());
    return at(subscript);
  }
  // Subtraction wraps around, and nobody would recognise the huge number that results.
  const bool is_negative = subscript > kWordMask / 2;
  throw wrong_value(fmt::format(
      "the subscript {}{} is outside {}, which runs from 1 to {}", is_negative ? "-" : "",
      is_negative ? kWordMask - subscript + 1 : subscript, name, words.size()));
}

std::string Area::characters() const {
  if (text) {
    return *text;
  }
  std::vector<std::uint8_t> codes =
      cdc::unpack_characters(words, words.size() * cdc::kCharactersPerWord);
  // Zeros fill the part of an array that has not been used.
  while (!codes.empty() && codes.back() == 0) {
    codes.pop_back();
  }
  return cdc::from_display_code(codes, cdc::Graphics::Either);
}

}  // namespace polysetl::little
