#pragma once

#include <string>

#include "services/help/relation_graph.hpp"

// Draws a relation. The layout is the work of Graphviz's `dot`, which runs as another process, so
// that it can be interrupted and need not be installed for anything else.
namespace polysetl::kernel {

/// The graph in Graphviz's language.
std::string graph_as_dot(const help::Graph& graph);

/// Throws a `Fault` if Graphviz is missing or fails, and `Interrupted` after Ctrl-C.
std::string dot_as_svg(const std::string& dot);

}  // namespace polysetl::kernel
