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

  [[nodiscard]] Span to(Span last) const { return {source, begin, last.end}; }
  [[nodiscard]] std::string_view text() const;
  bool operator==(const Span&) const = default;
};

/// Both count from 1. A column counts characters, and a tab runs to the next multiple of eight.
struct Position {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

/// How a file was stored, for dialects whose string literals keep their original bytes.
enum class Encoding : std::uint8_t { Unicode, SingleByte };

/// The text of one program file, in UTF-8 with line feeds.
class Source {
 public:
  Source(std::string name, std::string text, Encoding encoding = Encoding::Unicode);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] Encoding encoding() const { return encoding_; }
  [[nodiscard]] Position position(std::uint32_t offset) const;
  [[nodiscard]] std::uint32_t line_number(std::uint32_t offset) const;
  [[nodiscard]] std::string_view line(std::uint32_t number) const;

 private:
  [[nodiscard]] const std::vector<std::uint32_t>& line_starts() const;

  std::string name_;
  std::string text_;
  Encoding encoding_;
  // Found on first use, since a run without errors never asks.
  mutable std::vector<std::uint32_t> line_starts_;
};

/// Keeps sources at fixed addresses for as long as spans point at them.
class SourceStore {
 public:
  const Source& add(Source source) { return sources_.emplace_back(std::move(source)); }

 private:
  std::deque<Source> sources_;
};

/// "FILE:LINE:COLUMN"
std::string location_of(Span span);

}  // namespace polysetl
