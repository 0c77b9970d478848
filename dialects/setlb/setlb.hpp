#pragma once

#include "balm/semantics.hpp"
#include "core/dialect.hpp"

namespace polysetl::setlb {

const Dialect& dialect();

/// How a program that this dialect opened spells its values.
const cdc::SrtlSemantics& semantics_of(const Program& deck);

}  // namespace polysetl::setlb
