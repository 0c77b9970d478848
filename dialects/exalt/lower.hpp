#pragma once

#include "core/ir/ir.hpp"
#include "dialects/exalt/resolve.hpp"

namespace polysetl::exalt {

/// Adds a function to `module` for each unit, and yields that of the main program. The units
/// must have been resolved without errors.
ir::Function& lower(const Nodes& units, const Resolution& names, ir::Module& module);

}  // namespace polysetl::exalt
