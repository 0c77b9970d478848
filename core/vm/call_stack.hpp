#pragma once

#include <span>
#include <vector>

#include "core/source/diagnostic.hpp"
#include "core/vm/machine.hpp"

namespace polysetl {

/// Where a call has got to, or a null span.
Span span_of(const Frame& frame);

/// The calls for a report, innermost first, with repeats folded. `frames` is outermost first.
std::vector<CallSite> describe_calls(std::span<const Frame> frames);

}  // namespace polysetl
