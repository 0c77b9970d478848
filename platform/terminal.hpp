#pragma once

#include <cstddef>
#include <optional>

namespace polysetl::platform {

/// How many columns the terminal has, or nothing if the descriptor is not a terminal.
std::optional<std::size_t> terminal_width(int descriptor);

}  // namespace polysetl::platform
