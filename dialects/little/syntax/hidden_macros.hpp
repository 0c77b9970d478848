#pragma once

#include "balm/macros.hpp"

// Many of the library's names, such as RESULT and GET, are macros. A deck that was written without
// the library may declare variables of those names, and means its own by them.
namespace polysetl::little {

/// Warns of each SIZE that declares the name of one of the library's `macros`, and respells that
/// name within the declaration's scope, so that it is not expanded.
void shield_declared_names(cdc::Tokens& deck, const cdc::Macros& macros, Diagnostics& diagnostics);
/// Gives those names their spelling back.
void unshield_names(cdc::Tokens& tokens);

}  // namespace polysetl::little
