#pragma once

#include "dialects/common/syntax/views.hpp"

// SETL2 shares its tree with SETL.
namespace polysetl::setl2 {

namespace view = common::view;
using common::Kind;
using common::Node;
using common::Nodes;
using common::NodeSpan;
using common::Tree;

}  // namespace polysetl::setl2
