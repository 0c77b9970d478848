#include "services/lsp/channel.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>

#include "compat/source_files.hpp"
#include "core/source/text.hpp"

namespace polysetl::lsp {
namespace {

/// There is room for the largest source, with its escapes.
constexpr std::size_t kLargestMessage = 2 * compat::kLargestSource;

/// The length that a line of a header gives, or zero if it is no usable length. The field is sought
/// anywhere in the line, because the rest of a damaged message may come before it.
std::optional<std::size_t> length_in(std::string_view line) {
  constexpr std::string_view kField = "content-length:";
  const std::size_t field = lower_case(line).rfind(kField);
  if (field == std::string::npos) {
    return std::nullopt;
  }
  const std::string_view digits = trim(line.substr(field + kField.size()));
  std::size_t length = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), length);
  return error == std::errc() && end == digits.end() && length <= kLargestMessage ? length : 0;
}

/// Whether a call that has just failed is worth making again. If the editor left the descriptor
/// non-blocking, this waits until it is ready.
bool can_retry(int descriptor, short event) {
  pollfd wanted{descriptor, event, 0};
  return errno == EINTR || (errno == EAGAIN && poll(&wanted, 1, -1) != 0);
}

}  // namespace

Channel::Channel() : input_(dup(STDIN_FILENO)), output_(dup(STDOUT_FILENO)) {
  const int nothing = open("/dev/null", O_RDONLY);
  dup2(nothing, STDIN_FILENO);
  close(nothing);
  dup2(STDERR_FILENO, STDOUT_FILENO);
}

Channel::~Channel() {
  dup2(input_, STDIN_FILENO);
  dup2(output_, STDOUT_FILENO);
  close(input_);
  close(output_);
}

bool Channel::read_more() {
  std::array<char, std::size_t{1} << 14> block{};
  ssize_t count = 0;
  do {
    count = read(input_, block.data(), block.size());
  } while (count < 0 && can_retry(input_, POLLIN));
  unread_.append(block.data(), std::max<ssize_t>(count, 0));
  return count > 0;
}

/// Of a line that is far too long for a header, only the end is kept.
std::optional<std::string> Channel::take_line() {
  constexpr std::size_t kLongestField = 1024;
  std::size_t end = 0;
  while ((end = unread_.find('\n')) == std::string::npos) {
    unread_.erase(0, unread_.size() - std::min(unread_.size(), kLongestField));
    if (!read_more()) {
      return std::nullopt;
    }
  }
  std::string line = unread_.substr(0, end);
  unread_.erase(0, end + 1);
  return line;
}

std::optional<std::string> Channel::receive() {
  std::size_t length = 0;
  for (bool has_header = false;;) {
    const std::optional<std::string> line = is_broken_ ? std::nullopt : take_line();
    if (!line) {
      return std::nullopt;
    }
    if (!trim(*line).empty()) {
      has_header = true;
      length = length_in(*line).value_or(length);
    } else if (has_header) {
      break;
    }
  }
  while (unread_.size() < length) {
    if (!read_more()) {
      return std::nullopt;
    }
  }
  std::string body = unread_.substr(0, length);
  unread_.erase(0, length);
  return body;
}

bool Channel::has_input() const {
  pollfd wanted{input_, POLLIN, 0};
  return !trim(unread_).empty() || poll(&wanted, 1, 0) > 0;
}

void Channel::send(std::string_view body) {
  const std::string frame = fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body);
  for (std::string_view rest = frame; !rest.empty() && !is_broken_;) {
    const ssize_t count = write(output_, rest.data(), rest.size());
    is_broken_ = count < 0 && !can_retry(output_, POLLOUT);
    rest.remove_prefix(std::max<ssize_t>(count, 0));
  }
}

}  // namespace polysetl::lsp
