#pragma once

#include "core/value/value.hpp"
#include "core/vm/streams.hpp"

namespace polysetl::setlb {

/// The next value in its printed form, or the undefined value at the end of the input. The braces
/// and quotes of every notation are understood. Throws a `Fault` for anything else.
Value read_value(Input& input);

}  // namespace polysetl::setlb
