#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "core/source/text.hpp"
#include "core/syntax/macro_log.hpp"
#include "core/syntax/scope.hpp"
#include "core/syntax/token_stream.hpp"

// The expansion of macros, from tokens to tokens. A use is replaced by the macro's body, with the
// arguments in place of the parameters, and the result is read again. Dialects differ mainly in how
// a definition is written, so each of them reads its own definitions.
//
// A token from a body gets the span of the use, marked with the expansion. An error then shows the
// line that the reader wrote, and the definition of each macro that the token came through.
namespace polysetl::syntax {

/// Joins a fresh name to its number. No dialect allows it in a name, so no program can spell one.
constexpr char kFreshMark = '$';

inline bool is_fresh_name(std::string_view name) {
  return name.find(kFreshMark) != std::string_view::npos;
}

/// Notes in the source that `macro` is used at `use`, and yields the span for the tokens it makes.
/// `definition` may be null. Throws a `SourceError` if macros are nested too deeply.
Span record_expansion(const std::string& macro, Span use, Span definition);
/// Whether the text at `span` was made by `macro`, or by a use that it made.
bool came_through(Span span, std::string_view macro);
SourceError wrong_macro_arguments(std::string_view macro, Span use, Span definition,
                                  std::size_t wanted, std::size_t given);

template <class Kind>
struct Macro {
  /// Its name, in the definition.
  Span span;
  bool takes_arguments = false;
  std::vector<std::string> parameters = {};
  /// The names in the body that stand for something new in each expansion.
  std::vector<std::string> locals = {};
  std::vector<Token<Kind>> body = {};
  bool is_used = false;
  /// It replaces a definition that had been used.
  bool replaces_used = false;
  /// The program defined it, rather than a dialect's library, whose source may not last as long as
  /// a diagnostic does.
  bool is_programs_own = false;

  /// The place of the definition, as an error may show it. It may be null.
  [[nodiscard]] Span shown_span() const { return is_programs_own ? span : Span(); }
};

/// What expansion carries from one source to the next.
template <class Kind>
struct MacroTable {
  NameTable<Macro<Kind>> definitions = {};
  std::size_t fresh_name_count = 0;
};

enum class MacroStyle : std::uint8_t {
  /// Arguments are put in as they stand, and brackets of any shape shield a comma.
  Plain,
  /// As in C: arguments are expanded first, and only parentheses shield a comma. A macro's name is
  /// left alone inside its own expansion, and where no arguments follow although it takes some.
  C,
};

/// `Kind` must have `End`, `Invalid`, `Name` and `Literal`. Names and signs are known by their
/// tokens' text. One expander should serve a whole source, since it holds the budget for that
/// source. A program's text is expanded with a log, and a library's without.
template <class Kind>
class MacroExpander {
 public:
  using Tokens = std::vector<Token<Kind>>;

  MacroExpander(MacroTable<Kind>& table, MacroStyle style, MacroLog* log = nullptr)
      : table_(table), style_(style), log_(log) {}
  MacroExpander(const MacroExpander&) = delete;
  MacroExpander& operator=(const MacroExpander&) = delete;
  virtual ~MacroExpander() = default;

  /// Replaces each use in `tokens`, which need not have an `End`. Throws a `SourceError`.
  Tokens expand(Tokens tokens) {
    admit(tokens.size());
    return rescan(std::move(tokens));
  }

  /// The same, but it reports each fault and goes on, with an `Invalid` token in place of the use.
  /// Once the source has too many faults or has spent its budget, uses are left as they are.
  Tokens expand(Tokens tokens, Diagnostics& diagnostics) {
    assert(style_ == MacroStyle::Plain);
    admit(tokens.size());
    std::ranges::reverse(tokens);
    pending_ = std::move(tokens);
    Tokens result;
    for (std::size_t sound = 0; !pending_.empty();) {
      sound = pending_.size() == unread_ ? result.size() : sound;
      try {
        read_next(result);
      } catch (const SourceError& error) {
        diagnostics.add(error.diagnostic());
        ++fault_count_;
        pending_.erase(pending_.begin() + static_cast<std::ptrdiff_t>(unread_), pending_.end());
        result.erase(result.begin() + static_cast<std::ptrdiff_t>(sound), result.end());
        result.push_back({Kind::Invalid, error.diagnostic().span});
      }
    }
    return result;
  }

  /// `extent` is the whole definition. `macro` gets its span and its parameters from the tokens.
  void define(const Token<Kind>& name, const Tokens& parameters, Span extent, Macro<Kind> macro) {
    macro.span = name.span;
    macro.is_programs_own = log_ != nullptr;
    macro.takes_arguments |= !parameters.empty();
    for (const Token<Kind>& parameter : parameters) {
      macro.parameters.push_back(parameter.text);
    }
    if (log_ != nullptr) {
      log_->note_definition({name.text, name.span}, extent, words_of(parameters),
                            words_of(macro.body));
    }
    Macro<Kind>& entry = table_.definitions[name.text];
    macro.replaces_used = entry.is_used || entry.replaces_used;
    entry = std::move(macro);
  }

  void drop(const Token<Kind>& name) {
    if (const auto found = table_.definitions.find(name.text); found != table_.definitions.end()) {
      if (log_ != nullptr) {
        log_->note_use({name.text, name.span}, found->second.span, {});
      }
      table_.definitions.erase(found);
    }
  }

 protected:
  /// For definitions that stand among the tokens: takes one if it is next, and says whether it did.
  virtual bool take_definition() { return false; }
  /// What one of a macro's `locals` stands for in a new expansion.
  virtual Token<Kind> make_local(const std::string& name) {
    return {Kind::Name, {}, name + kFreshMark + std::to_string(++table_.fresh_name_count)};
  }
  /// How many of the commas after `token` belong to it. That is asked only of a use that would
  /// otherwise have too many arguments.
  [[nodiscard]] virtual int commas_of(const Token<Kind>& /*token*/) const { return 0; }

  [[nodiscard]] const Token<Kind>& peek(std::size_t ahead = 0) const {
    return ahead < pending_.size() ? pending_[pending_.size() - 1 - ahead] : end_;
  }
  [[nodiscard]] bool at_sign(std::string_view sign, std::size_t ahead = 0) const {
    return is_sign(peek(ahead), sign);
  }
  bool accept_sign(std::string_view sign) {
    const bool is_next = at_sign(sign);
    if (is_next) {
      next();
    }
    return is_next;
  }
  Token<Kind> next() {
    assert(!pending_.empty());
    Token<Kind> token = std::move(pending_.back());
    pending_.pop_back();
    if (pending_.size() < unread_) {
      unread_ = pending_.size();
      spent_on_use_ = 0;
    }
    return token;
  }

 private:
  // The budgets count the tokens that are made. They stop a macro that doubles itself before it has
  // taken noticeable time or memory, and leave a long program room for many ordinary uses.
  static constexpr std::size_t kBudgetOfUse = 200'000;
  static constexpr std::size_t kLeastBudget = 400'000;
  static constexpr std::size_t kBudgetPerToken = 200;
  static constexpr std::size_t kGreatestBudget = 5'000'000;
  /// Each fault can cost a search to the end of the text.
  static constexpr std::size_t kMostFaults = 100;

  void admit(std::size_t count) {
    source_budget_ = std::min(source_budget_ + kBudgetPerToken * count, kGreatestBudget);
    unread_ = count;
  }

  static bool is_sign(const Token<Kind>& token, std::string_view sign) {
    return token.kind != Kind::Literal && token.text == sign;
  }

  static std::vector<MacroLog::Word> words_of(const Tokens& tokens) {
    std::vector<MacroLog::Word> words;
    for (const Token<Kind>& token : tokens) {
      if (token.kind != Kind::Literal && !token.text.empty() && is_name_character(token.text[0])) {
        words.push_back({token.text, token.span});
      }
    }
    return words;
  }

  Tokens rescan(Tokens tokens) {
    std::ranges::reverse(tokens);
    pending_ = std::move(tokens);
    Tokens result;
    result.reserve(pending_.size());
    while (!pending_.empty()) {
      read_next(result);
    }
    return result;
  }

  void read_next(Tokens& result) {
    if (take_definition()) {
      return;
    }
    const bool has_given_up =
        fault_count_ >= kMostFaults || (fault_count_ > 0 && spent_on_source_ > source_budget_);
    if (Macro<Kind>* macro = has_given_up ? nullptr : macro_ahead()) {
      replace_use(*macro);
    } else {
      result.push_back(next());
    }
  }

  Macro<Kind>* macro_ahead() {
    const Token<Kind>& name = peek();
    const auto found =
        name.kind == Kind::Name ? table_.definitions.find(name.text) : table_.definitions.end();
    if (found == table_.definitions.end()) {
      return nullptr;
    }
    const bool is_left_alone =
        style_ == MacroStyle::C &&
        ((found->second.takes_arguments && !at_sign("(", 1)) || came_through(name.span, name.text));
    return is_left_alone ? nullptr : &found->second;
  }

  void replace_use(Macro<Kind>& macro) {
    Token<Kind> use = next();
    const Span name = use.span;
    std::vector<Tokens> meanings = take_arguments(use, macro);
    for (const std::string& local : macro.locals) {
      meanings.push_back({make_local(local)});
    }
    macro.is_used = true;
    const Span made = record_expansion(use.text, use.span, macro.shown_span());
    if (log_ != nullptr) {
      log_->note_use({use.text, name}, macro.span, made);
    }
    for (auto token = macro.body.rbegin(); token != macro.body.rend(); ++token) {
      const std::size_t index = index_of_meaning(*token, macro);
      const std::span<const Token<Kind>> tokens = index < meanings.size()
                                                      ? std::span(std::as_const(meanings[index]))
                                                      : std::span(&std::as_const(*token), 1);
      spend(tokens, use);
      pending_.insert(pending_.end(), tokens.rbegin(), tokens.rend());
      if (index >= macro.parameters.size()) {
        pending_.back().span = made;
      }
    }
  }

  /// The parameters count first, and then the locals. Any other token is past them both.
  static std::size_t index_of_meaning(const Token<Kind>& token, const Macro<Kind>& macro) {
    const auto index_in = [&](const std::vector<std::string>& names) -> std::size_t {
      return token.kind == Kind::Name ? std::ranges::find(names, token.text) - names.begin()
                                      : names.size();
    };
    const std::size_t parameter = index_in(macro.parameters);
    return parameter < macro.parameters.size() ? parameter : parameter + index_in(macro.locals);
  }

  /// How many tokens come before the ')' that closes the arguments of `use`.
  [[nodiscard]] std::size_t length_of_arguments(const Token<Kind>& use) const {
    std::size_t length = 0;
    for (int depth = 0; depth > 0 || !at_sign(")", length); depth += bracket_step(peek(length++))) {
      if (peek(length).kind == Kind::End) {
        throw SourceError(use.span,
                          fmt::format("the arguments of {} have no closing ')'", use.text));
      }
    }
    return length;
  }

  /// The span of `use` grows to cover the arguments.
  std::vector<Tokens> take_arguments(Token<Kind>& use, const Macro<Kind>& macro) {
    std::vector<Tokens> arguments;
    if (macro.takes_arguments && accept_sign("(")) {
      Tokens inside;
      for (std::size_t count = length_of_arguments(use); count > 0; --count) {
        inside.push_back(next());
      }
      use.span = covering(use.span, next().span);
      if (!inside.empty() || !macro.parameters.empty()) {
        arguments = split(inside, false);
      }
      if (arguments.size() > macro.parameters.size()) {
        arguments = split(inside, true);
      }
    }
    if (arguments.size() != macro.parameters.size()) {
      throw wrong_macro_arguments(use.text, use.span, macro.shown_span(), macro.parameters.size(),
                                  arguments.size());
    }
    if (style_ == MacroStyle::C) {
      expand_arguments(arguments, use);
    }
    return arguments;
  }

  void expand_arguments(std::vector<Tokens>& arguments, const Token<Kind>& use) {
    Tokens rest = std::move(pending_);
    const std::size_t unread = std::exchange(unread_, 0);
    for (Tokens& argument : arguments) {
      spend(argument, use);
      argument = with_stack_room([&] { return rescan(std::move(argument)); });
    }
    pending_ = std::move(rest);
    unread_ = unread;
  }

  [[nodiscard]] int bracket_step(const Token<Kind>& token) const {
    const auto is_bracket = [&](std::string_view round, std::string_view square,
                                std::string_view curly) {
      return is_sign(token, round) ||
             (style_ == MacroStyle::Plain && (is_sign(token, square) || is_sign(token, curly)));
    };
    return (is_bracket("(", "[", "{") ? 1 : 0) - (is_bracket(")", "]", "}") ? 1 : 0);
  }

  [[nodiscard]] std::vector<Tokens> split(const Tokens& inside, bool lends_commas) const {
    std::vector<Tokens> arguments(1);
    int depth = 0;
    int commas_owed = 0;
    for (const Token<Kind>& token : inside) {
      depth += bracket_step(token);
      const bool is_comma = depth == 0 && is_sign(token, ",");
      if (is_comma && commas_owed == 0) {
        arguments.emplace_back();
        continue;
      }
      commas_owed += (depth == 0 && lends_commas ? commas_of(token) : 0) - (is_comma ? 1 : 0);
      arguments.back().push_back(token);
    }
    return arguments;
  }

  void spend(std::span<const Token<Kind>> tokens, const Token<Kind>& use) {
    for (const Token<Kind>& token : tokens) {
      // A long string takes the memory of several tokens.
      const std::size_t cost = 1 + token.text.size() / sizeof token;
      spent_on_use_ += cost;
      spent_on_source_ += cost;
    }
    if (spent_on_use_ > kBudgetOfUse || spent_on_source_ > source_budget_) {
      throw SourceError(
          use.span,
          fmt::format("macros expand to more than {} tokens; does {} use itself?",
                      spent_on_use_ > kBudgetOfUse ? kBudgetOfUse : source_budget_, use.text));
    }
  }

  MacroTable<Kind>& table_;
  MacroStyle style_;
  MacroLog* log_;
  /// The next token is last. The first `unread_` are the source's own.
  Tokens pending_;
  std::size_t unread_ = 0;
  Token<Kind> end_{Kind::End, {}};
  /// What has been made since a token of the source itself was last read.
  std::size_t spent_on_use_ = 0;
  std::size_t spent_on_source_ = 0;
  std::size_t source_budget_ = kLeastBudget;
  std::size_t fault_count_ = 0;
};

}  // namespace polysetl::syntax
