#include "dialects/common/syntax/token.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "core/source/text.hpp"
#include "core/syntax/tree.hpp"
#include "dialects/common/syntax/operators.hpp"

namespace polysetl::common {
namespace {

struct Spelling {
  std::string_view text;
  Tok kind;
  OperatorKind operator_kind = OperatorKind::Named;
};

constexpr auto kKeywords = std::to_array<Spelling>({
    {"assert", Tok::Assert},
    {"case", Tok::Case},
    {"const", Tok::Const},
    {"continue", Tok::Continue},
    {"else", Tok::Else},
    {"elseif", Tok::Elseif},
    {"end", Tok::EndWord},
    {"exists", Tok::Exists},
    {"exit", Tok::Exit},
    {"for", Tok::For},
    {"forall", Tok::Forall},
    {"if", Tok::If},
    {"loop", Tok::Loop},
    {"null", Tok::Null},
    {"otherwise", Tok::Otherwise},
    {"package", Tok::Package},
    {"procedure", Tok::Procedure},
    {"program", Tok::Program},
    {"rd", Tok::Rd},
    {"return", Tok::Return},
    {"rw", Tok::Rw},
    {"sel", Tok::Sel},
    {"stop", Tok::Stop},
    {"then", Tok::Then},
    {"until", Tok::Until},
    {"use", Tok::Use},
    {"var", Tok::Var},
    {"when", Tok::When},
    {"while", Tok::While},
    {"wr", Tok::Wr},
});

constexpr auto kSeparators = std::to_array<Spelling>({
    {";", Tok::Semicolon},
    {",", Tok::Comma},
    {":", Tok::Colon},
    {":=", Tok::Assign},
    {"|", Tok::Bar},
    {"=>", Tok::Arrow},
    {".", Tok::Dot},
    {"..", Tok::Dots},
    {"^", Tok::Caret},
    {"(", Tok::LeftParen},
    {")", Tok::RightParen},
    {"[", Tok::LeftBracket},
    {"]", Tok::RightBracket},
    {"{", Tok::LeftBrace},
    {"}", Tok::RightBrace},
});

}  // namespace

Token shared_token(std::string_view spelling, Span span) {
  assert(!spelling.empty());
  // Every word and symbol is looked up, and few of these share a first byte and a length, so this
  // is much quicker than hashing.
  constexpr std::size_t kBuckets = 512;
  const auto bucket_of = [](std::string_view text) {
    return (static_cast<unsigned char>(text.front()) * 4 + text.size()) % kBuckets;
  };
  static const auto buckets = [&] {
    std::vector<Spelling> entries(kKeywords.begin(), kKeywords.end());
    entries.insert(entries.end(), kSeparators.begin(), kSeparators.end());
    for (const Operator& entry : all_operators()) {
      entries.push_back({entry.spelling, Tok::Operator, entry.kind});
    }
    std::array<std::vector<Spelling>, kBuckets> table;
    for (const Spelling& entry : entries) {
      table[bucket_of(entry.text)].push_back(entry);
    }
    return table;
  }();

  const std::vector<Spelling>& bucket = buckets[bucket_of(spelling)];
  const auto found = std::ranges::find(bucket, spelling, &Spelling::text);
  const Tok kind = found != bucket.end() ? found->kind : Tok::Name;
  return {kind, span, std::string(spelling),
          kind == Tok::Operator ? syntax::tag_value(found->operator_kind) : Value()};
}

Token take_shared_symbol(syntax::Scanner& scanner, Diagnostics& diagnostics) {
  for (const std::size_t length : {2, 1}) {
    if (Token token = shared_token(scanner.rest().substr(0, length), {}); token.kind != Tok::Name) {
      scanner.skip(token.text.size());
      token.span = scanner.span();
      return token;
    }
  }
  if (scanner.accept("!=")) {
    diagnostics.error(scanner.span(), "'not equal' is written /=");
  } else {
    scanner.reject_character(diagnostics);
  }
  return {Tok::Invalid, scanner.span()};
}

std::vector<std::string> shared_words() {
  std::vector<std::string> words;
  words.reserve(kKeywords.size());
  for (const Spelling& keyword : kKeywords) {
    words.emplace_back(keyword.text);
  }
  for (const Operator& entry : all_operators()) {
    if (is_letter(entry.spelling.front())) {
      words.emplace_back(entry.spelling);
    }
  }
  return words;
}

Lexeme::Class lexeme_class_of(const Token& token) {
  if (token.kind == Tok::Literal) {
    return token.value.is_string() ? Lexeme::Class::String : Lexeme::Class::Number;
  }
  if (token.kind == Tok::Name) {
    return Lexeme::Class::Name;
  }
  return !token.text.empty() && is_letter(token.text[0]) ? Lexeme::Class::Keyword
                                                         : Lexeme::Class::Symbol;
}

}  // namespace polysetl::common
