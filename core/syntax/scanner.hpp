#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "core/source/diagnostic.hpp"
#include "core/value/value.hpp"

namespace polysetl::syntax {

/// A cursor over a source's text, with the steps that every lexer takes.
class Scanner {
 public:
  explicit Scanner(const Source& source) : source_(&source), text_(source.text()) {}

  [[nodiscard]] bool at_end() const { return offset_ >= text_.size(); }
  /// Zero past the end.
  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return offset_ + ahead < text_.size() ? text_[offset_ + ahead] : '\0';
  }
  [[nodiscard]] std::string_view rest() const { return text_.substr(offset_); }
  [[nodiscard]] bool at_line_start() const { return offset_ == 0 || text_[offset_ - 1] == '\n'; }
  [[nodiscard]] const Source& source() const { return *source_; }

  char advance() { return text_[offset_++]; }
  void skip(std::size_t count) { offset_ += count; }
  bool accept(std::string_view expected) {
    const bool is_next = rest().starts_with(expected);
    skip(is_next ? expected.size() : 0);
    return is_next;
  }
  template <class Predicate>
  std::string_view take_while(Predicate predicate) {
    const std::uint32_t start = offset_;
    while (!at_end() && predicate(peek())) {
      ++offset_;
    }
    return text_.substr(start, offset_ - start);
  }

  /// Skips white space of every kind, no-break spaces included, and starts a token there.
  void start_token(bool skips_line_ends = true);
  /// From the start of the token to here.
  [[nodiscard]] Span span() const { return {source_, token_start_, offset_}; }

  /// Up to the line end, which stays.
  void skip_line() {
    take_while([](char c) { return c != '\n'; });
  }
  /// Skips the rest of a comment whose opening has been read.
  void skip_comment(std::string_view close, Diagnostics& diagnostics);
  /// The rest of a string whose opening `quote` has been read. A doubled quote stands for one.
  std::string take_quoted(std::string_view quote, Diagnostics& diagnostics);
  /// What to do with a point that has no digit after it, as in `1.` or `1..3`.
  enum class BarePoint : std::uint8_t { IsLeft, MakesReal };
  /// An integer, or a real such as `3.14` or `1.5E-3`.
  Value take_decimal(Diagnostics& diagnostics, BarePoint bare_point = BarePoint::IsLeft);
  /// Skips a character that starts no token, and names it in an error.
  void reject_character(Diagnostics& diagnostics);

 private:
  const Source* source_;
  std::string_view text_;
  std::uint32_t offset_ = 0;
  std::uint32_t token_start_ = 0;
};

}  // namespace polysetl::syntax
