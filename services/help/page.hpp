#pragma once

#include <string>

#include "services/help/reference.hpp"

namespace polysetl::help {

/// A dialect's whole reference, as its page in docs/reference.
std::string as_page(const Reference& reference);

}  // namespace polysetl::help
