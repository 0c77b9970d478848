#pragma once

#include <string_view>

#include "core/vm/function.hpp"

// Tracing costs nothing when it is off, because the machine knows nothing of it. For a traced run
// the compiler adds calls of these natives, and each finds what to show from the span of its call.
namespace polysetl {

/// Shows the statement that the call's span covers.
const Native& statement_tracer();
/// Shows its argument as the new value of the target that the call's span covers.
const Native& assignment_tracer();
/// Adds a remark under the current statement, if the run is being traced.
void trace_remark(Interpreter& interpreter, std::string_view remark);

}  // namespace polysetl
