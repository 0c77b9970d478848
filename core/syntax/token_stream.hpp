#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <string>
#include <string_view>
#include <vector>

#include "core/source/diagnostic.hpp"
#include "core/source/utf8.hpp"
#include "core/value/stack_room.hpp"
#include "core/value/value.hpp"

namespace polysetl::syntax {

/// `Kind` is a dialect's enumeration. It must have `End`, for the token that follows all others,
/// and `Invalid`, for text that the lexer has already reported.
template <class Kind>
struct Token {
  Kind kind;
  Span span;
  /// A word in its one spelling, whatever case it was written in.
  std::string text = {};
  /// What a literal stands for.
  Value value = {};
};

/// How deeply statements and expressions may nest in any dialect.
constexpr int kDeepestNesting = 10'000;

/// Thrown to give up on a construct whose fault has been reported already.
struct Abandoned {};

/// A parser's view of its tokens, with the reporting of errors and the recovery from them.
template <class Kind>
class TokenStream {
 public:
  TokenStream(std::vector<Token<Kind>> tokens, Diagnostics& diagnostics)
      : tokens_(std::move(tokens)), diagnostics_(diagnostics) {
    assert(!tokens_.empty() && tokens_.back().kind == Kind::End);
  }

  [[nodiscard]] const Token<Kind>& token_at(std::size_t position) const {
    return tokens_[std::min(position, tokens_.size() - 1)];
  }
  [[nodiscard]] const Token<Kind>& peek(std::size_t ahead = 0) const {
    return token_at(position_ + ahead);
  }
  [[nodiscard]] bool at(Kind kind, std::size_t ahead = 0) const { return peek(ahead).kind == kind; }
  [[nodiscard]] const Token<Kind>& previous() const {
    return tokens_[std::max<std::size_t>(position_, 1) - 1];
  }
  /// From `start` to the end of the last token that was taken.
  [[nodiscard]] Span since(Span start) const {
    // Through a macro, a later token can come from earlier text.
    return previous().span.end > start.begin ? start.to(previous().span) : start;
  }
  [[nodiscard]] std::size_t position() const { return position_; }
  [[nodiscard]] Diagnostics& diagnostics() const { return diagnostics_; }
  /// Whether an error was found only because the text ended too soon.
  [[nodiscard]] bool ran_out() const { return ran_out_; }

  const Token<Kind>& next() {
    const Token<Kind>& token = peek();
    position_ += at(Kind::End) ? 0 : 1;
    return token;
  }

  void rewind(std::size_t position) { position_ = position; }

  bool accept(Kind kind) {
    const bool is_next = at(kind);
    position_ += is_next ? 1 : 0;
    return is_next;
  }

  /// `wanted` completes "expected".
  const Token<Kind>& expect(Kind kind, std::string_view wanted) {
    if (!at(kind)) {
      fail_expecting(wanted);
    }
    return next();
  }

  // The same three, for a word or sign that is known by its text.
  [[nodiscard]] bool at_text(std::string_view text, std::size_t ahead = 0) const {
    return peek(ahead).text == text;
  }
  bool accept_text(std::string_view text) { return at_text(text) && accept(peek().kind); }
  void expect_text(std::string_view text) {
    if (!accept_text(text)) {
      fail_expecting(fmt::format("'{}'", text));
    }
  }

  /// Reports the end of a statement that is missing, at the end of what came before.
  void report_missing(std::string_view wanted) {
    const Span end{previous().span.source, previous().span.end, previous().span.end};
    report(end, fmt::format("expected {} before {}", wanted, describe(peek())));
  }

  [[noreturn]] void fail_expecting(std::string_view wanted, std::vector<Note> notes = {}) {
    fail(peek().span, fmt::format("expected {}, but found {}", wanted, describe(peek())),
         std::move(notes));
  }

  [[noreturn]] void fail(Span span, std::string message, std::vector<Note> notes = {}) {
    report(span, std::move(message), std::move(notes));
    throw Abandoned();
  }

  [[noreturn]] void fail(Diagnostic error) {
    report(std::move(error));
    throw Abandoned();
  }

  void report(Span span, std::string message, std::vector<Note> notes = {}) {
    report({Severity::Error, span, std::move(message), std::move(notes)});
  }

  /// Keeps quiet about what is only the echo of an earlier error.
  void report(Diagnostic error) {
    const bool is_echo = at(Kind::Invalid) || previous().kind == Kind::Invalid ||
                         (error_count_ > 0 && (position_ <= last_error_ || at(Kind::End)));
    if (!is_echo) {
      ran_out_ = error_count_ == 0 && at(Kind::End);
      diagnostics_.add(std::move(error));
    }
    ++error_count_;
    last_error_ = position_;
  }

  /// Every parser recovers from errors in this way. It runs `parse`, and if that fails, `resume`,
  /// which skips to a place where parsing can go on, such as the next statement.
  template <class Parse, class Resume>
  void recovering(Parse parse, Resume resume) {
    const int depth = depth_;
    try {
      parse();
    } catch (const Abandoned&) {
      depth_ = depth;
      resume();
    }
  }

  /// Skips tokens until `at_stop()` holds, or the text ends.
  template <class AtStop>
  void skip_until(AtStop at_stop) {
    while (!at(Kind::End) && !at_stop()) {
      next();
    }
  }
  /// The same, and then the token at which it stopped.
  template <class AtStop>
  void skip_past(AtStop at_stop) {
    skip_until(at_stop);
    next();
  }

  /// Runs `parse` one level deeper.
  template <class Parse>
  auto nested(Parse parse) {
    if (++depth_ > kDeepestNesting) {
      diagnostics_.error(peek().span,
                         fmt::format("this is nested more than {} levels deep", kDeepestNesting));
      // Each level would otherwise report that it is not closed.
      position_ = tokens_.size() - 1;
      ++error_count_;
      throw Abandoned();
    }
    auto result = with_stack_room(parse);
    --depth_;
    return result;
  }

  /// Whether the next token is on a later line than the last.
  [[nodiscard]] bool at_new_line() const {
    const Span last = previous().span;
    return peek().span.begin >= last.end &&
           Span{last.source, last.end, peek().span.begin}.text().find('\n') !=
               std::string_view::npos;
  }

  static std::string describe(const Token<Kind>& token) {
    constexpr std::size_t kLongest = 30;
    if (token.kind == Kind::End) {
      return "the end of the text";
    }
    // The span of a token that a macro made is the macro's use.
    const bool is_made = token.span.expansion != 0 && !token.text.empty();
    const std::string_view text = is_made ? token.text : token.span.text();
    return text == "\n" ? "the end of the line" : fmt::format("'{}'", utf8::prefix(text, kLongest));
  }

 private:
  std::vector<Token<Kind>> tokens_;
  Diagnostics& diagnostics_;
  std::size_t position_ = 0;
  std::size_t error_count_ = 0;
  std::size_t last_error_ = 0;
  int depth_ = 0;
  bool ran_out_ = false;
};

}  // namespace polysetl::syntax
