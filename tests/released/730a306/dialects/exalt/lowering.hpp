#pragma once

#include "core/ir/ir.hpp"
#include "dialects/exalt/parser.hpp"

namespace polysetl::exalt {

/// Adds a function to `module` for each unit, and yields that of the main program.
ir::Function& lower(const Nodes& units, ir::Module& module, Diagnostics& diagnostics);

}  // namespace polysetl::exalt
