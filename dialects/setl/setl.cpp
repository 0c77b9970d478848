#include "dialects/setl/setl.hpp"

#include "compat/set_order/sorted_order.hpp"
#include "core/syntax/signs.hpp"
#include "dialects/setl/program.hpp"
#include "dialects/setl/syntax/lexer.hpp"

namespace polysetl::setl {
namespace {

class Setl final : public Dialect {
 public:
  [[nodiscard]] std::string_view name() const override { return "setl"; }
  [[nodiscard]] std::vector<std::string_view> extensions() const override { return {".setl"}; }
  [[nodiscard]] bool is_interactive() const override { return true; }

  /// Only the signs that SETL2 does not share.
  [[nodiscard]] int likeness(std::string_view text) const override {
    return syntax::count_signs(
        text, {R"(^\s*\$)", R"(^\s*\(\s*(for|forall)\s+\w+\s+in\b)",
               R"(\bloop\s+(for|while|until|doing|init|do)\b)", R"(\bend\s+(program|proc|op)\b)",
               R"(^\s*(proc|op)\s+\.?\w+)", R"(^\s*#\s*(include|define)\b)"});
  }

  /// A directive is shown as it is written, and not obeyed.
  [[nodiscard]] std::vector<Lexeme> scan(const Source& source, const Settings& /*settings*/,
                                         Diagnostics& diagnostics) const override {
    std::vector<Span> comments;
    Lexer lexer(source, diagnostics, &comments);
    Tokens tokens;
    while (tokens.empty() || tokens.back().kind != Tok::End) {
      if (const std::optional<Directive> directive = lexer.take_directive()) {
        Span line = directive->span;
        const std::string_view rest = lexer.take_text_of_line();
        line.end = static_cast<std::uint32_t>(rest.data() + rest.size() - source.text().data());
        tokens.push_back({Tok::Keyword, line, std::string(directive->word)});
      } else {
        tokens.push_back(lexer.next());
      }
    }
    Vocabulary vocabulary;
    vocabulary.learn(tokens);
    return lexemes_of(vocabulary.classify(std::move(tokens)), comments, common::lexeme_class_of);
  }

  [[nodiscard]] std::vector<std::string> keywords(const Source& /*source*/,
                                                  const Settings& /*settings*/) const override {
    return reserved_words();
  }

  [[nodiscard]] OutputStyle output_style(const Source& /*source*/,
                                         const Settings& /*settings*/) const override {
    return {
        .sets = {{"{", "}"}},
        .tuples = {{"[", "]"}},
        .quotes = {"'"},
        .constants = {{"*", Value()}, {"#T", Value::boolean(true)}, {"#F", Value::boolean(false)}}};
  }

  Program& open(Interpreter& interpreter, Settings settings) const override {
    // Routines that another dialect uses keep to the order of its program.
    if (settings.purpose != Purpose::Export) {
      interpreter.prefer_set_order(compat::make_sorted_order());
    }
    return interpreter.keep<SetlProgram>(interpreter, std::move(settings));
  }

 private:
  void resolve(std::span<const Source* const> sources, const Settings& settings,
               analysis::Analysis& table, Diagnostics& diagnostics) const override {
    FrontEnd(settings, table, nullptr).load(sources, diagnostics);
  }
};

}  // namespace

const Dialect& dialect() {
  static const Setl instance;
  return instance;
}

std::vector<Diagnostic> check_syntax(const Source& source) {
  Diagnostics diagnostics;
  parse_on_trial(source, {}, {}, diagnostics);
  return diagnostics.take();
}

bool has_builtin(std::string_view name) {
  return find_builtin(name) != nullptr;
}

}  // namespace polysetl::setl
