#pragma once

#include "dialects/balm/code_store.hpp"
#include "dialects/balm/globals.hpp"
#include "dialects/balm/tree.hpp"

namespace polysetl::balm {

/// Adds the code of a command, and of each procedure in it, to `module`. It finds no errors.
CommandCode lower_command(const Node& command, Span span, Globals& globals, ir::Module& module);

}  // namespace polysetl::balm
