#pragma once

#include <string_view>

#include "core/vm/function.hpp"

// Code is compiled with calls to these only when it is to be traced.
namespace polysetl {

/// Shows the statement that the call's span covers.
const Native& statement_tracer();
/// Shows its argument as the new value of the target that the call's span covers.
const Native& assignment_tracer();
/// Adds a remark under the current statement, if the run is being traced.
void trace_remark(Interpreter& interpreter, std::string_view remark);

}  // namespace polysetl
