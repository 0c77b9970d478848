#pragma once

#include "core/vm/function.hpp"

namespace polysetl::compiler {

/// Puts a `Heat` instruction at the start of the function, and wherever a jump goes backwards. So
/// every loop has one, even a loop made of gotos. Jumps must hold indices.
void add_hotspots(Function& function);

}  // namespace polysetl::compiler
