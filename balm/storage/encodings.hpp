#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "balm/storage/word.hpp"

// The CDC 6600's characters and reals. Newsletter 73 gives only their sizes.
namespace polysetl::cdc {

/// Which characters stand for the twelve codes that differ between printers.
enum class Graphics : std::uint8_t { Cdc, Ascii, Either };

constexpr unsigned kCharacterBits = 6;
constexpr std::size_t kCharactersPerWord = kWordBits / kCharacterBits;

/// Throws a `Fault` for a character that display code lacks.
std::vector<std::uint8_t> to_display_code(std::string_view text, Graphics graphics);
std::string from_display_code(std::span<const std::uint8_t> codes, Graphics graphics);

/// Ten to a word, left justified.
std::vector<Word> pack_characters(std::span<const std::uint8_t> codes);
std::vector<std::uint8_t> unpack_characters(std::span<const Word> words, std::size_t count);

/// Rounds to the machine's 48 bits. Throws a `Fault` for a real outside its range.
Word to_cdc_real(double number);
double from_cdc_real(Word word);

}  // namespace polysetl::cdc
