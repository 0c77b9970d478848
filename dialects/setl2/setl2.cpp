#include "dialects/setl2/setl2.hpp"

#include "core/source/text.hpp"
#include "core/syntax/signs.hpp"
#include "dialects/common/lower/lowering.hpp"
#include "dialects/setl2/program.hpp"
#include "dialects/setl2/syntax/parser.hpp"

namespace polysetl::setl2 {
namespace {

class Setl2 final : public Dialect {
 public:
  [[nodiscard]] std::string_view name() const override { return "setl2"; }
  [[nodiscard]] std::vector<std::string_view> extensions() const override {
    return {".stl", ".setl2"};
  }
  [[nodiscard]] bool is_interactive() const override { return true; }

  [[nodiscard]] int likeness(std::string_view text) const override {
    return syntax::count_signs(
        text, {R"(^\s*(program|package|class)(\s+body)?\s+\w+\s*;)",
               ":=", R"(\bend\s+(loop|lambda)\b)", R"(^\s*--)", R"(^\s*procedure\s+\w+)",
               R"((?-i)\bn?print\s*\()", R"(\[\s*\w+\s*\.\.)", R"(^\s*use\s+\w+\s*[,;])"});
  }

  [[nodiscard]] std::string_view lookalike(std::string_view text) const override {
    const int signs = syntax::count_signs(
        text, {R"(:=\s*(cachedP|p)rocedure\s*\()", R"(^\s*(for|while|if)\s*\(.*\)\s*\{\s*$)"});
    return signs > 0 ? "setlX" : "";
  }

  [[nodiscard]] std::vector<Lexeme> scan(const Source& source, const Settings& /*settings*/,
                                         Diagnostics& diagnostics) const override {
    std::vector<Span> comments;
    const std::vector<Token> tokens = tokenize(source, diagnostics, &comments);
    return lexemes_of(tokens, comments, common::lexeme_class_of);
  }

  [[nodiscard]] std::vector<std::string> keywords(const Source& /*source*/,
                                                  const Settings& /*settings*/) const override {
    std::vector<std::string> words = common::shared_words();
    words.insert(words.end(), {"body", "class", "inherit", "lambda", "native", "self"});
    return words;
  }

  [[nodiscard]] OutputStyle output_style(const Source& /*source*/,
                                         const Settings& /*settings*/) const override {
    return {
        .sets = {{"{", "}"}},
        .tuples = {{"[", "]"}},
        .quotes = {"\""},
        .constants = {
            {"<om>", Value()}, {"TRUE", Value::boolean(true)}, {"FALSE", Value::boolean(false)}}};
  }

  Program& open(Interpreter& interpreter, Settings settings) const override {
    return interpreter.keep<Setl2Program>(interpreter, std::move(settings));
  }

 private:
  void resolve(std::span<const Source* const> sources, const Settings& settings,
               analysis::Analysis& table, Diagnostics& diagnostics) const override {
    ir::Module module(common::inert_semantics(), {});
    FrontEnd(settings, table, common::Recorder::Detail::Complete, module, nullptr)
        .load(sources, diagnostics);
  }
};

}  // namespace

const Dialect& dialect() {
  static const Setl2 instance;
  return instance;
}

compat::StoredUnits list_units(const Source& source, Diagnostics& diagnostics) {
  Tree tree;
  compat::StoredUnits units;
  for (const Node* unit : Parser(source, tree, diagnostics).parse_units()) {
    compat::StoredUnit::Part part = compat::StoredUnit::Part::Specification;
    if (unit->kind == Kind::Script) {
      diagnostics.error(unit->focus, "this stands outside any program, package or class");
    } else if (unit->kind == Kind::Program) {
      part = compat::StoredUnit::Part::Program;
    } else if (unit->kind == Kind::PackageBody || unit->kind == Kind::ClassBody) {
      part = compat::StoredUnit::Part::Body;
    }
    const Position start = source.position(unit->span.begin);
    units.push_back({unit->text, part, source.name(), start.line, source.encoding(),
                     std::string(start.column - 1, ' ').append(unit->span.text())});
  }
  return units;
}

}  // namespace polysetl::setl2
