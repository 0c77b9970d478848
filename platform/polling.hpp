#pragma once

#include <cstddef>
#include <functional>

// WebAssembly has no signals that break into a computation, and no stack that a program can
// measure. Code that may run long or recurse deeply has to ask instead. Only wasm/ defines these,
// and only the files that replace the core's dispatch loop and stack check call them.
namespace polysetl::platform {

/// Calls the handler of any signal that has come since the last call.
void poll_signals();

/// How far the stack pointer may fall between two calls of `run_deeper`.
std::size_t stack_step();

/// Calls `work` with room for one more step, or else throws `StackExhausted`.
void run_deeper(const std::function<void()>& work);

}  // namespace polysetl::platform
