#pragma once

#include "core/dialect.hpp"

namespace polysetl::balm {

const Dialect& dialect();

}  // namespace polysetl::balm
