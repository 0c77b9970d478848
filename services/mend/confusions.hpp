#pragma once

#include <array>
#include <string_view>

// What scanners mistake for what. The mender proposes nothing that is not in these tables, apart
// from closing and opening gaps and removing page headings.
namespace polysetl::mend {

struct Confusion {
  std::string_view seen;
  std::string_view meant;
  bool is_rare = false;
};

/// Within a name or a number. What was meant is in capitals, since case does not count in names.
inline constexpr auto kLetterConfusions = std::to_array<Confusion>({
    {"0", "O"},        {"O", "0"},        {"o", "0"},       {"1", "I"},       {"1", "L"},
    {"l", "I"},        {"l", "1"},        {"I", "1"},       {"I", "L"},       {"5", "S"},
    {"S", "5"},        {"8", "B"},        {"B", "8"},       {"i", "1", true}, {"i", "L", true},
    {"s", "5", true},  {"2", "Z", true},  {"Z", "2", true}, {"Z", "L", true}, {"6", "G", true},
    {"G", "6", true},  {"D", "O", true},  {"O", "D", true}, {"0", "D", true}, {"Q", "O", true},
    {"O", "Q", true},  {"0", "Q", true},  {"N", "M", true}, {"M", "N", true}, {"H", "M", true},
    {"rn", "M", true}, {"m", "RN", true}, {"3", "B", true}, {"L", "1", true}, {"T", "I", true},
    {"F", "E", true},  {"E", "F", true},  {"c", "E", true}, {"e", "C", true}, {"V", "Y", true},
});

/// Signs that a program may also have in their own right, so that only the grammar can tell.
inline constexpr auto kSignConfusions = std::to_array<Confusion>({
    {",", "."},        {".", ","},       {":", ";"},       {";", ":", true}, {",", ";", true},
    {";", ",", true},  {"(", "{", true}, {"(", "[", true}, {"{", "(", true}, {"{", "[", true},
    {"[", "(", true},  {"[", "{", true}, {")", "}", true}, {")", "]", true}, {"}", ")", true},
    {"}", "]", true},  {"]", ")", true}, {"]", "}", true}, {"@", "0", true}, {"|", "1", true},
    {"]", "1", true},  {"!", "|", true}, {"l", "|", true}, {"I", "|", true}, {"1", "|", true},
    {"\"", "'", true}, {"$", "S", true},
});

/// What a scanner that knows only ordinary type makes of SETLB's signs.
inline constexpr auto kGlyphConfusions = std::to_array<Confusion>({
    {"V", "∀"},       {"W", "∀"},       {"WV", "∀"},      {"VV", "∀"},      {"v", "∀"},
    {"¥", "∀"},       {"V", "∨"},       {"v", "∨"},       {"¥", "∨"},       {"3", "∃"},
    {"E", "∃", true}, {"J", "∃", true}, {"=", "≡", true}, {"e", "∈"},       {"E", "∈"},
    {"c", "∈", true}, {"+", "→"},       {"+", "↑"},       {"+", "↓"},       {"t", "↑"},
    {">", "→", true}, {"~", "¬"},       {"Q", "Ω", true}, {"<", "≤", true}, {">", "≥", true},
});

/// Spellings that belong to no program, but to typesetting. Each stands for the first of its
/// meanings that the dialect accepts.
struct StandIn {
  std::string_view seen;
  std::array<std::string_view, 2> meanings;
};

inline constexpr auto kStandIns = std::to_array<StandIn>({
    {"\\neq", {"≠", "/="}},
    {"\\ne", {"≠", "/="}},
    {"\\leq", {"≤", "<="}},
    {"\\le", {"≤", "<="}},
    {"\\geq", {"≥", ">="}},
    {"\\ge", {"≥", ">="}},
    {"\\in", {"∈", "in"}},
    {"\\epsilon", {"∈", "in"}},
    {"\\forall", {"∀", "forall"}},
    {"\\exists", {"∃", "exists"}},
    {"\\rightarrow", {"→"}},
    {"\\to", {"→"}},
    {"\\uparrow", {"↑"}},
    {"\\downarrow", {"↓"}},
    {"\\equiv", {"≡"}},
    {"\\vee", {"∨"}},
    {"\\wedge", {"∧", "and"}},
    {"\\neg", {"¬", "not"}},
    {"\\Omega", {"Ω", "om"}},
    {"\\{", {"{"}},
    {"\\}", {"}"}},
    {"&lt;", {"<"}},
    {"&gt;", {">"}},
    {"&amp;", {"&"}},
    {"€", {"∈", "in"}},
    {"ε", {"∈", "in"}},
    {"‘'", {"'"}},
    {"‘", {"'"}},
    {"’", {"'"}},
    {"“", {"\"", "'"}},
    {"”", {"\"", "'"}},
    {"–", {"-"}},
    {"—", {"-"}},
    {"−", {"-"}},
    {"×", {"*"}},
    {"•", {"."}},
    {"·", {"."}},
    {"«", {"<"}},
    {"»", {">"}},
    {"ﬁ", {"fi"}},
    {"ﬂ", {"fl"}},
    {"§", {"$"}},
    {"©", {"0"}},
    {"®", {"0"}},
    {"¢", {"c"}},
});

}  // namespace polysetl::mend
