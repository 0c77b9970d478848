#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace polysetl {

class Source;

/// A range of bytes in a source's text. Code with no source, such as a built-in, has a null one.
struct Span {
  const Source* source = nullptr;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  /// For text that a macro made, the source's number for that expansion, and otherwise zero. The
  /// range is then that of the outermost macro's use, since that is what the reader can see.
  std::uint32_t expansion = 0;

  [[nodiscard]] Span to(Span last) const { return {source, begin, last.end, expansion}; }
  [[nodiscard]] std::string_view text() const;
  bool operator==(const Span&) const = default;
};

/// One use of a macro, kept so that an error can name the macros that its text came through.
struct Expansion {
  std::string macro;
  /// The macro's name in its definition, if that is in the same source.
  Span definition;
  /// The number of the expansion that made this use, or zero if the use is in the source itself.
  std::uint32_t outer = 0;
  /// How many expansions this one lies within.
  std::uint32_t depth = 0;
};

/// Both count from 1. A column counts characters, and a tab runs to the next multiple of eight.
struct Position {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

/// How a file was stored, for dialects whose string literals keep their original bytes.
enum class Encoding : std::uint8_t { Unicode, SingleByte };

/// Something doubtful that was seen in a file but is no part of its text, such as a card's number.
struct Remark {
  /// It counts from 1, and must be a line of the text.
  std::uint32_t line = 0;
  std::string message;
};

/// The text of one program file, in UTF-8 with line feeds.
class Source {
 public:
  Source(std::string name, std::string text, Encoding encoding = Encoding::Unicode);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] Encoding encoding() const { return encoding_; }
  /// The `#!` line that the file started with, which is no part of its text. Empty if it had none.
  [[nodiscard]] const std::string& shebang() const { return shebang_; }
  void set_shebang(std::string line) { shebang_ = std::move(line); }
  [[nodiscard]] const std::vector<Remark>& remarks() const { return remarks_; }
  void set_remarks(std::vector<Remark> remarks) { remarks_ = std::move(remarks); }
  [[nodiscard]] Position position(std::uint32_t offset) const;
  [[nodiscard]] std::uint32_t line_number(std::uint32_t offset) const;
  [[nodiscard]] std::string_view line(std::uint32_t number) const;

  /// Yields the number for spans to carry. The record only annotates the text, so it is no change.
  [[nodiscard]] std::uint32_t record(Expansion expansion) const {
    expansions_.push_back(std::move(expansion));
    return expansions_.size();
  }
  [[nodiscard]] const Expansion& expansion(std::uint32_t number) const {
    return expansions_.at(number - 1);
  }

 private:
  [[nodiscard]] const std::vector<std::uint32_t>& line_starts() const;

  std::string name_;
  std::string text_;
  Encoding encoding_;
  std::string shebang_;
  std::vector<Remark> remarks_;
  // Found on first use, since a run without errors never asks.
  mutable std::vector<std::uint32_t> line_starts_;
  mutable std::vector<Expansion> expansions_;
};

/// Keeps sources at fixed addresses for as long as spans point at them.
class SourceStore {
 public:
  const Source& add(Source source) { return sources_.emplace_back(std::move(source)); }

 private:
  std::deque<Source> sources_;
};

/// The least span that covers two of the same source. It has the expansion of `first`.
Span covering(Span first, Span second);

/// "FILE:LINE:COLUMN"
std::string location_of(Span span);

}  // namespace polysetl
