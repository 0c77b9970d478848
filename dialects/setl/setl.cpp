#include "dialects/setl/setl.hpp"

#include "compat/set_order/sorted_order.hpp"
#include "core/syntax/signs.hpp"
#include "dialects/setl/lower/translation.hpp"
#include "dialects/setl/resolve/front_end.hpp"
#include "dialects/setl/syntax/lexer.hpp"

namespace polysetl::setl {
namespace {

class SetlProgram final : public Program {
 public:
  SetlProgram(Interpreter& interpreter, Settings given)
      : Program(interpreter, std::move(given)),
        library_(interpreter, settings()),
        front_end_(settings(), table_, common::Recorder::Detail::Brief),
        translation_(library_, front_end_.resolver(), settings().purpose) {}

  void load(std::span<const Source* const> sources, Diagnostics& diagnostics) override {
    translation_.module.finish_batch();
    front_end_.load(sources, diagnostics);
    main_ = diagnostics.has_errors()
                ? nullptr
                : &translation_.lower(front_end_.units(), front_end_.program());
    if (const Node* program = front_end_.program()) {
      library_.name_program(program->span.source->name());
    }
  }

  void run() override {
    assert(main_ != nullptr && "what was last loaded has errors");
    compile_batch(translation_.module);
    try {
      interpreter().call(main_->code);
    } catch (const RunError& error) {
      throw front_end_.resolver().warnings().annotated(error);
    }
  }

  std::string dump(Stage stage) override {
    return stage == Stage::Tree ? syntax::listing_of(front_end_.units())
                                : dump_batch(translation_.module, stage);
  }

  void finish() override { library_.finish(); }
  bool is_complete(const Source& entry) override { return front_end_.is_complete(entry); }

  std::vector<std::string> exported_names() override {
    std::vector<std::string> names;
    const Node* program = front_end_.program();
    for (const Node* item : program != nullptr ? program->children : Nodes()) {
      // An operator is exported as a procedure, unless its name starts with a dot.
      if (item->kind == Kind::Procedure && !item->text.starts_with('.')) {
        names.push_back(item->text);
      }
    }
    return names;
  }

  Value exported_value(std::string_view name) override {
    return translation_.latest_procedure(std::string(name)).value;
  }

 private:
  analysis::Analysis table_;
  Library library_;
  FrontEnd front_end_;
  Translation translation_;
  ir::Function* main_ = nullptr;
};

class Setl final : public Dialect {
 public:
  [[nodiscard]] std::string_view name() const override { return "setl"; }
  [[nodiscard]] std::vector<std::string_view> extensions() const override { return {".setl"}; }
  [[nodiscard]] bool is_interactive() const override { return true; }

  /// Only the signs that SETL2 does not share.
  [[nodiscard]] int likeness(std::string_view text) const override {
    return syntax::count_signs(
        text, {R"(^\s*\$)", R"(^\s*\(\s*(for|forall)\s+\w+\s+in\b)",
               R"(\bloop\s+(for|while|until|doing|init|do)\b)",
               R"(\bend\s+(program|proc|op|module|directory|library)\b)", R"(\bendm\s*;)",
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
    FrontEnd(settings, table, common::Recorder::Detail::Complete).load(sources, diagnostics);
  }
};

}  // namespace

const Dialect& dialect() {
  static const Setl instance;
  return instance;
}

}  // namespace polysetl::setl
