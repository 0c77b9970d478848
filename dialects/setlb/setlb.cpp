#include "dialects/setlb/setlb.hpp"

#include "core/source/text.hpp"
#include "core/syntax/signs.hpp"
#include "dialects/setlb/lower/lowering.hpp"
#include "dialects/setlb/resolve/front_end.hpp"
#include "dialects/setlb/syntax/glyphs.hpp"

namespace polysetl::setlb {
namespace {

class DeckProgram final : public Program {
 public:
  DeckProgram(Interpreter& interpreter, Settings given)
      : Program(interpreter, std::move(given)),
        front_end_(settings()),
        globals_(interpreter, settings().purpose) {}

  void load(std::span<const Source* const> sources, Diagnostics& diagnostics) override {
    globals_.module.finish_batch();
    main_ = nullptr;
    analysis::Analysis table;
    const Resolution names = front_end_.take_deck(sources, table, diagnostics);
    if (diagnostics.has_errors()) {
      return;
    }
    deck_ = names.deck;
    globals_.semantics.use_notation(front_end_.notation());
    main_ = &lower_deck(names, globals_);
    for (const Body& body : names.survey.bodies) {
      if (body.is_routine() && shown_name(body.node->text) == body.node->text) {
        routine_names_.push_back(lower_case(body.node->text));
      }
    }
  }

  void run() override {
    compile_batch(globals_.module);
    interpreter().call(main_->code);
  }

  std::string dump(Stage stage) override {
    return stage == Stage::Tree ? listing_of(Nodes{deck_}) : dump_batch(globals_.module, stage);
  }

  bool is_complete(const Source& entry) override { return front_end_.is_complete(entry); }
  std::vector<std::string> exported_names() override { return routine_names_; }
  Value exported_value(std::string_view name) override {
    return globals_.variable(upper_case(name)).value;
  }

  [[nodiscard]] const cdc::SrtlSemantics& semantics() const { return globals_.semantics; }

 private:
  FrontEnd front_end_;
  Globals globals_;
  const Node* deck_ = nullptr;
  const ir::Function* main_ = nullptr;
  std::vector<std::string> routine_names_;
};

ReadingState state_after(const Source& source, const Settings& settings) {
  Tree tree;
  return read_deck(source, FrontEnd::chosen_notation(settings), {}, false, tree).state;
}

Lexeme::Class classify(const Token& token, const Vocabulary& vocabulary) {
  return class_of(token, is_keyword(token.text) && !vocabulary.variables.contains(token.text));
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
                      [&](const Token& token) { return classify(token, state.vocabulary); });
  }

  [[nodiscard]] std::vector<Lexeme> scan_expanded(const Source& source, const Settings& settings,
                                                  Diagnostics& diagnostics) const override {
    const ReadingState state = state_after(source, settings);
    Scan scan = scan_deck(source, state.notation, diagnostics);
    cdc::Macros macros;
    syntax::MacroLog log;
    return cdc::expanded_lexemes(
        expand_macros(std::move(scan.tokens), macros, {}, diagnostics, &log), scan.comments,
        [&](const Token& token) { return classify(token, state.vocabulary); },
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
