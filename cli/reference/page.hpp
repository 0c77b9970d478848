#pragma once

#include <string>

#include "cli/reference/reference.hpp"

namespace polysetl::cli {

/// A dialect's whole reference, as its page in docs/reference.
std::string as_page(const Reference& reference);

}  // namespace polysetl::cli
