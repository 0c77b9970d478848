#include "dialects/exalt/exalt.hpp"

#include "core/syntax/signs.hpp"
#include "core/vm/semantics.hpp"
#include "dialects/exalt/lower.hpp"

namespace polysetl::exalt {
namespace {

class ExaltProgram final : public Program {
 public:
  using Program::Program;

  void load(std::span<const Source* const> sources, Diagnostics& diagnostics) override {
    units_ = parse_sources(sources, tree_, diagnostics);
    analysis::Analysis table;
    const Resolution names = resolve_units(units_, table, diagnostics);
    if (!diagnostics.has_errors()) {
      main_ = &lower(units_, names, module_);
    }
  }

  void run() override {
    compile_batch(module_);
    interpreter().call(main_->code);
  }

  std::string dump(Stage stage) override {
    return stage == Stage::Tree ? listing_of(units_) : dump_batch(module_, stage);
  }

 private:
  /// The core's own meanings are all that the subset needs.
  Semantics semantics_;
  ir::Module module_{semantics_, {}};
  Tree tree_;
  Nodes units_;
  const ir::Function* main_ = nullptr;
};

class Exalt final : public Dialect {
 public:
  [[nodiscard]] std::string_view name() const override { return "exalt"; }
  [[nodiscard]] std::vector<std::string_view> extensions() const override { return {".exalt"}; }

  [[nodiscard]] int likeness(std::string_view text) const override {
    return syntax::count_signs(text, {R"(^\s*let\s+\w+[^;\n]*$)", R"(^\s*call\s+\w+[^;\n]*$)",
                                      R"(^\s*(subroutine|mathematical|trust)\s+\w+[^;\n]*$)"});
  }

  [[nodiscard]] std::vector<Lexeme> scan(const Source& source, const Settings& /*settings*/,
                                         Diagnostics& diagnostics) const override {
    std::vector<Span> comments;
    const std::vector<Token> tokens = tokenize(source, diagnostics, comments);
    return lexemes_of(tokens, comments, [](const Token& token) {
      if (token.kind == Tok::Literal) {
        return token.value.is_string() ? Lexeme::Class::String : Lexeme::Class::Number;
      }
      return token.kind == Tok::Name ? Lexeme::Class::Name : Lexeme::Class::Symbol;
    });
  }

  [[nodiscard]] OutputStyle output_style(const Source& /*source*/,
                                         const Settings& /*settings*/) const override {
    return {.tuples = {{"[", "]"}}, .quotes = {"\""}};
  }

  Program& open(Interpreter& interpreter, Settings settings) const override {
    return interpreter.keep<ExaltProgram>(interpreter, std::move(settings));
  }

 protected:
  void resolve(std::span<const Source* const> sources, const Settings& /*settings*/,
               analysis::Analysis& table, Diagnostics& diagnostics) const override {
    Tree tree;
    const Nodes units = parse_sources(sources, tree, diagnostics);
    if (diagnostics.has_errors()) {
      table.mark_partial();
    }
    resolve_units(units, table, diagnostics);
  }
};

}  // namespace

const Dialect& dialect() {
  static const Exalt instance;
  return instance;
}

}  // namespace polysetl::exalt
