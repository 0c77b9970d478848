#pragma once

#include "driver/execution.hpp"

// The language server. It has one thread, and takes messages in order. An edit only changes the
// text; checking waits until no more input is pending, so a burst of keystrokes costs one check.
// It reads programs and never runs them. This header is all that the rest of the program sees, so
// the JSON that the server needs is compiled in this folder alone.
namespace polysetl::lsp {

/// Serves one editor on standard input and output, until that says to exit or goes away.
driver::ExitStatus serve(driver::RunOptions options);

}  // namespace polysetl::lsp
