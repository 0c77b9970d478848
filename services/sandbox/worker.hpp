#pragma once

#include <string_view>

// The worker is this same executable, started under another name to do one job. It is a fresh
// process rather than a fork, so its memory holds nothing of the command's, such as the expected
// output or a classmate's program.
namespace polysetl::sandbox {

/// A `main` that is started under this name must call `work`.
constexpr std::string_view kWorkerName = "polysetl-worker";
/// The descriptor of the socket to the command.
constexpr int kWorkerChannel = 3;

/// Does the job that comes over the channel, and ends the process.
[[noreturn]] void work();

}  // namespace polysetl::sandbox
