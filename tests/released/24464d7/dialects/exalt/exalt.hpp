#pragma once

#include "core/dialect.hpp"

namespace polysetl::exalt {

/// A subset of John Savard's EXALT: its CALL statement, and the least that is needed around it.
const Dialect& dialect();

}  // namespace polysetl::exalt
