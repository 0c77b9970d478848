#include "dialects/setlb/syntax/macros.hpp"

#include <algorithm>

#include "core/source/text.hpp"

namespace polysetl::setlb {
namespace {

constexpr std::size_t kMostExpandedTokens = 2'000'000;

/// Rescans what it expands, so a macro may use and even define others.
class Expander {
 public:
  Expander(Tokens tokens, Macros& macros) : pending_(std::move(tokens)), macros_(macros) {
    std::ranges::reverse(pending_);
  }

  Tokens run() {
    Tokens result;
    while (ahead().kind != Tok::End) {
      if (is_sign(ahead(), "+") && is_sign(ahead(1), "*")) {
        define();
      } else if (ahead().kind == Tok::Name && macros_.contains(ahead().text)) {
        expand();
      } else if (at_stars()) {
        const Span first = take().span;
        const Span second = take().span;
        result.push_back({Tok::Sign, second.begin == first.end ? first.to(second) : first, "**"});
      } else {
        result.push_back(take());
      }
    }
    result.push_back(take());
    return result;
  }

 private:
  [[nodiscard]] const Token& ahead(std::size_t count = 0) const {
    return pending_[pending_.size() - 1 - std::min(count, pending_.size() - 1)];
  }
  [[nodiscard]] bool at_stars() const { return is_sign(ahead(), "*") && is_sign(ahead(1), "*"); }

  Token take() {
    Token token = std::move(pending_.back());
    pending_.pop_back();
    return token;
  }

  bool accept(std::string_view sign) {
    const bool is_next = is_sign(ahead(), sign);
    if (is_next) {
      take();
    }
    return is_next;
  }

  std::string take_name() {
    if (ahead().kind != Tok::Name) {
      throw SourceError(ahead().span, "expected a name here, in the heading of a macro");
    }
    return take().text;
  }

  void define() {
    const Span start = take().span;
    take();
    const std::string name = take_name();
    Macro macro;
    if (accept("(")) {
      do {
        macro.parameters.push_back(take_name());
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
        throw SourceError(start, fmt::format("the macro {} is not closed by '**'", name));
      }
      macro.text.push_back(take());
    }
    take();
    take();
    if (macro.text.empty()) {
      macros_.erase(name);
    } else {
      macros_.insert_or_assign(name, std::move(macro));
    }
  }

  std::vector<Tokens> take_arguments(const Token& use) {
    if (!accept("(")) {
      return {};
    }
    std::vector<Tokens> arguments(1);
    for (int depth = 0; depth > 0 || !accept(")");) {
      if (ahead().kind == Tok::End) {
        throw SourceError(use.span, fmt::format("the arguments of {} are not closed", use.text));
      }
      if (depth == 0 && accept(",")) {
        arguments.emplace_back();
        continue;
      }
      const Token& token = arguments.back().emplace_back(take());
      depth += is_sign(token, "(") || is_sign(token, "{") || is_sign(token, "[") ? 1 : 0;
      depth -= is_sign(token, ")") || is_sign(token, "}") || is_sign(token, "]") ? 1 : 0;
    }
    return arguments;
  }

  void expand() {
    const Token use = take();
    while (!open_expansions_.empty() && pending_.size() < open_expansions_.back()) {
      open_expansions_.pop_back();
    }
    if (std::ssize(open_expansions_) > syntax::kDeepestNesting) {
      throw SourceError(
          use.span, fmt::format("macros are nested more than {} levels deep; does {} use itself?",
                                syntax::kDeepestNesting, use.text));
    }
    const Macro& macro = macros_.find(use.text)->second;
    const std::vector<Tokens> arguments =
        macro.parameters.empty() ? std::vector<Tokens>() : take_arguments(use);
    if (arguments.size() != macro.parameters.size()) {
      throw SourceError(
          use.span, fmt::format("the macro {} takes {}, but is given {}", use.text,
                                count_of(macro.parameters.size(), "argument"), arguments.size()));
    }
    open_expansions_.push_back(pending_.size());
    std::for_each(macro.text.rbegin(), macro.text.rend(), [&](const Token& token) {
      const auto parameter = std::ranges::find(macro.parameters, token.text);
      if (token.kind == Tok::Name && parameter != macro.parameters.end()) {
        const Tokens& argument = arguments[parameter - macro.parameters.begin()];
        pending_.insert(pending_.end(), argument.rbegin(), argument.rend());
        expanded_ += argument.size();
      } else {
        // Errors are shown where the macro is used, since that is what ran.
        pending_.push_back({token.kind, use.span, token.text, token.value});
      }
      if (++expanded_ > kMostExpandedTokens) {
        throw SourceError(use.span,
                          fmt::format("macros expand to more than {} tokens; does {} use itself?",
                                      kMostExpandedTokens, use.text));
      }
    });
  }

  /// The next token is last.
  Tokens pending_;
  /// For each expansion that is being read, how many tokens are pending beyond it.
  std::vector<std::size_t> open_expansions_;
  Macros& macros_;
  std::size_t expanded_ = 0;
};

}  // namespace

Tokens expand_macros(Tokens tokens, Macros& macros, Diagnostics& diagnostics) {
  const Token end = tokens.back();
  try {
    return Expander(std::move(tokens), macros).run();
  } catch (const SourceError& error) {
    diagnostics.add(error.diagnostic());
    return {end};
  }
}

}  // namespace polysetl::setlb
