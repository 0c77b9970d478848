#pragma once

#include <cstdint>
#include <string>

#include "core/vm/streams.hpp"

struct editline;
struct history;

namespace polysetl::cli {

/// Reads lines with libedit on a terminal, and plainly from anything else.
class LineEditor {
 public:
  enum class Result : std::uint8_t { Line, Cancelled, End };

  /// `fallback` is standard input, which a running program shares.
  explicit LineEditor(Input& fallback);
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;
  ~LineEditor();

  [[nodiscard]] bool is_terminal() const { return editor_ != nullptr; }
  Result read(std::string prompt, std::string& line);

 private:
  static LineEditor& owner_of(editline* editor);
  static char* current_prompt(editline* editor);
  static unsigned char cancel(editline* editor, int key);

  Input& fallback_;
  editline* editor_ = nullptr;
  struct history* history_ = nullptr;
  std::string history_file_;
  std::string prompt_;
  bool is_cancelled_ = false;
};

}  // namespace polysetl::cli
