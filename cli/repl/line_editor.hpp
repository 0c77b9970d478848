#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "core/vm/streams.hpp"
#include "services/prompt/completion.hpp"

struct editline;
struct history;

namespace polysetl::cli {

/// Reads lines with libedit on a terminal, and plainly from anything else.
class LineEditor {
 public:
  enum class Result : std::uint8_t { Line, Cancelled, End };
  /// It is given the text before the cursor.
  using Completer = std::function<prompt::Completions(std::string_view)>;

  /// `fallback` is standard input, which a running program shares.
  LineEditor(Input& fallback, Completer completer);
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;
  ~LineEditor();

  [[nodiscard]] bool is_terminal() const { return editor_ != nullptr; }
  /// A line that was recalled from the history may have line feeds inside it.
  Result read(std::string prompt, std::string& line);
  /// Adds an entry, of however many lines, to the history as one item.
  void remember(std::string_view entry);

 private:
  static LineEditor& owner_of(editline* editor);
  static char* current_prompt(editline* editor);
  static unsigned char cancel(editline* editor, int key);
  static unsigned char on_tab(editline* editor, int key);

  /// Yields one of libedit's codes for how to redraw the line.
  unsigned char complete();

  Input& fallback_;
  Completer completer_;
  editline* editor_ = nullptr;
  struct history* history_ = nullptr;
  std::string history_file_;
  std::string prompt_;
  bool is_cancelled_ = false;
};

}  // namespace polysetl::cli
