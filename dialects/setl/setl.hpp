#pragma once

#include "core/dialect.hpp"

namespace polysetl::setl {

/// The SETL of the Courant Institute, as Dewar's book of 1979 describes it and GNU SETL extends it.
///
/// Its one option is "program", which says which program to run if there are several.
const Dialect& dialect();

}  // namespace polysetl::setl
