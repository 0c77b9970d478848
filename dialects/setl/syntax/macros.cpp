#include <algorithm>
#include <iterator>

#include "core/source/text.hpp"
#include "dialects/setl/syntax/preprocessor.hpp"

namespace polysetl::setl {
namespace {

using TokenRange = std::span<const Token>;

/// Replaces one use of a macro, and the uses in what it yields. As in C, a macro's name is left
/// alone inside its own replacement.
class Expansion {
 public:
  Expansion(const Macros& macros, Span use) : macros_(macros), use_(use) {}

  /// Takes one token or one use from the front of `input`, and adds what it stands for to `output`.
  void step(TokenRange& input, Tokens& output) {
    constexpr std::size_t kMostSteps = 200'000;
    if (++steps_ > kMostSteps) {
      throw SourceError(use_, "this macro yields too much text");
    }
    const Token& token = input.front();
    input = input.subspan(1);
    const Macro* macro = macro_named(token);
    if (macro == nullptr ||
        (macro->has_parameters && (input.empty() || input.front().kind != Tok::LeftParen))) {
      output.push_back(token);
      return;
    }
    const std::vector<Tokens> arguments =
        macro->has_parameters ? take_arguments(token, *macro, input) : std::vector<Tokens>();
    Tokens replacement;
    for (const Token& part : macro->body) {
      const auto parameter = std::ranges::find(macro->parameters, part.span.text());
      if (parameter == macro->parameters.end()) {
        replacement.push_back(part);
      } else {
        std::ranges::copy(arguments[parameter - macro->parameters.begin()],
                          std::back_inserter(replacement));
      }
    }
    active_.push_back(macro);
    expand_all(replacement, output);
    active_.pop_back();
  }

 private:
  [[nodiscard]] const Macro* macro_named(const Token& token) const {
    const auto found = token.kind == Tok::Name ? macros_.find(token.span.text()) : macros_.end();
    return found != macros_.end() && std::ranges::count(active_, &found->second) == 0
               ? &found->second
               : nullptr;
  }

  void expand_all(TokenRange input, Tokens& output) {
    constexpr int kDeepest = 200;
    if (++depth_ > kDeepest) {
      throw SourceError(use_, "the macros here are nested too deeply");
    }
    while (!input.empty()) {
      step(input, output);
    }
    --depth_;
  }

  /// Only parentheses shield a comma, as in C. Each argument comes back expanded.
  std::vector<Tokens> take_arguments(const Token& name, const Macro& macro, TokenRange& input) {
    std::vector<Tokens> arguments;
    std::size_t start = 1;
    for (std::size_t index = 1, depth = 1; depth > 0; ++index) {
      if (index == input.size()) {
        throw SourceError(use_,
                          fmt::format("the arguments of '{}' have no closing ')'", name.text));
      }
      const Tok kind = input[index].kind;
      depth += kind == Tok::LeftParen ? 1 : 0;
      depth -= kind == Tok::RightParen ? 1 : 0;
      if (depth == 0 || (depth == 1 && kind == Tok::Comma)) {
        expand_all(input.subspan(start, index - start), arguments.emplace_back());
        start = index + 1;
      }
    }
    input = input.subspan(start);
    const bool has_none = macro.parameters.empty() && start == 2;
    if (!has_none && arguments.size() != macro.parameters.size()) {
      throw SourceError(
          use_, fmt::format("the macro {} takes {}, but is given {}", name.span.text(),
                            count_of(macro.parameters.size(), "argument"), arguments.size()));
    }
    return arguments;
  }

  const Macros& macros_;
  Span use_;
  std::vector<const Macro*> active_;
  std::size_t steps_ = 0;
  int depth_ = 0;
};

/// The value of `__FILE__` or `__LINE__`.
void replace_predefined(Token& token) {
  if (token.kind == Tok::Name && (token.text == "__file__" || token.text == "__line__")) {
    const Source& source = *token.span.source;
    token.kind = Tok::Literal;
    token.value = token.text == "__file__" ? Value::string(source.name())
                                           : Value::integer(source.line_number(token.span.begin));
  }
}

}  // namespace

Tokens expand_macros(Tokens tokens, const Macros& macros, Diagnostics& diagnostics) {
  if (!macros.empty()) {
    Tokens output;
    for (TokenRange input = tokens; !input.empty();) {
      const Span start = input.front().span;
      const std::size_t first = output.size();
      try {
        Expansion(macros, start).step(input, output);
      } catch (const SourceError& error) {
        diagnostics.add(error.diagnostic());
        output.resize(first);
        output.push_back({Tok::Invalid, start});
        break;
      }
      const Span use = start.to(tokens[tokens.size() - input.size() - 1].span);
      for (Token& token : std::span(output).subspan(first)) {
        token.span = use;
      }
    }
    tokens = std::move(output);
  }
  std::ranges::for_each(tokens, replace_predefined);
  return tokens;
}

}  // namespace polysetl::setl
