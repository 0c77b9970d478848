#pragma once

#include "dialects/common/syntax/operators.hpp"

// SETL2 has exactly the operators that it shares with SETL.
namespace polysetl::setl2 {

using common::all_operators;
using common::Operator;
using common::spelling_of;

}  // namespace polysetl::setl2
