#pragma once

#include "core/dialect.hpp"

namespace polysetl::little {

/// LITTLE, as far as SETL Newsletter 73 shows it, with the run-time library that it describes.
const Dialect& dialect();

}  // namespace polysetl::little
