#pragma once

#include <array>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>
#include <thread>

#include "platform/files.hpp"

namespace polysetl::kernel {

/// While it lives, what the process writes to standard output and standard error goes to the
/// notebook. It works on the descriptors, so it also catches the commands that a program starts.
///
/// A thread sends on what has gathered many times a second. So a line shows even if a long
/// computation follows it, and a fast loop does not flood the browser with small messages.
class Capture {
 public:
  /// It is given "stdout" or "stderr", and UTF-8 text. It is called by one thread at a time.
  using Publisher = std::function<void(const std::string& stream, const std::string& text)>;

  explicit Capture(Publisher publish);
  Capture(const Capture&) = delete;
  Capture& operator=(const Capture&) = delete;
  ~Capture();

  /// Sends all that has been written. Nothing more is sent while the caller holds the lock.
  [[nodiscard]] std::unique_lock<std::mutex> pause();

 private:
  class Stream {
   public:
    Stream(int descriptor, std::string name);
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;
    ~Stream();

    /// Unless `is_last`, a character that has not all arrived is kept for the next time.
    void forward(const Publisher& publish, bool is_last);

   private:
    int descriptor_;
    std::string name_;
    platform::Descriptor original_;
    platform::Pipe pipe_ = platform::open_pipe();
    std::string unsent_;
  };

  void forward_all(bool is_last);

  Publisher publish_;
  std::array<Stream, 2> streams_;
  std::mutex lock_;
  std::condition_variable wake_;
  bool is_over_ = false;
  std::thread forwarder_;
};

}  // namespace polysetl::kernel
