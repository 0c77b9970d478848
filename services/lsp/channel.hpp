#pragma once

#include <optional>
#include <string>
#include <string_view>

// The protocol frames each message with a header that gives its length, and a blank line. The
// channel owns the process's standard streams while it lives, and leaves stand-ins in their place.
// So nothing else can write into a message, and no `#include "/dev/stdin"` can swallow one.
namespace polysetl::lsp {

class Channel {
 public:
  Channel();
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel();

  /// The body of the next message, or nothing at the end of the input. A frame with no usable
  /// length has an empty body, and reading goes on at the next header.
  std::optional<std::string> receive();
  /// Whether a message, or the end of the input, has begun to arrive.
  [[nodiscard]] bool has_input() const;
  /// Once the editor has stopped listening, this does nothing, and the input counts as ended.
  void send(std::string_view body);

 private:
  bool read_more();
  std::optional<std::string> take_line();

  int input_;
  int output_;
  std::string unread_;
  bool is_broken_ = false;
};

}  // namespace polysetl::lsp
