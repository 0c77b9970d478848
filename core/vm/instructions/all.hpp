#pragma once

#include "core/vm/instructions/arithmetic.hpp"
#include "core/vm/instructions/branches.hpp"
#include "core/vm/instructions/calls.hpp"
#include "core/vm/instructions/collections.hpp"
#include "core/vm/instructions/parts.hpp"
#include "core/vm/instructions/updates.hpp"
#include "core/vm/instructions/variables.hpp"

// All the instructions: a function for each opcode.
namespace polysetl::instructions {

/// The dispatch loop itself returns on this one.
POLYSETL_INLINE void Leave(Cursor& /*at*/) {}

}  // namespace polysetl::instructions
