#include "dialects/setl/syntax/preprocessor.hpp"

#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/setl/syntax/lexer.hpp"

namespace polysetl::setl {
namespace {

/// Gives each name the letter case in which it was typed, since macros go by that.
Tokens as_typed(Tokens tokens) {
  for (Token& token : tokens) {
    if (token.kind == Tok::Name) {
      token.text = token.span.text();
    }
  }
  return tokens;
}

/// The value of a name that the preprocessor itself defines, or else om.
Value predefined_value(const Token& name) {
  const Source& source = *name.span.source;
  if (name.text == "__file__") {
    return Value::string(source.name());
  }
  if (name.text == "__line__") {
    return Value::integer(source.line_number(name.span.begin));
  }
  // GNU SETL gives the version of the C preprocessor that it was built from.
  return name.text == "__version__" ? Value::string("2.7.2.1") : Value();
}

class Preprocessor {
 public:
  Preprocessor(Macros& macros, const Includer& include, common::Parse& parse)
      : macros_(macros),
        include_(include),
        diagnostics_(parse.findings),
        comments_(parse.tree.comments),
        expander_(macros, syntax::MacroStyle::C, &parse.tree.macros) {}

  Tokens run(const Source& source) {
    Token end = read(source, 0);
    output_.push_back(std::move(end));
    return std::move(output_);
  }

 private:
  /// An `#if` whose `#endif` is still to come.
  struct Conditional {
    Span span;
    /// One of its branches has been chosen, or it stands in a branch that was not.
    bool is_settled;
    /// The current branch is the chosen one.
    bool is_active = false;
  };

  /// One file that is being read.
  struct File {
    Lexer lexer;
    int depth;
    std::vector<Conditional> conditionals = {};

    [[nodiscard]] bool is_active() const {
      return conditionals.empty() || conditionals.back().is_active;
    }
  };

  /// Adds the source's tokens to the output, and yields the token at its end.
  Token read(const Source& source, int depth) {
    File file{Lexer(source, diagnostics_, &comments_), depth};
    Tokens passage;
    while (true) {
      const std::optional<Directive> directive =
          file.is_active() ? file.lexer.take_directive() : file.lexer.skip_to_directive();
      if (directive) {
        add_expanded(std::exchange(passage, {}));
        try {
          obey(*directive, file);
        } catch (const SourceError& error) {
          diagnostics_.add(error.diagnostic());
        }
        continue;
      }
      Token token = file.lexer.next();
      if (token.kind == Tok::End) {
        add_expanded(std::move(passage));
        for (const Conditional& open : file.conditionals) {
          diagnostics_.error(open.span, "this has no #endif");
        }
        return token;
      }
      passage.push_back(std::move(token));
    }
  }

  /// It expands one statement at a time, so that those before a faulty use are still parsed.
  void add_expanded(Tokens passage) {
    if (macros_.definitions.empty()) {
      return add(std::move(passage));
    }
    auto start = passage.begin();
    int depth = 0;
    try {
      for (auto end = start; end != passage.end();) {
        const Tok kind = (end++)->kind;
        depth += (kind == Tok::LeftParen ? 1 : 0) - (kind == Tok::RightParen ? 1 : 0);
        if ((kind == Tok::Semicolon && depth <= 0) || end == passage.end()) {
          add(expander_.expand(as_typed(Tokens(start, end))));
          start = end;
        }
      }
    } catch (const SourceError& error) {
      diagnostics_.add(error.diagnostic());
      output_.push_back({Tok::Invalid, start->span});
    }
  }

  void add(Tokens tokens) {
    for (Token& token : tokens) {
      if (token.kind == Tok::Name) {
        token.text = lower_case(token.text);
        token.value = predefined_value(token);
        token.kind = token.value.is_undefined() ? Tok::Name : Tok::Literal;
      }
      output_.push_back(std::move(token));
    }
  }

  void obey(const Directive& directive, File& file) {
    const std::string_view word = directive.word;
    if (word == "define" && file.is_active()) {
      return define(as_typed(file.lexer.take_tokens_of_line()), directive.span);
    }
    const std::string_view text = file.lexer.take_text_of_line();
    if (word.starts_with("if")) {
      file.conditionals.push_back({directive.span, !file.is_active()});
    }
    if (word.starts_with("if") || word == "elif" || word == "else" || word == "endif") {
      return choose_branch(directive, text, file.conditionals);
    }
    if (!file.is_active()) {
      return;
    }
    if (word == "include") {
      include(text, directive.span, file.depth);
    } else if (word == "undef") {
      macros_.definitions.erase(first_name_in(text));
    } else if (word == "error") {
      throw SourceError(directive.span, fmt::format("#error {}", text));
    }
  }

  static std::string first_name_in(std::string_view text) {
    return {text.begin(), std::ranges::find_if_not(text, is_name_character)};
  }

  void choose_branch(const Directive& directive, std::string_view text,
                     std::vector<Conditional>& conditionals) const {
    const std::string_view word = directive.word;
    if (conditionals.empty()) {
      throw SourceError(directive.span, fmt::format("this #{} has no #if before it", word));
    }
    if (word == "endif") {
      return conditionals.pop_back();
    }
    const auto holds = [&] {
      if (word == "ifdef" || word == "ifndef") {
        return macros_.definitions.contains(first_name_in(text)) == (word == "ifdef");
      }
      return word == "else" || evaluate_condition(text, macros_, directive.span);
    };
    Conditional& open = conditionals.back();
    open.is_active = !open.is_settled && holds();
    open.is_settled = open.is_settled || open.is_active;
  }

  void define(const Tokens& line, Span place) {
    if (line.empty() || line.front().kind != Tok::Name) {
      throw SourceError(place, "#define needs the name of a macro");
    }
    syntax::Macro<Tok> macro;
    Tokens parameters;
    auto next = line.begin() + 1;
    macro.takes_arguments = next != line.end() && next->kind == Tok::LeftParen &&
                            next->span.begin == line.front().span.end;
    if (macro.takes_arguments) {
      for (++next; next != line.end() && (next->kind == Tok::Name || next->kind == Tok::Comma);
           ++next) {
        if (next->kind == Tok::Name) {
          parameters.push_back(*next);
        }
      }
      if (next == line.end() || (next++)->kind != Tok::RightParen) {
        throw SourceError(place, "the parameters of a macro must be names, between parentheses");
      }
    }
    macro.body.assign(next, line.end());
    expander_.define(line.front(), parameters, place.to(line.back().span), std::move(macro));
  }

  void include(std::string_view text, Span place, int depth) {
    constexpr int kDeepest = 50;
    constexpr int kMostFiles = 1000;
    const std::size_t end = text.starts_with('"')   ? text.find('"', 1)
                            : text.starts_with('<') ? text.find('>')
                                                    : std::string_view::npos;
    if (end == std::string_view::npos) {
      throw SourceError(place, "#include needs the name of a file, between double quotes");
    }
    if (depth >= kDeepest || ++included_count_ > kMostFiles) {
      throw SourceError(place, "too many files are included; does one include itself?");
    }
    if (const Source* source = include_(text.substr(1, end - 1), place)) {
      read(*source, depth + 1);
    }
  }

  Macros& macros_;
  const Includer& include_;
  Diagnostics& diagnostics_;
  std::vector<Span>& comments_;
  syntax::MacroExpander<Tok> expander_;
  Tokens output_;
  int included_count_ = 0;
};

}  // namespace

Tokens preprocess(const Source& source, Macros& macros, const Includer& include,
                  common::Parse& parse) {
  return Preprocessor(macros, include, parse).run(source);
}

}  // namespace polysetl::setl
