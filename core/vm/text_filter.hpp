#pragma once

#include <string>
#include <string_view>

#include "core/source/encodings.hpp"

// Input data is cleaned as it arrives, so that a program reads a file from another system as it
// would read one from this. Besides what a `Transcoder` does, the filter turns every line end into
// a line feed and drops the Ctrl-Z that ends a DOS file.
//
// A Ctrl-Z is known to be final only at the end of the input. So it is held back, with any blanks
// and zeros after it, until something else arrives.
namespace polysetl {

class TextFilter {
 public:
  explicit TextFilter(TextEncoding chosen = {}) : transcoder_(std::move(chosen)) {}

  /// Both append to `text`. `finish` is for the end of the input.
  void accept(std::string_view bytes, std::string& text);
  void finish(std::string& text);

  /// Whether a reader could be waiting for a line whose end is held back.
  [[nodiscard]] bool holds_line_end() const { return held_.find('\n') != std::string::npos; }
  /// Appends what is held back, as ordinary text.
  void release(std::string& text);

  [[nodiscard]] TextEncoding::Form form() const { return transcoder_.resulting_form(); }

 private:
  void clean(std::string_view converted, std::string& text);

  Transcoder transcoder_;
  /// Empty, or starting with a Ctrl-Z.
  std::string held_;
  bool follows_return_ = false;
};

}  // namespace polysetl
