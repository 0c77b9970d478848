#pragma once

#include "core/ir/ir.hpp"
#include "dialects/little/resolve/names.hpp"
#include "dialects/little/runtime/runtime.hpp"

// From resolved trees to IR. It finds no errors. Each routine becomes a function whose parameters
// hold references, and a variable that is never passed or subscripted becomes a static variable of
// the core. Of the library, only what the deck can reach is lowered, and without spans, so that an
// error inside it is shown at the deck's call.
namespace polysetl::little {

/// Yields the function that runs the program. With `is_traced`, the deck's assignments are shown.
ir::Function& lower_program(const Resolution& names, Runtime& runtime, ir::Module& module,
                            bool is_traced);

}  // namespace polysetl::little
