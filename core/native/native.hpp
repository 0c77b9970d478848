#pragma once

#include "core/vm/interpreter.hpp"

// The compiler from hot bytecode to x86-64. This header is all that the rest of the core sees.
//
// It compiles one path at a time, while the interpreter steps along that path, so it sees the
// values that the code meets. It guards that they have the same form next time, and from there on
// it knows that form. Each way off the path is an exit to the interpreter. An exit that is often
// taken gets a path of its own, which starts from all that was known there. Where paths join, they
// share code if they know much the same. This is lazy basic block versioning, with the blocks
// strung into traces.
//
// The files, from the bottom up:
//
//   layout, memory    where things lie in objects, and the pages that hold the code
//   assembler         AsmJit, and the uses of the processor's registers
//   state, activation what is known about each register, and about each function
//   gateway           the way into and out of machine code
//   trace             the code of one path, with its exits
//   slots, guards     registers of the processor, reference counts, and tests of forms
//   translator        one instruction after another. Each family of opcodes has a file: variables,
//                     arithmetic, intrinsics, sequences, tuples, branches, loops and calls
//   general           any instruction, by a call of the interpreter's code
//   versions          what a path does at a join
//   native_code       when to compile, and what to do at an exit
//
// A translation holds only the quick case of an instruction. For any other it calls the
// interpreter's own code for that instruction, so no dialect's rules are here.
namespace polysetl::native {

/// Gives the interpreter's machine the compiler as its accelerator, unless it has one already.
/// Yields false if it is left without: its limits say never to compile, or this build cannot.
bool accelerate(Interpreter& interpreter);

}  // namespace polysetl::native
