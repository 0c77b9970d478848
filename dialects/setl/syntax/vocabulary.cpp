#include "dialects/setl/syntax/vocabulary.hpp"

#include <algorithm>
#include <array>

#include "core/source/text.hpp"

namespace polysetl::setl {
namespace {

using common::Level;

/// The operators that SETL2 lacks, or puts at another level, or gives another meaning.
constexpr auto kOwnOperators = std::to_array<common::Operator>({
    {OperatorKind::Impl, "impl", common::kImplication, Op::None},
    {OperatorKind::Or, "or", common::kDisjunction, Op::None},
    {OperatorKind::Default, "?", common::kDefaulting, Op::None},
    {OperatorKind::Npow, "npow", common::kSubsets, Op::SubsetsOfSize},
    {OperatorKind::With, "with", common::kInsertion, Op::With},
    {OperatorKind::Without, "less", common::kInsertion, Op::Without},
    {OperatorKind::Lessf, "lessf", common::kInsertion, Op::WithoutKey},
    {OperatorKind::Max, "max", common::kSum, Op::Maximum},
    {OperatorKind::Min, "min", common::kSum, Op::Minimum},
    {OperatorKind::Slash, "/", common::kProduct, Op::None},
    {OperatorKind::Div, "div", common::kProduct, Op::IntegerDivide},
    {OperatorKind::Rem, "rem", common::kProduct, Op::Remainder},
});

constexpr auto kOwnKeywords = std::to_array<std::string_view>(
    {"call", "command", "do", "doing", "expr", "fail", "goto", "init", "notexists", "of", "op",
     "pass", "quit", "repr", "routine", "step", "succeed", "term", "yield"});

using Synonym = std::pair<std::string_view, std::string_view>;

/// Second spellings of reserved words, with the usual ones.
constexpr auto kSynonyms = std::to_array<Synonym>({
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

Token named_operator(Span span, std::string name) {
  return {Tok::Operator, span, std::move(name), syntax::tag_value(OperatorKind::Named)};
}

bool is_infix(Form form) {
  return form == Form::Product || form == Form::Sum;
}

}  // namespace

const common::Operator& entry_of(OperatorKind kind) {
  const auto own = std::ranges::find(kOwnOperators, kind, &common::Operator::kind);
  return own != kOwnOperators.end() ? *own : common::shared_operator(kind);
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
  const Builtin* entry = claimed_.contains(name) ? nullptr : find_builtin(name);
  return entry != nullptr && entry->is_only_statement ? nullptr : entry;
}

Level Vocabulary::infix_level(const Token& symbol) const {
  if (const OperatorKind kind = operator_of(symbol); kind != OperatorKind::Named) {
    return entry_of(kind).level;
  }
  if (const auto own = operators_.find(symbol.text); own != operators_.end()) {
    return own->second == 2 ? common::kUserDefined : common::kNotInfix;
  }
  const Builtin* entry = builtin(symbol.text);
  if (entry == nullptr || !is_infix(entry->form)) {
    return common::kNotInfix;
  }
  return entry->form == Form::Sum ? common::kSum : common::kProduct;
}

Vocabulary::Prefix Vocabulary::prefix(const Token& symbol) const {
  if (const OperatorKind kind = operator_of(symbol); kind != OperatorKind::Named) {
    const bool is_tight = kind == OperatorKind::Plus || entry_of(kind).prefix != Op::None;
    return kind == OperatorKind::Not ? Prefix::Loose : is_tight ? Prefix::Tight : Prefix::None;
  }
  if (const auto own = operators_.find(symbol.text); own != operators_.end()) {
    return own->second == 1 ? Prefix::Tight : Prefix::None;
  }
  const Builtin* entry = builtin(symbol.text);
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
  if (const auto own = std::ranges::find(kOwnOperators, token.text, &common::Operator::spelling);
      own != kOwnOperators.end()) {
    token = {Tok::Operator, token.span, token.text, syntax::tag_value(own->kind)};
    return;
  }
  Token shared = common::shared_token(token.text, token.span);
  const Builtin* entry = builtin(token.text);
  if (shared.kind == Tok::Operator) {
    token = std::move(shared);
  } else if (operators_.contains(token.text) ||
             (entry != nullptr && entry->form < Form::Procedure)) {
    token = named_operator(token.span, token.text);
  } else if (!claimed_.contains(token.text)) {
    const auto synonym = std::ranges::find(kSynonyms, token.text, &Synonym::first);
    token = synonym != kSynonyms.end() ? common::shared_token(synonym->second, token.span)
                                       : std::move(shared);
    token.kind = has_word(kOwnKeywords, token.text) ? Tok::Keyword : token.kind;
  }
}

Tokens Vocabulary::classify(Tokens tokens) const {
  mark_contextual_words(tokens);
  Tokens classified;
  classified.reserve(tokens.size());
  for (Token& token : tokens) {
    const bool follows_dot = !classified.empty() && classified.back().kind == Tok::Dot;
    if (token.kind == Tok::Name && follows_dot && operators_.contains("." + token.text)) {
      classified.back() = named_operator(classified.back().span.to(token.span), "." + token.text);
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
