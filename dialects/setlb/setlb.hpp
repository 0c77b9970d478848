#pragma once

#include "balm/semantics.hpp"
#include "core/dialect.hpp"

namespace polysetl::setlb {

const Dialect& dialect();

/// How a program that this dialect opened spells its values.
const balm::SrtlSemantics& semantics_of(const Program& deck);

}  // namespace polysetl::setlb
