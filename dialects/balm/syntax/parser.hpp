#pragma once

#include "core/source/diagnostic.hpp"
#include "dialects/balm/syntax/forms.hpp"
#include "dialects/balm/syntax/tree.hpp"

namespace polysetl::balm {

/// Makes the tree of an expanded form. A list that is no expression is reported, and stands in the
/// tree as NIL, so that the errors of its neighbours are found too.
const Node& parse_form(const Value& form, Span around, const Places& places, Tree& tree,
                       Diagnostics& diagnostics);

}  // namespace polysetl::balm
