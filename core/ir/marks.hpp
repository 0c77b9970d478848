#pragma once

#include "core/ir/ir.hpp"

// A node that appears twice brings its Marks twice, but a back end wants one position for each
// label. This pass gives each appearance labels of its own.
namespace polysetl::ir {

/// A tree that means the same as `body`, in which no two Marks have the same label.
Expr with_distinct_marks(Module& module, const Node& body);

}  // namespace polysetl::ir
