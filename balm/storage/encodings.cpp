#include "balm/storage/encodings.hpp"

#include <algorithm>
#include <cmath>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "core/value/fault.hpp"

namespace polysetl::cdc {
namespace {

// The 64 characters, in the order of their codes.
constexpr std::u32string_view kCdcGraphics =
    U":ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/()$= ,.≡[]%≠→∨∧↑↓<>≤≥¬;";
constexpr std::u32string_view kAsciiGraphics =
    U":ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/()$= ,.#[]%\"_!&'?<>@\\^;";

// A real is an integer coefficient times a power of two. A negative one is the complement of the
// whole word, and a negative exponent is in ones' complement too.
constexpr Field kRealSign{60, 1};
constexpr Field kExponent{49, 11};
constexpr Field kCoefficient{1, 48};
constexpr int kExponentBias = 02000;
constexpr int kLargestExponent = 01776;

/// Where a string's character stands in its word.
Field character_field(std::size_t index) {
  const unsigned before = index % kCharactersPerWord;
  return {kWordBits + 1 - kCharacterBits * (before + 1), kCharacterBits};
}

}  // namespace

std::vector<std::uint8_t> to_display_code(std::string_view text, Graphics graphics) {
  std::vector<std::uint8_t> codes;
  while (!text.empty()) {
    const auto [character, length] = utf8::decode(text);
    const std::size_t code = std::min(
        graphics != Graphics::Ascii ? kCdcGraphics.find(character) : std::u32string_view::npos,
        graphics != Graphics::Cdc ? kAsciiGraphics.find(character) : std::u32string_view::npos);
    if (code == std::u32string_view::npos) {
      throw wrong_value(is_letter(text[0]) ? "display code has no small letters"
                                           : "display code lacks this character",
                        {{"character", Value::string(text.substr(0, std::max(length, 1U)))}});
    }
    codes.push_back(code);
    text.remove_prefix(length);
  }
  return codes;
}

std::string from_display_code(std::span<const std::uint8_t> codes, Graphics graphics) {
  std::string text;
  for (const std::uint8_t code : codes) {
    utf8::append(text, (graphics == Graphics::Cdc ? kCdcGraphics : kAsciiGraphics)[code]);
  }
  return text;
}

std::vector<Word> pack_characters(std::span<const std::uint8_t> codes) {
  std::vector<Word> words((codes.size() + kCharactersPerWord - 1) / kCharactersPerWord);
  for (std::size_t index = 0; index < codes.size(); ++index) {
    words[index / kCharactersPerWord] |= character_field(index).holding(codes[index]);
  }
  return words;
}

std::vector<std::uint8_t> unpack_characters(std::span<const Word> words, std::size_t count) {
  std::vector<std::uint8_t> codes(count);
  for (std::size_t index = 0; index < count; ++index) {
    codes[index] = character_field(index).of(words[index / kCharactersPerWord]);
  }
  return codes;
}

Word to_cdc_real(double number) {
  if (number == 0) {
    return 0;
  }
  int exponent = 0;
  const double fraction = std::frexp(std::abs(number), &exponent);
  auto coefficient = static_cast<Word>(std::llrint(std::ldexp(fraction, kCoefficient.width)));
  exponent -= static_cast<int>(kCoefficient.width);
  if (coefficient > kCoefficient.largest()) {
    coefficient /= 2;
    ++exponent;
  }
  if (exponent < -kLargestExponent ||
      std::isinf(std::ldexp(static_cast<double>(coefficient), exponent))) {
    throw wrong_value("this real is outside the range that the model can hold",
                      {{"real", Value::real(number)}});
  }
  const Word word =
      kExponent.holding(exponent + kExponentBias - (exponent < 0 ? 1 : 0)) | coefficient;
  return number < 0 ? ~word & kWordMask : word;
}

double from_cdc_real(Word word) {
  const bool is_negative = kRealSign.of(word) != 0;
  const Word positive = is_negative ? ~word : word;
  const int biased = static_cast<int>(kExponent.of(positive));
  const double magnitude = std::ldexp(static_cast<double>(kCoefficient.of(positive)),
                                      biased - kExponentBias + (biased < kExponentBias ? 1 : 0));
  return is_negative ? -magnitude : magnitude;
}

}  // namespace polysetl::cdc
