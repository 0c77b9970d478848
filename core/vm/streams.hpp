#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "core/vm/text_filter.hpp"

// The streams that a program reads and writes. They are simpler than those of C++: a failure is a
// `Fault`, an interruption ends a wait, and input is never waited for until a reader needs it.
namespace polysetl {

class Value;

/// Where a program's text goes.
class Output {
 public:
  Output() = default;
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  virtual ~Output() = default;

  /// Both throw a `Fault` if the text cannot be written.
  virtual void write(std::string_view text) = 0;
  virtual void flush() {}
  /// Shows the value of an expression that was typed at a prompt. `text` is its printed form.
  virtual void echo(const Value& /*value*/, const std::string& text) { write(text + '\n'); }
};

class StringOutput final : public Output {
 public:
  void write(std::string_view text) override { text_ += text; }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
};

/// Buffered output to a file descriptor, which it does not own. A terminal gets each line at once.
/// If the reader has gone away, it throws `Halt`.
class FileOutput final : public Output {
 public:
  FileOutput(int descriptor, std::string name);

  void write(std::string_view text) override;
  void flush() override;
  /// Whether it has ever thrown a `Fault`.
  [[nodiscard]] bool has_failed() const { return has_failed_; }

 private:
  int descriptor_;
  std::string name_;
  bool is_terminal_;
  bool has_failed_ = false;
  std::string buffer_;
};

/// Buffered input, from a file descriptor that it does not own or from a string.
class Input {
 public:
  static constexpr int kEnd = -1;

  /// Text goes through a `TextFilter`.
  enum class Content : std::uint8_t { Text, Bytes };

  Input(int descriptor, std::string name, Content content);
  explicit Input(std::string_view text = {});
  /// Reads `bytes` as they are, and copies only as many as are asked for. They must outlive it.
  static Input viewing(std::string_view bytes);

  /// Text that `supply` is asked for whenever more is needed. It yields "" at the end, and each
  /// piece must last until it is asked again.
  static Input supplied(std::function<std::string_view()> supply);

  /// Overrules the guess at the encoding of text. It must come before anything is read.
  void choose_encoding(const TextEncoding& encoding) { filter_ = TextFilter(encoding); }
  /// Text in Latin-1 is read as its bytes. This converts some, for dialects whose strings are
  /// UTF-8.
  [[nodiscard]] std::string in_utf8(std::string_view text) const {
    return decode_narrow(text, filter_.form()).text;
  }

  /// Has `output` flushed before each wait for input, and `prompt` written there for each line.
  void tie(Output& output, std::string prompt = {});
  /// How many bytes have been taken.
  [[nodiscard]] std::size_t consumed() const { return dropped_ + position_; }

  /// The byte that is `ahead` after the next one, or `kEnd`.
  int peek(std::size_t ahead = 0) {
    while (position_ + ahead >= buffer_.size()) {
      if (!fill()) {
        return kEnd;
      }
    }
    return static_cast<unsigned char>(buffer_[position_ + ahead]);
  }

  int get() {
    const int byte = peek();
    position_ += byte == kEnd ? 0 : 1;
    return byte;
  }

  /// Makes `bytes` the next to be read.
  void unget(std::string_view bytes);

  /// Reads up to the next line end, and drops that. Yields false at the end of the input.
  bool read_line(std::string& line);
  /// Fewer than `count` bytes only at the end. Memory is taken only as the bytes arrive.
  std::string read(std::size_t count);

 private:
  bool fill();
  bool refill_unread();
  [[nodiscard]] bool would_wait() const;

  int descriptor_ = -1;
  std::string name_;
  Content content_ = Content::Text;
  Output* tied_ = nullptr;
  std::string prompt_;
  std::function<std::string_view()> supply_;
  /// What has arrived, but has not yet been moved to the buffer.
  std::string_view unread_;
  std::string block_;
  std::string buffer_;
  std::size_t dropped_ = 0;
  std::size_t position_ = 0;
  TextFilter filter_;
};

}  // namespace polysetl
