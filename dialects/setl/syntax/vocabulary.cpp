#include "dialects/setl/syntax/vocabulary.hpp"

#include <algorithm>
#include <array>

#include "core/source/text.hpp"

namespace polysetl::setl {
namespace {

using common::Level;

/// The operators that SETL2 lacks, or puts at another level, or gives another meaning.
constexpr auto kOwnOperators = std::to_array<common::Operator>({
    {"impl", common::kImplication, Op::None},
    {"or", common::kDisjunction, Op::None},
    {"?", common::kDefaulting, Op::None},
    {"npow", common::kSubsets, Op::SubsetsOfSize},
    {"with", common::kInsertion, Op::With},
    {"less", common::kInsertion, Op::Without},
    {"lessf", common::kInsertion, Op::WithoutKey},
    {"max", common::kSum, Op::Maximum},
    {"min", common::kSum, Op::Minimum},
    {"/", common::kProduct, Op::None},
    {"div", common::kProduct, Op::IntegerDivide},
    {"rem", common::kProduct, Op::Remainder},
});

constexpr auto kOwnKeywords = std::to_array<std::string_view>(
    {"call", "command", "do", "doing", "expr", "fail", "goto", "init", "notexists", "of", "op",
     "pass", "quit", "repr", "routine", "step", "succeed", "term", "yield"});

/// Second spellings of reserved words, with the usual ones.
constexpr auto kSynonyms = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"operator", "op"},
    {"proc", "procedure"},
    {"prog", "program"},
    {"st", "|"},
    {"where", "|"},
});

/// The reserved words that the SETL of 1979 did not have, and a program may therefore claim.
constexpr auto kLaterKeywords =
    std::to_array<std::string_view>({"call", "command", "null", "operator", "otherwise", "package",
                                     "routine", "sel", "use", "when", "where"});

template <class List>
bool has_word(const List& list, std::string_view word) {
  return std::ranges::find(list, word) != list.end();
}

bool is_infix(Form form) {
  return form == Form::Product || form == Form::Sum;
}

}  // namespace

const common::Operator* find_operator(std::string_view spelling) {
  const auto* own = std::ranges::find(kOwnOperators, spelling, &common::Operator::spelling);
  return own != kOwnOperators.end() ? own : common::find_operator(spelling);
}

std::vector<std::string> reserved_words() {
  std::vector<std::string> words = common::shared_words();
  words.insert(words.end(), kOwnKeywords.begin(), kOwnKeywords.end());
  for (const auto& [synonym, usual] : kSynonyms) {
    words.emplace_back(synonym);
  }
  for (const common::Operator& entry : kOwnOperators) {
    if (is_letter(entry.spelling.front()) && !has_word(words, entry.spelling)) {
      words.emplace_back(entry.spelling);
    }
  }
  return words;
}

const Builtin* Vocabulary::builtin(std::string_view name) const {
  return claimed_.contains(name) ? nullptr : find_builtin(name);
}

Level Vocabulary::infix_level(std::string_view spelling) const {
  if (const common::Operator* entry = find_operator(spelling)) {
    return entry->level;
  }
  if (const auto own = operators_.find(spelling); own != operators_.end()) {
    return own->second == 2 ? common::kUserDefined : common::kNotInfix;
  }
  const Builtin* entry = builtin(spelling);
  if (entry == nullptr || !is_infix(entry->form)) {
    return common::kNotInfix;
  }
  return entry->form == Form::Sum ? common::kSum : common::kProduct;
}

Vocabulary::Prefix Vocabulary::prefix(std::string_view spelling) const {
  if (const common::Operator* entry = find_operator(spelling)) {
    return entry->prefix == Op::Not                       ? Prefix::Loose
           : entry->prefix != Op::None || spelling == "+" ? Prefix::Tight
                                                          : Prefix::None;
  }
  if (const auto own = operators_.find(spelling); own != operators_.end()) {
    return own->second == 1 ? Prefix::Tight : Prefix::None;
  }
  const Builtin* entry = builtin(spelling);
  return entry == nullptr                 ? Prefix::None
         : entry->form == Form::Prefix    ? Prefix::Tight
         : entry->form == Form::Predicate ? Prefix::Loose
                                          : Prefix::None;
}

void Vocabulary::claim(const Token& token) {
  const Builtin* entry = token.kind == Tok::Name ? find_builtin(token.text) : nullptr;
  // `magic := false` and `n bit_or:= 1` use the built-ins, and claim nothing.
  if ((entry != nullptr && entry->form != Form::Variable && !is_infix(entry->form)) ||
      has_word(kLaterKeywords, token.text)) {
    claimed_.insert(token.text);
  }
}

/// From the word that starts the header of a procedure, operator or command, to its semicolon.
void Vocabulary::learn_header(std::span<const Token> header) {
  const std::string& word = header.front().text;
  const bool is_dotted = header.size() > 1 && header[1].kind == Tok::Dot;
  const std::span<const Token> rest = header.subspan(is_dotted ? 2 : 1);
  if (rest.empty() || rest.front().kind != Tok::Name) {
    return;
  }
  const std::string name = (is_dotted ? "." : "") + rest.front().text;
  if (word == "command") {
    commands_.insert(name);
  } else if (word.starts_with("op")) {
    operators_[name] = std::ranges::count(rest, Tok::Comma, &Token::kind) > 0 ? 2 : 1;
  }
  std::ranges::for_each(rest.subspan(is_dotted ? 1 : 0), [&](const Token& token) { claim(token); });
}

/// From `var` or `const` to its semicolon.
void Vocabulary::learn_declaration(std::span<const Token> declaration) {
  int depth = 0;
  for (std::size_t index = 1; index < declaration.size(); ++index) {
    if (depth == 0 && (index == 1 || declaration[index - 1].kind == Tok::Comma)) {
      claim(declaration[index]);
    }
    const Tok kind = declaration[index].kind;
    depth += kind == Tok::LeftParen || kind == Tok::LeftBracket || kind == Tok::LeftBrace ? 1 : 0;
    depth -=
        kind == Tok::RightParen || kind == Tok::RightBracket || kind == Tok::RightBrace ? 1 : 0;
  }
}

void Vocabulary::learn(const Tokens& tokens) {
  constexpr auto kHeaderWords =
      std::to_array<std::string_view>({"proc", "procedure", "op", "operator", "command"});
  std::size_t start = 0;
  for (std::size_t index = 0; index < tokens.size(); ++index) {
    const Token& token = tokens[index];
    const bool is_field = index > 1 && tokens[index - 2].kind == Tok::Dot;
    const bool is_assigned = token.kind == Tok::Assign && index > 0 && !is_field;
    const bool is_bound = token.text == "in" && index > 1 && tokens[index - 2].text == "for";
    if (is_assigned || is_bound) {
      claim(tokens[index - 1]);
    } else if (token.kind == Tok::Semicolon) {
      const std::span<const Token> statement = std::span(tokens).subspan(start, index - start);
      if (has_word(kHeaderWords, tokens[start].text)) {
        learn_header(statement);
      } else if (tokens[start].text == "var" || tokens[start].text == "const") {
        learn_declaration(statement);
      }
      start = index + 1;
    }
  }
}

void Vocabulary::classify_word(Token& token) const {
  if (infix_level(token.text) != common::kNotInfix || prefix(token.text) != Prefix::None) {
    token.kind = Tok::Operator;
    return;
  }
  if (claimed_.contains(token.text)) {
    return;
  }
  for (const auto& [synonym, usual] : kSynonyms) {
    if (token.text == synonym) {
      token.text = usual;
    }
  }
  token.kind =
      has_word(kOwnKeywords, token.text) ? Tok::Keyword : common::shared_kind_of(token.text);
}

Tokens Vocabulary::classify(Tokens tokens) const {
  Tokens classified;
  classified.reserve(tokens.size());
  for (Token& token : tokens) {
    const bool follows_dot = !classified.empty() && classified.back().kind == Tok::Dot;
    if (token.kind == Tok::Name && follows_dot && operators_.contains("." + token.text)) {
      classified.back() = {Tok::Operator, classified.back().span.to(token.span), "." + token.text};
      continue;
    }
    // After a dot, any word names a field.
    if (token.kind == Tok::Name && !follows_dot) {
      classify_word(token);
    }
    classified.push_back(std::move(token));
  }
  return classified;
}

}  // namespace polysetl::setl
