#pragma once

#include <cstdint>
#include <functional>
#include <new>

#include "platform/memory.hpp"

// The stack of the C++ code, which grows towards lower addresses.
namespace polysetl::platform {

/// The stack cannot grow any further, although there may be other memory left.
class StackExhausted : public std::bad_alloc {};

/// The lowest address of this thread's own stack, as far as that can be known.
std::uintptr_t bottom_of_stack();

/// Calls `work` with `segment` as its stack, and passes on what it throws.
void run_on_stack(const Mapping& segment, const std::function<void()>& work);

}  // namespace polysetl::platform
