#include <poll.h>
#include <wasi/api.h>

#include <span>

#include "platform/files.hpp"
#include "platform/polling.hpp"
#include "platform/wasm/host.hpp"

// Emscripten's C library serves for files, so posix/files.cpp is used as it is. But the standard
// streams belong to the host. The linker sends each call of NAME to __wrap_NAME here, which hands
// any other descriptor on to the library's own function, __real_NAME.
using polysetl::platform::kStandardError;
using polysetl::platform::kStandardInput;
using polysetl::platform::kStandardOutput;
using polysetl::platform::poll_signals;

extern "C" {

decltype(poll) __real_poll;
decltype(__wasi_fd_read) __real___wasi_fd_read;
decltype(__wasi_fd_write) __real___wasi_fd_write;

/// Both `read` and <cstdio> come down to this. It may fill less than it is offered.
__wasi_errno_t __wrap___wasi_fd_read(__wasi_fd_t descriptor, const __wasi_iovec_t* pieces,
                                     std::size_t count, __wasi_size_t* filled) {
  if (descriptor != kStandardInput) {
    return __real___wasi_fd_read(descriptor, pieces, count, filled);
  }
  if (host_should_suspend()) {
    host_suspend();
  }
  const __wasi_iovec_t& piece = pieces[count > 1 && pieces->buf_len == 0 ? 1 : 0];
  const int result = host_read(piece.buf, piece.buf_len);
  if (result < 0) {
    poll_signals();
    return static_cast<__wasi_errno_t>(-result);
  }
  *filled = result;
  return __WASI_ERRNO_SUCCESS;
}

/// Both `write` and <cstdio> come down to this.
__wasi_errno_t __wrap___wasi_fd_write(__wasi_fd_t descriptor, const __wasi_ciovec_t* pieces,
                                      std::size_t count, __wasi_size_t* written) {
  if (descriptor != kStandardOutput && descriptor != kStandardError) {
    return __real___wasi_fd_write(descriptor, pieces, count, written);
  }
  *written = 0;
  for (const __wasi_ciovec_t& piece : std::span(pieces, count)) {
    const int result =
        piece.buf_len > 0 ? host_write(static_cast<int>(descriptor), piece.buf, piece.buf_len) : 0;
    if (result < 0) {
      return static_cast<__wasi_errno_t>(-result);
    }
    *written += result;
  }
  return __WASI_ERRNO_SUCCESS;
}

int __wrap_poll(pollfd* requests, nfds_t count, int milliseconds) {
  if (count != 1 || requests->fd != kStandardInput) {
    return __real_poll(requests, count, milliseconds);
  }
  const bool is_ready = host_wait_for_input(milliseconds);
  poll_signals();
  requests->revents = is_ready ? POLLIN : 0;
  return is_ready ? 1 : 0;
}

int __wrap_isatty(int descriptor) {
  return host_terminal_width(descriptor) > 0 ? 1 : 0;
}

/// Emscripten would end by throwing, which runs every destructor on the way.
[[noreturn]] void __wrap__Exit(int status) {
  host_exit(status);
}
}
