#pragma once

#include <string>

#include "core/value/value.hpp"

// Draws a relation. The layout is the work of Graphviz's `dot`, which runs as another process, so
// that it can be interrupted and need not be installed for anything else.
namespace polysetl::kernel {

/// The relation in Graphviz's language. A pair is an arrow, and a triple's third item labels its
/// arrow. A map from nodes to sets has an arrow to each member. Throws a `Fault` for anything else.
std::string relation_as_dot(const Value& relation);

/// Throws a `Fault` if Graphviz is missing or fails, and `Interrupted` after Ctrl-C.
std::string dot_as_svg(const std::string& dot);

}  // namespace polysetl::kernel
