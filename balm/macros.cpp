#include "balm/macros.hpp"

#include <algorithm>
#include <optional>

#include "core/source/text.hpp"

namespace polysetl::cdc::macros {
namespace {

/// For one use in the source, and for the whole source.
constexpr std::size_t kMostTokensOfUse = 2'000'000;
constexpr std::size_t kMostTokensOfSource = 5'000'000;
constexpr char kFreshMark = '$';

/// For a name such as `ZZZA` with the prefix `ZZZ`, the place of its last letter in the alphabet.
std::optional<std::size_t> letter_after(std::string_view prefix, std::string_view name) {
  if (name.size() != prefix.size() + 1 || !name.starts_with(prefix) || !is_letter(name.back())) {
    return std::nullopt;
  }
  return name.back() - 'A';
}

int bracket_step(const Token& token) {
  if (is_sign(token, "(") || is_sign(token, "{") || is_sign(token, "[")) {
    return 1;
  }
  return is_sign(token, ")") || is_sign(token, "}") || is_sign(token, "]") ? -1 : 0;
}

class Expander {
 public:
  Expander(Tokens tokens, Macros& macros, MacroRules rules, Diagnostics& diagnostics, MacroLog* log)
      : pending_(std::move(tokens)),
        macros_(macros),
        rules_(rules),
        diagnostics_(diagnostics),
        log_(log) {
    std::ranges::reverse(pending_);
    unread_ = pending_.size();
  }

  Tokens run() {
    Tokens result;
    result.reserve(pending_.size());
    while (ahead().kind != Tok::End) {
      if (is_sign(ahead(), "+") && is_sign(ahead(1), "*")) {
        define();
      } else if (rules_.stars_open_definition && at_stars() && ahead(2).kind == Tok::Name) {
        warn_of_stars();
        define();
      } else if (Macro* macro = macro_ahead()) {
        expand(*macro);
      } else {
        result.push_back(take());
      }
    }
    result.push_back(take());
    return result;
  }

 private:
  /// What the `ZZZ` and `ZZY` names stand for in one expansion.
  using Generated = std::vector<std::pair<std::string_view, Token>>;

  [[nodiscard]] const Token& ahead(std::size_t count = 0) const {
    return pending_[pending_.size() - 1 - std::min(count, pending_.size() - 1)];
  }
  [[nodiscard]] bool at_stars() const { return is_sign(ahead(), "*") && is_sign(ahead(1), "*"); }

  Macro* macro_ahead() {
    if (ahead().kind != Tok::Name) {
      return nullptr;
    }
    const auto found = macros_.definitions.find(ahead().text);
    return found != macros_.definitions.end() ? &found->second : nullptr;
  }

  Token take() {
    Token token = std::move(pending_.back());
    pending_.pop_back();
    if (pending_.size() < unread_) {
      unread_ = pending_.size();
      made_for_use_ = 0;
    }
    return token;
  }

  bool accept(std::string_view sign) {
    const bool is_next = is_sign(ahead(), sign);
    if (is_next) {
      take();
    }
    return is_next;
  }

  Token take_name() {
    if (ahead().kind != Tok::Name) {
      throw SourceError(ahead().span, "expected a name here, in the heading of a macro");
    }
    return take();
  }

  void warn_of_stars() {
    if (!std::exchange(has_warned_, true)) {
      diagnostics_.warning(covering(ahead().span, ahead(1).span),
                           "a macro's definition opens with '+*'; here and below, '**' is read so");
    }
  }

  void define() {
    const Span start = take().span;
    take();
    const Token name = take_name();
    Macro macro{name.span};
    Tokens parameters;
    if (accept("(")) {
      do {
        macro.parameters.push_back(parameters.emplace_back(take_name()).text);
      } while (accept(","));
      if (!accept(")")) {
        throw SourceError(ahead().span, "expected ')' after the macro's parameters");
      }
    }
    if (!accept("=") && !at_stars()) {
      throw SourceError(ahead().span, "expected '=' before the macro's text");
    }
    while (!at_stars()) {
      if (ahead().kind == Tok::End) {
        throw SourceError(start, fmt::format("the macro {} is not closed by '**'", name.text));
      }
      macro.text.push_back(take());
    }
    take();
    const Span extent = covering(start, take().span);
    if (macro.text.empty()) {
      note_dropping(name);
      macros_.definitions.erase(name.text);
      return;
    }
    if (log_ != nullptr) {
      log_->note_definition(name, extent, std::move(parameters), macro.text);
    }
    Macro& entry = macros_.definitions[name.text];
    macro.replaces_used = entry.is_used || entry.replaces_used;
    entry = std::move(macro);
  }

  void note_dropping(const Token& name) {
    const auto dropped = macros_.definitions.find(name.text);
    if (log_ != nullptr && dropped != macros_.definitions.end()) {
      log_->note_use(name, dropped->second.span, {});
    }
  }

  /// The tokens between the brackets after `use`, whose span grows to cover them.
  Tokens take_bracketed(Token& use) {
    Tokens inside;
    for (int depth = 0; depth > 0 || !is_sign(ahead(), ")");) {
      if (ahead().kind == Tok::End) {
        throw SourceError(use.span, fmt::format("the arguments of {} are not closed", use.text));
      }
      depth += bracket_step(inside.emplace_back(take()));
    }
    use.span = covering(use.span, take().span);
    return inside;
  }

  /// Splits at the commas outside brackets, except those that belong to `field_operator`.
  static std::vector<std::span<const Token>> split(std::span<const Token> inside,
                                                   std::string_view field_operator) {
    std::vector<std::span<const Token>> arguments;
    std::size_t start = 0;
    int depth = 0;
    int commas_owed = 0;
    for (std::size_t index = 0; index < inside.size(); ++index) {
      const Token& token = inside[index];
      depth += bracket_step(token);
      if (depth == 0 && token.kind == Tok::Dotted && token.text == field_operator) {
        commas_owed += 2;
      } else if (depth == 0 && is_sign(token, ",") && commas_owed > 0) {
        --commas_owed;
      } else if (depth == 0 && is_sign(token, ",")) {
        arguments.push_back(inside.subspan(start, index - start));
        start = index + 1;
      }
    }
    arguments.push_back(inside.subspan(start));
    return arguments;
  }

  void expand(Macro& macro) {
    Token use = take();
    const Span name_span = use.span;
    Tokens inside;
    std::vector<std::span<const Token>> arguments;
    if (!macro.parameters.empty() && accept("(")) {
      inside = take_bracketed(use);
      arguments = split(inside, {});
    }
    if (arguments.size() > macro.parameters.size()) {
      arguments = split(inside, rules_.field_operator);
    }
    if (arguments.size() != macro.parameters.size()) {
      throw SourceError(
          use.span, fmt::format("the macro {} takes {}, but is given {}", use.text,
                                count_of(macro.parameters.size(), "argument"), arguments.size()));
    }
    macro.is_used = true;
    const Span span = record_expansion(use, macro);
    if (log_ != nullptr) {
      log_->note_use({Tok::Name, name_span, use.text}, macro.span, span);
    }
    Generated generated;
    std::for_each(macro.text.rbegin(), macro.text.rend(), [&](const Token& token) {
      const auto parameter = token.kind == Tok::Name
                                 ? std::ranges::find(macro.parameters, token.text)
                                 : macro.parameters.end();
      if (parameter != macro.parameters.end()) {
        const auto argument = arguments[parameter - macro.parameters.begin()];
        count_made(argument.size(), use);
        pending_.insert(pending_.end(), argument.rbegin(), argument.rend());
      } else {
        count_made(1, use);
        pending_.emplace_back(meaning_of(token, generated)).span = span;
      }
    });
  }

  /// Yields the span for the tokens of the macro's text.
  static Span record_expansion(const Token& use, const Macro& macro) {
    const Source& source = *use.span.source;
    const std::uint32_t outer = use.span.expansion;
    const std::uint32_t depth = outer == 0 ? 0 : source.expansion(outer).depth + 1;
    if (depth > syntax::kDeepestNesting) {
      throw SourceError(
          use.span, fmt::format("macros are nested more than {} levels deep; does {} use itself?",
                                syntax::kDeepestNesting, use.text));
    }
    const Span definition = macro.span.source == &source ? macro.span : Span();
    Span span = use.span;
    span.expansion = source.record({use.text, definition, outer, depth});
    return span;
  }

  void count_made(std::size_t count, const Token& use) {
    made_for_use_ += count;
    made_for_source_ += count;
    if (made_for_use_ > kMostTokensOfUse || made_for_source_ > kMostTokensOfSource) {
      throw SourceError(
          use.span,
          fmt::format("macros expand to more than {} tokens; does {} use itself?",
                      made_for_use_ > kMostTokensOfUse ? kMostTokensOfUse : kMostTokensOfSource,
                      use.text));
    }
  }

  /// A token of a macro's text, or the name or number that it stands for in this expansion.
  const Token& meaning_of(const Token& token, Generated& generated) {
    const std::optional<std::size_t> counter = letter_after("ZZY", token.text);
    if (token.kind != Tok::Name || (!counter && !letter_after("ZZZ", token.text))) {
      return token;
    }
    const auto known = std::ranges::find(generated, token.text, &Generated::value_type::first);
    if (known != generated.end()) {
      return known->second;
    }
    Token made{Tok::Name, {}};
    if (counter) {
      const std::int64_t number = ++macros_.counters.at(*counter);
      made = {Tok::Literal, {}, std::to_string(number), Value::small(number)};
    } else {
      made.text = token.text + kFreshMark + std::to_string(++macros_.fresh_names);
    }
    return generated.emplace_back(token.text, std::move(made)).second;
  }

  /// The next token is last. The first `unread_` are the source's own.
  Tokens pending_;
  std::size_t unread_ = 0;
  Macros& macros_;
  MacroRules rules_;
  Diagnostics& diagnostics_;
  MacroLog* log_;
  /// How many tokens have been made since the source was last read, and in all.
  std::size_t made_for_use_ = 0;
  std::size_t made_for_source_ = 0;
  bool has_warned_ = false;
};

}  // namespace

Tokens expand_macros(Tokens tokens, Macros& macros, MacroRules rules, Diagnostics& diagnostics,
                     MacroLog* log) {
  const Token end = tokens.back();
  try {
    return Expander(std::move(tokens), macros, rules, diagnostics, log).run();
  } catch (const SourceError& error) {
    diagnostics.add(error.diagnostic());
    return {end};
  }
}

bool is_fresh_name(std::string_view name) {
  return name.find(kFreshMark) != std::string_view::npos;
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

}  // namespace polysetl::cdc::macros
