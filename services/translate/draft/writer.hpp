#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "services/translate/draft/draft.hpp"

namespace polysetl::translating {

/// What each helper that a program needs is called in it.
using HelperNames = std::map<std::string, std::string, std::less<>>;

/// The helpers that the draft uses, directly or through others. One is renamed if the program has
/// its own use for the name.
HelperNames helpers_of(Draft& draft);

// Besides SETL2, the text of an expression has these marks, which say where a line may be broken.
// No string has them, since control characters are written as escapes.
constexpr char kGroupStart = '\1';
constexpr char kGroupEnd = '\2';
/// It stands for a blank.
constexpr char kBreak = '\3';

std::string text_of_expression(const Term& term, const HelperNames& helpers);
std::string text_of_list(std::span<const Term> terms, const HelperNames& helpers);
/// Breaks a text with those marks into lines. The first starts with `indent` blanks.
std::vector<std::string> laid_out(std::string_view text, std::size_t indent);

/// Fills in the text, the lines and the helpers. The text starts with the lines of `heading`.
void write_program(Draft& draft, const Source& source, const std::vector<std::string>& heading,
                   Translation& translation);

}  // namespace polysetl::translating
