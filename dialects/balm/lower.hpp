#pragma once

#include "dialects/balm/runtime/code_store.hpp"
#include "dialects/balm/runtime/globals.hpp"
#include "dialects/balm/syntax/tree.hpp"

namespace polysetl::balm {

/// Adds the code of a command, and of each procedure in it, to `module`. It finds no errors.
CommandCode lower_command(const Node& command, Span span, Globals& globals, ir::Module& module);

}  // namespace polysetl::balm
