#include "dialects/setlb/setlb.hpp"

#include "core/syntax/signs.hpp"
#include "dialects/setlb/program.hpp"
#include "dialects/setlb/syntax/glyphs.hpp"

namespace polysetl::setlb {
namespace {

ReadingState state_after(const Source& source, const Settings& settings) {
  Tree tree;
  return read_deck(source, FrontEnd::chosen_notation(settings), {}, false, tree).state;
}

Lexeme::Class class_of(const Token& token, const Vocabulary& vocabulary) {
  if (token.kind == Tok::Literal) {
    return token.value.is_string() ? Lexeme::Class::String : Lexeme::Class::Number;
  }
  if (token.kind == Tok::Name) {
    return is_keyword(token.text) && !vocabulary.variables.contains(token.text)
               ? Lexeme::Class::Keyword
               : Lexeme::Class::Name;
  }
  return token.kind == Tok::Dotted ? Lexeme::Class::Keyword : Lexeme::Class::Symbol;
}

class Setlb final : public Dialect {
 public:
  [[nodiscard]] std::string_view name() const override { return "setlb"; }
  [[nodiscard]] std::vector<std::string_view> extensions() const override { return {".setlb"}; }
  [[nodiscard]] bool is_interactive() const override { return true; }

  [[nodiscard]] int likeness(std::string_view text) const override {
    return syntax::count_signs(
        text, {R"(\b(print|read)\.)", R"(\bdefinef?\s+\w+)", R"(\b(compute|finish|do)\s*;)",
               R"(\b(eq|ne|lt|le|gt|ge|in|om|nl|nult|with)\.(\s|;))", "→|↑|↓|∈|∀|∃|≡|∨|Ω",
               R"(\(\s*(while|forall|!))", ";;", R"(\bprint\s+[^(\s][^;\n]*;)",
               R"(\b(iskind|vardef|alias[12])\b)", R"(\[\s*(\+|\*|\w+\.)\s*:)"});
  }

  [[nodiscard]] std::vector<Lexeme> scan(const Source& source, const Settings& settings,
                                         Diagnostics& diagnostics) const override {
    const ReadingState state = state_after(source, settings);
    const Scan scan = scan_deck(source, state.notation, diagnostics);
    return lexemes_of(scan.tokens, scan.comments,
                      [&](const Token& token) { return class_of(token, state.vocabulary); });
  }

  [[nodiscard]] std::vector<Lexeme> scan_expanded(const Source& source, const Settings& settings,
                                                  Diagnostics& diagnostics) const override {
    const ReadingState state = state_after(source, settings);
    Scan scan = scan_deck(source, state.notation, diagnostics);
    cdc::macros::Macros macros;
    return cdc::macros::expanded_lexemes(
        expand_macros(std::move(scan.tokens), macros, {}, diagnostics), scan.comments,
        [&](const Token& token) { return class_of(token, state.vocabulary); },
        [](const Token& token) { return token.text + (token.kind == Tok::Dotted ? "." : ""); });
  }

  [[nodiscard]] OutputStyle output_style(const Source& source,
                                         const Settings& settings) const override {
    return cdc::output_style_of(state_after(source, settings).notation);
  }

  [[nodiscard]] std::vector<std::string> keywords(const Source& /*source*/,
                                                  const Settings& /*settings*/) const override {
    return spelt_keywords();
  }

  [[nodiscard]] std::vector<Glyph> glyphs(const Source& source,
                                          const Settings& settings) const override {
    return named_glyphs(state_after(source, settings).notation);
  }

  Program& open(Interpreter& interpreter, Settings settings) const override {
    return interpreter.keep<DeckProgram>(interpreter, std::move(settings));
  }

 protected:
  void resolve(std::span<const Source* const> sources, const Settings& settings,
               analysis::Analysis& table, Diagnostics& diagnostics) const override {
    FrontEnd(settings).take_deck(sources, table, diagnostics);
  }
};

}  // namespace

const Dialect& dialect() {
  static const Setlb instance;
  return instance;
}

const cdc::SrtlSemantics& semantics_of(const Program& deck) {
  return dynamic_cast<const DeckProgram&>(deck).semantics();
}

}  // namespace polysetl::setlb
