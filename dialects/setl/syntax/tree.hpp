#pragma once

#include "dialects/common/syntax/token.hpp"
#include "dialects/common/syntax/views.hpp"

// SETL shares its tokens and its tree with SETL2.
namespace polysetl::setl {

namespace view = common::view;
using common::Kind;
using common::Node;
using common::Nodes;
using common::NodeSpan;
using common::operator_of;
using common::OperatorKind;
using common::Tok;
using common::Token;
using common::Tokens;

}  // namespace polysetl::setl
