#pragma once

#include <string_view>

#include "core/vm/op.hpp"
#include "dialects/balm/syntax/forms.hpp"
#include "dialects/balm/syntax/tree.hpp"

namespace polysetl::balm {

/// Makes the tree of an expanded form. Throws a `SourceError` if it is not an expression.
const Node& parse_form(const Value& form, Span around, const Places& places, Tree& tree);

/// The core's primitive for an infix operator, or `Op::None`.
Op primitive_named(std::string_view name);

}  // namespace polysetl::balm
