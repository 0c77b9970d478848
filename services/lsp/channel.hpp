#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// On a stream of bytes, the protocol puts a header before each message. The header gives the length
// of the message, and ends with a blank line.
namespace polysetl::lsp {

std::string framed(std::string_view body);

/// Finds the messages in bytes that arrive in pieces of any size.
class FrameReader {
 public:
  void accept(std::string_view bytes) { unread_ += bytes; }
  /// The body of the next message, if all of it has come. A frame with no usable length has an
  /// empty body, and reading goes on at the next header.
  std::optional<std::string> next();

 private:
  enum class Place : std::uint8_t { BeforeHeader, InHeader, InBody };

  std::string unread_;
  Place place_ = Place::BeforeHeader;
  std::size_t length_ = 0;
};

}  // namespace polysetl::lsp
