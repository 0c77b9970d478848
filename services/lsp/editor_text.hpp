#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

// A document exactly as the editor holds it, with its own line ends. The protocol gives a place as
// a line and a column, both from zero. A line ends with LF, CRLF or CR, and a column counts the
// code units of an encoding that the two sides agree on. Here those become offsets in UTF-8.
namespace polysetl::lsp {

enum class CodeUnit : std::uint8_t { Utf8, Utf16, Utf32 };

struct Point {
  std::size_t line = 0;
  std::size_t character = 0;
};

/// The bytes from `begin` up to `end`.
struct Extent {
  std::size_t begin = 0;
  std::size_t end = 0;
};

struct Replacement {
  Extent extent;
  std::string text;
};

class EditorText {
 public:
  /// `text` is valid UTF-8.
  EditorText(std::string text, CodeUnit unit);

  [[nodiscard]] const std::string& bytes() const { return bytes_; }
  [[nodiscard]] std::size_t line_count() const { return line_starts_.size(); }
  /// Without its line end.
  [[nodiscard]] Extent line(std::size_t number) const;
  [[nodiscard]] std::size_t line_at(std::size_t offset) const;
  [[nodiscard]] std::string_view view(Extent extent) const;
  [[nodiscard]] std::size_t units_in(Extent extent) const;

  /// A point beyond its line or beyond the text is at the end of that. One inside a character is at
  /// the start of it.
  [[nodiscard]] std::size_t offset_of(Point point) const;
  [[nodiscard]] Point point_of(std::size_t offset) const;

  /// The extents are in order, and do not overlap.
  void replace(const std::vector<Replacement>& replacements);

 private:
  void find_lines();

  std::string bytes_;
  CodeUnit unit_;
  std::vector<std::size_t> line_starts_;
};

}  // namespace polysetl::lsp
