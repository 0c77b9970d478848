#include "dialects/balm/balm.hpp"

#include "core/syntax/signs.hpp"
#include "dialects/balm/runtime/program.hpp"
#include "dialects/balm/syntax/lexer.hpp"

namespace polysetl::balm {
namespace {

class Balm final : public Dialect {
 public:
  [[nodiscard]] std::string_view name() const override { return "balm"; }
  [[nodiscard]] std::vector<std::string_view> extensions() const override { return {".balm"}; }
  [[nodiscard]] bool is_interactive() const override { return true; }

  [[nodiscard]] int likeness(std::string_view text) const override {
    return syntax::count_signs(
        text, {R"([=(,]\s*proc\s*\()", R"(\bbegin\s*\()", R"(\brepeat\b)", R"([(,=]\s*=[\w(\[])",
               R"(\bmeans\b.*;)", R"(^\*.*\n(.*\n)*.*;)", R"((?-i)\bPRINT\s*\()", R"(\bnil\b)",
               R"(\b(mapx|pairq|makvector|setc)\s*\()"});
  }

  [[nodiscard]] std::vector<Lexeme> scan(const Source& source, const Settings& /*settings*/,
                                         Diagnostics& diagnostics) const override {
    Lexer lexer(source, diagnostics);
    return lexemes_of(lexer.take_tokens(), lexer.comments(), [](const Token& token) {
      return class_of(token, is_built_in_word(token.text));
    });
  }

  [[nodiscard]] OutputStyle output_style(const Source& /*source*/,
                                         const Settings& /*settings*/) const override {
    return {.sets = {{"{", "}"}},
            .tuples = {{"<", ">"}, {"(", ")"}, {"[", "]"}},
            .quotes = {"\""},
            .constants = {{"UNDEF", Value()}, {"TRUE", Value::boolean(true)}, {"NIL", nil()}}};
  }

  [[nodiscard]] std::vector<std::string> keywords(const Source& /*source*/,
                                                  const Settings& /*settings*/) const override {
    std::vector<std::string> words = built_in_words();
    words.insert(words.end(), {"NIL", "TRUE", "UNDEF", "STOP"});
    return words;
  }

  Program& open(Interpreter& interpreter, Settings settings) const override {
    return interpreter.keep<CommandProgram>(interpreter, std::move(settings));
  }

 protected:
  void resolve(std::span<const Source* const> sources, const Settings& settings,
               analysis::Analysis& table, Diagnostics& diagnostics) const override {
    CycleCollector collector;
    Identifiers identifiers;
    rehearse(sources, {collector, identifiers}, settings.purpose, table, diagnostics);
  }
};

}  // namespace

const Dialect& dialect() {
  static const Balm instance;
  return instance;
}

}  // namespace polysetl::balm
