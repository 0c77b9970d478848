#include "core/vm/streams.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <utility>

#include "core/value/fault.hpp"
#include "core/value/heap.hpp"
#include "core/vm/run_error.hpp"
#include "platform/files.hpp"

namespace polysetl {
namespace {

constexpr std::size_t kBufferBytes = std::size_t{16} << 10;

}  // namespace

FileOutput::FileOutput(int descriptor, std::string name)
    : descriptor_(descriptor),
      name_(std::move(name)),
      is_terminal_(platform::is_terminal(descriptor)) {}

void FileOutput::write(std::string_view text) {
  buffer_ += text;
  if (buffer_.size() >= kBufferBytes || (is_terminal_ && text.ends_with('\n'))) {
    flush();
  }
}

void FileOutput::flush() {
  const bool is_written = platform::write_all(descriptor_, buffer_);
  buffer_.clear();
  if (!is_written && errno == EPIPE) {
    throw Halt();
  }
  if (!is_written) {
    has_failed_ = true;
    throw Fault(fmt::format("cannot write to {}: {}", name_, platform::last_error()));
  }
}

Input::Input(int descriptor, std::string name, Content content)
    : descriptor_(descriptor), name_(std::move(name)), content_(content) {}

Input::Input(std::string_view text) {
  if (!text.empty()) {
    filter_.accept(text, buffer_);
    filter_.finish(buffer_);
  }
}

Input Input::viewing(std::string_view bytes) {
  Input input(-1, {}, Content::Bytes);
  input.unread_ = bytes;
  return input;
}

void Input::tie(Output& output, std::string prompt) {
  tied_ = &output;
  prompt_ = std::move(prompt);
}

Input Input::supplied(std::function<std::string_view()> supply) {
  Input input;
  input.supply_ = std::move(supply);
  return input;
}

bool Input::refill_unread() {
  if (tied_ != nullptr) {
    tied_->flush();
  }
  if (supply_) {
    unread_ = supply_();
    return !unread_.empty();
  }
  if (descriptor_ < 0) {
    return false;
  }
  block_.resize(kBufferBytes);
  std::optional<std::size_t> count;
  do {
    // This also notices an interruption.
    require_heap_room(buffer_.capacity());
    count = platform::read_some(descriptor_, block_);
  } while (!count && errno == EINTR);
  if (!count) {
    throw Fault(fmt::format("cannot read {}: {}", name_, platform::last_error()));
  }
  unread_ = std::string_view(block_).substr(0, *count);
  return *count > 0;
}

/// A writer that is about to close a pipe is given a moment to do so.
bool Input::would_wait() const {
  constexpr std::chrono::milliseconds kMoment(50);
  return descriptor_ >= 0 && unread_.empty() &&
         !platform::wait_until_ready(descriptor_, platform::Direction::Reading, kMoment);
}

bool Input::fill() {
  constexpr std::size_t kViewStep = 64;
  dropped_ += position_;
  buffer_.erase(0, std::exchange(position_, 0));
  if (filter_.holds_line_end() && would_wait()) {
    filter_.release(buffer_);
    return true;
  }
  const bool has_prompt = !prompt_.empty();
  if (has_prompt) {
    tied_->write(prompt_);
  }
  if (unread_.empty() && !refill_unread()) {
    // The end is final, so that it is prompted for only once.
    prompt_.clear();
    const std::size_t had = buffer_.size();
    filter_.finish(buffer_);
    return buffer_.size() > had;
  }
  const bool is_view = descriptor_ < 0 && content_ == Content::Bytes;
  std::string_view piece = unread_.substr(0, is_view ? kViewStep : unread_.size());
  if (has_prompt) {
    // One line is taken for each prompt. In UTF-16, its line feed has a zero byte after it.
    const std::size_t line_end = std::min(piece.find('\n'), piece.size());
    piece = piece.substr(0, piece.find_first_not_of('\0', line_end + 1));
  }
  unread_.remove_prefix(piece.size());
  if (content_ == Content::Bytes) {
    buffer_ += piece;
  } else {
    filter_.accept(piece, buffer_);
  }
  return true;
}

void Input::unget(std::string_view bytes) {
  buffer_.insert(position_, bytes);
  // The sum may wrap around below zero, but it wraps back as the bytes are taken.
  dropped_ -= bytes.size();
}

bool Input::read_line(std::string& line) {
  line.clear();
  if (peek() == kEnd) {
    return false;
  }
  while (peek() != kEnd) {
    const std::string_view rest = std::string_view(buffer_).substr(position_);
    const std::size_t length = std::min(rest.find('\n'), rest.size());
    line += rest.substr(0, length);
    position_ += length;
    if (length < rest.size()) {
      ++position_;
      break;
    }
    require_heap_room(line.capacity());
  }
  return true;
}

std::string Input::read(std::size_t count) {
  std::string bytes;
  while (bytes.size() < count && peek() != kEnd) {
    const std::string_view part = std::string_view(buffer_).substr(position_, count - bytes.size());
    bytes += part;
    position_ += part.size();
    require_heap_room(bytes.capacity());
  }
  return bytes;
}

}  // namespace polysetl
