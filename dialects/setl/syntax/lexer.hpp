#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/syntax/scanner.hpp"
#include "dialects/setl/syntax/tree.hpp"

namespace polysetl::setl {

/// A line such as `#include "file"`, after its first word has been read.
struct Directive {
  std::string_view word;
  Span span;
};

/// Cuts one source into tokens, as the preprocessor asks for them. Every word comes out as a name,
/// in lower case: which words are reserved depends on the program, and is for `Vocabulary` to say.
/// A symbol's text is its usual spelling, so `<<` has the text "{".
class Lexer : syntax::Scanner {
 public:
  /// The spans of comments are added to `comments`, if it is given.
  Lexer(const Source& source, Diagnostics& diagnostics, std::vector<Span>* comments = nullptr)
      : Scanner(source), diagnostics_(diagnostics), comments_(comments) {}

  Token next();

  /// Takes the start of a directive, if one comes before the next token.
  std::optional<Directive> take_directive();
  /// Passes over lines without reading their tokens, as far as a directive or the end.
  std::optional<Directive> skip_to_directive();
  /// The tokens up to the end of a directive's line, which a backslash can put off.
  Tokens take_tokens_of_line();
  /// The rest of a directive's line as it stands.
  std::string_view take_text_of_line();

 private:
  void skip_space(bool skips_line_ends);
  [[nodiscard]] bool is_first_on_line() const;
  std::optional<Directive> accept_directive();
  Token invalid(std::string message);
  Token literal(Value value);
  Token number();
  Token string(char quote);
  Token symbol();

  Diagnostics& diagnostics_;
  std::vector<Span>* comments_;
};

}  // namespace polysetl::setl
