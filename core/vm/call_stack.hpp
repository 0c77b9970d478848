#pragma once

#include <span>
#include <vector>

#include "core/source/diagnostic.hpp"
#include "core/vm/machine.hpp"

// Turns the machine's frames into the list of calls in an error report. A recursion that never ends
// leaves millions of frames, so a cycle of calls is shown once with a count, and the middle of a
// long list is left out.
namespace polysetl {

/// Where a call has got to, or a null span.
Span span_of(const Frame& frame);

/// The calls for a report, innermost first, with repeats left out. `frames` is outermost first.
std::vector<CallSite> describe_calls(std::span<const Frame> frames);

}  // namespace polysetl
