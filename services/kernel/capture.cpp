#include "services/kernel/capture.hpp"

#include <chrono>

#include "core/source/encodings.hpp"
#include "core/source/utf8.hpp"
#include "core/value/fault.hpp"

namespace polysetl::kernel {
namespace {

/// How many bytes at the end of `text` may be the start of a character.
std::size_t unfinished_length(std::string_view text) {
  for (std::size_t length = 1; length <= std::min<std::size_t>(3, text.size()); ++length) {
    const std::string_view tail = text.substr(text.size() - length);
    if (!utf8::is_continuation(tail[0])) {
      return utf8::decode(tail).length == 0 ? length : 0;
    }
  }
  return 0;
}

}  // namespace

Capture::Stream::Stream(int descriptor, std::string name)
    : descriptor_(descriptor), name_(std::move(name)), original_(platform::duplicate(descriptor)) {
  if (!pipe_.reading_end.is_open()) {
    throw Fault("cannot capture the output of the cell: " + platform::last_error());
  }
  platform::make_non_blocking(pipe_.reading_end.number());
  platform::redirect(descriptor_, pipe_.writing_end.number());
}

Capture::Stream::~Stream() {
  platform::redirect(descriptor_, original_.number());
}

void Capture::Stream::forward(const Publisher& publish, bool is_last) {
  // One read empties the pipe. Reading until it stayed empty could go on for ever.
  platform::append_some(pipe_.reading_end.number(), unsent_);
  const std::size_t length = unsent_.size() - (is_last ? 0 : unfinished_length(unsent_));
  if (length > 0) {
    publish(name_, decode_narrow(std::string_view(unsent_).substr(0, length)).text);
    unsent_.erase(0, length);
  }
}

Capture::Capture(Publisher publish)
    : publish_(std::move(publish)),
      streams_{{{platform::kStandardOutput, "stdout"}, {platform::kStandardError, "stderr"}}},
      forwarder_([this] {
        // A pipe holds 64 KB, so this also keeps the rate below the 1 MB a second at which Jupyter
        // starts to drop output.
        constexpr std::chrono::milliseconds kInterval(80);
        std::unique_lock lock(lock_);
        while (!wake_.wait_for(lock, kInterval, [this] { return is_over_; })) {
          forward_all(false);
        }
      }) {}

Capture::~Capture() {
  {
    const std::lock_guard lock(lock_);
    is_over_ = true;
  }
  wake_.notify_one();
  forwarder_.join();
  forward_all(true);
}

void Capture::forward_all(bool is_last) {
  for (Stream& stream : streams_) {
    stream.forward(publish_, is_last);
  }
}

std::unique_lock<std::mutex> Capture::pause() {
  std::unique_lock lock(lock_);
  forward_all(true);
  return lock;
}

}  // namespace polysetl::kernel
