#include "dialects/little/little.hpp"

#include "balm/printer.hpp"
#include "core/syntax/signs.hpp"
#include "core/vm/semantics.hpp"
#include "dialects/little/lower/lowering.hpp"
#include "dialects/little/resolve/front_end.hpp"
#include "dialects/little/syntax/parser.hpp"
#include "dialects/little/syntax/reading.hpp"

namespace polysetl::little {
namespace {

class LittleProgram final : public Program {
 public:
  using Program::Program;

  void load(std::span<const Source* const> sources, Diagnostics& diagnostics) override {
    analysis::Analysis table;
    const ResolvedDeck deck =
        take_deck(sources, settings().purpose, interpreter().sources(), tree_, table, diagnostics);
    deck_ = deck.items;
    if (!diagnostics.has_errors()) {
      start_ = &lower_program(deck.names, runtime_, module_, interpreter().trace() != nullptr);
    }
  }

  void run() override {
    compile_batch(module_);
    interpreter().call(start_->code);
  }

  std::string dump(Stage stage) override {
    return stage == Stage::Tree ? listing_of(deck_) : dump_batch(module_, stage);
  }

 private:
  /// Every value is an integer, so the core's own meanings are enough.
  Semantics semantics_;
  Runtime runtime_;
  ir::Module module_{semantics_, {}};
  Tree tree_;
  Nodes deck_;
  const ir::Function* start_ = nullptr;
};

Lexeme::Class classify(const Token& token) {
  return class_of(token, is_statement_word(token.text));
}

class Little final : public Dialect {
 public:
  [[nodiscard]] std::string_view name() const override { return "little"; }
  [[nodiscard]] std::vector<std::string_view> extensions() const override { return {".little"}; }

  [[nodiscard]] int likeness(std::string_view text) const override {
    return syntax::count_signs(
        text, {R"((^|;)\s*size\s+\w+\s*\()", R"((^|;)\s*dims\s+\w+\s*\()",
               R"((^|;)\s*(subr|fnct)\s+\w+\s*[(;])", R"(\.f\.\s*[\w(]+\s*,)",
               R"(\bif\s*\([^;()]*\)\s*go\s*to\b)", R"(\bcall\s+show(int|word|obj|str)\s*\()",
               R"(\b(edom|endif|endwhile\s*\(.*\))\s*;)", R"(\btack\s*\(\w+\))",
               R"(\([^;'"\n]*[\s)]\.(eq|ne|lt|le|gt|ge)\.)", R"(\bcall\s+\w+\s*(\(.*\))?\s*;)"});
  }

  [[nodiscard]] std::vector<Lexeme> scan(const Source& source, const Settings& /*settings*/,
                                         Diagnostics& diagnostics) const override {
    Lexer lexer(source, Author::Deck, diagnostics);
    return lexemes_of(lexer.take_tokens(), lexer.comments(), classify);
  }

  [[nodiscard]] std::vector<Lexeme> scan_expanded(const Source& source,
                                                  const Settings& /*settings*/,
                                                  Diagnostics& diagnostics) const override {
    SourceStore library;
    Tree tree;
    Lexer lexer(source, Author::Deck, diagnostics);
    const Tokens tokens = Reader(library, tree, diagnostics).expand_deck(lexer.take_tokens());
    return expanded_lexemes(tokens, lexer.comments(), classify, spelling_of);
  }

  [[nodiscard]] OutputStyle output_style(const Source& /*source*/,
                                         const Settings& /*settings*/) const override {
    return cdc::output_style_of(cdc::Notation::Publication);
  }

  [[nodiscard]] std::vector<std::string> keywords(const Source& /*source*/,
                                                  const Settings& /*settings*/) const override {
    return statement_words();
  }

  Program& open(Interpreter& interpreter, Settings settings) const override {
    return interpreter.keep<LittleProgram>(interpreter, std::move(settings));
  }

 protected:
  void resolve(std::span<const Source* const> sources, const Settings& settings,
               analysis::Analysis& table, Diagnostics& diagnostics) const override {
    const auto library = std::make_shared<SourceStore>();
    table.keep(library);
    Tree tree;
    take_deck(sources, settings.purpose, *library, tree, table, diagnostics);
  }
};

}  // namespace

const Dialect& dialect() {
  static const Little instance;
  return instance;
}

}  // namespace polysetl::little
