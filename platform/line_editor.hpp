#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

namespace polysetl::platform {

/// Reads lines from the terminal, with editing keys, a history and completion. It is in a library
/// of its own, polysetl::line_editor, so that a program which embeds Polysetl needs no libedit.
class LineEditor {
 public:
  enum class Result : std::uint8_t { Line, Cancelled, End };

  /// What Tab does. If both texts are empty, the terminal beeps.
  struct Completion {
    /// How many characters before the cursor give way to `insertion`.
    std::size_t replaced = 0;
    std::string insertion = {};
    /// Lines to show under the one that is being edited.
    std::string choices = {};
  };
  /// It is given the text before the cursor.
  using Completer = std::function<Completion(const std::string&)>;

  /// Yields null unless standard input and output are a terminal on which lines can be edited.
  static std::unique_ptr<LineEditor> open(const std::string& history_file,
                                          const Completer& completer);

  LineEditor() = default;
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;
  virtual ~LineEditor() = default;

  /// A line that was recalled from the history may have line feeds inside it.
  virtual Result read(std::string prompt, std::string& line) = 0;
  /// Adds an entry, of however many lines, to the history as one item.
  virtual void remember(const std::string& entry) = 0;
};

}  // namespace polysetl::platform
