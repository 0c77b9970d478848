#include "balm/macros.hpp"

#include <algorithm>
#include <utility>

#include "core/source/text.hpp"

namespace polysetl::cdc {
namespace {

constexpr std::string_view kCounterPrefix = "ZZY";
constexpr std::string_view kFreshPrefix = "ZZZ";

/// Whether the token is `ZZYA` to `ZZYZ`, or `ZZZA` to `ZZZZ`.
bool is_local(const Token& token) {
  const std::string& name = token.text;
  return token.kind == Tok::Name && name.size() == kFreshPrefix.size() + 1 &&
         (name.starts_with(kCounterPrefix) || name.starts_with(kFreshPrefix)) &&
         is_letter(name.back());
}

class DeckExpander final : public syntax::MacroExpander<Tok> {
 public:
  DeckExpander(Macros& macros, MacroRules rules, Diagnostics& diagnostics, syntax::MacroLog* log)
      : MacroExpander(macros, syntax::MacroStyle::Plain, log),
        macros_(macros),
        rules_(rules),
        diagnostics_(diagnostics) {}

 private:
  [[nodiscard]] bool at_stars() const { return at_sign("*") && at_sign("*", 1); }

  bool take_definition() override {
    const bool is_misprint =
        rules_.stars_open_definition && at_stars() && peek(2).kind == Tok::Name;
    if (!is_misprint && !(at_sign("+") && at_sign("*", 1))) {
      return false;
    }
    const Span start = next().span;
    const Span opener = covering(start, next().span);
    if (is_misprint && !std::exchange(has_warned_, true)) {
      diagnostics_.warning(opener,
                           "a macro's definition opens with '+*'; here and below, '**' is read so");
    }
    try {
      take_rest_of_definition(start);
    } catch (const SourceError& error) {
      diagnostics_.add(error.diagnostic());
      skip_rest_of_definition();
    }
    return true;
  }

  void skip_rest_of_definition() {
    while (peek().kind != Tok::End && !at_stars()) {
      next();
    }
    accept_sign("*");
    accept_sign("*");
  }

  void take_rest_of_definition(Span start) {
    const Token name = take_name();
    const Tokens parameters = take_parameters();
    if (!accept_sign("=") && !at_stars()) {
      std::vector<Note> notes;
      if (parameters.empty() && peek().kind == Tok::Name && (at_sign("=", 1) || at_sign("(", 1))) {
        notes.push_back(
            {fmt::format("is the name {}{}, with a stray blank in it?", name.text, peek().text)});
      }
      throw SourceError(peek().span, "expected '=' before the macro's text", std::move(notes));
    }
    Macro macro{name.span};
    while (!at_stars()) {
      if (peek().kind == Tok::End) {
        throw SourceError(start, fmt::format("the macro {} is not closed by '**'", name.text));
      }
      const Token& token = macro.body.emplace_back(next());
      if (is_local(token) && std::ranges::count(macro.locals, token.text) == 0 &&
          std::ranges::count(parameters, token.text, &Token::text) == 0) {
        macro.locals.push_back(token.text);
      }
    }
    next();
    const Span extent = covering(start, next().span);
    macro.body.empty() ? drop(name) : define(name, parameters, extent, std::move(macro));
  }

  Token take_name() {
    if (peek().kind != Tok::Name) {
      throw SourceError(peek().span, "expected a name here, in the heading of a macro");
    }
    return next();
  }

  Tokens take_parameters() {
    Tokens parameters;
    if (accept_sign("(")) {
      do {
        parameters.push_back(take_name());
      } while (accept_sign(","));
      if (!accept_sign(")")) {
        throw SourceError(peek().span, "expected ')' after the macro's parameters");
      }
    }
    return parameters;
  }

  Token make_local(const std::string& name) override {
    if (!name.starts_with(kCounterPrefix)) {
      return MacroExpander::make_local(name);
    }
    const std::int64_t number = ++macros_.counters.at(name.back() - 'A');
    return {Tok::Literal, {}, std::to_string(number), Value::small(number)};
  }

  [[nodiscard]] int commas_of(const Token& token) const override {
    return token.kind == Tok::Dotted && token.text == rules_.field_operator ? 2 : 0;
  }

  Macros& macros_;
  MacroRules rules_;
  Diagnostics& diagnostics_;
  bool has_warned_ = false;
};

}  // namespace

Tokens expand_macros(Tokens tokens, Macros& macros, MacroRules rules, Diagnostics& diagnostics,
                     syntax::MacroLog* log) {
  return DeckExpander(macros, rules, diagnostics, log).expand(std::move(tokens), diagnostics);
}

std::vector<Lexeme> expanded_lexemes(const Tokens& tokens, const std::vector<Span>& comments,
                                     const std::function<Lexeme::Class(const Token&)>& classify,
                                     const std::function<std::string(const Token&)>& spell) {
  std::vector<Lexeme> lexemes;
  auto comment = comments.begin();
  for (const Token& token : tokens) {
    const bool is_end = token.kind == Tok::End;
    for (; comment != comments.end() && (is_end || comment->begin < token.span.begin); ++comment) {
      lexemes.push_back({Lexeme::Class::Comment, *comment});
    }
    if (!is_end) {
      lexemes.push_back(
          {classify(token), token.span, token.span.expansion != 0 ? spell(token) : ""});
    }
  }
  return lexemes;
}

}  // namespace polysetl::cdc
