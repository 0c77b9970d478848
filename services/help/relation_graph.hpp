#pragma once

#include <string>
#include <vector>

#include "core/value/value.hpp"

namespace polysetl::help {

/// A picture of a map or a relation, which has yet to be laid out.
struct Graph {
  struct Arrow {
    /// Both are indexes of nodes.
    std::size_t from;
    std::size_t to;
    /// It is empty unless the arrow stands for a triple.
    std::string label;
  };

  /// The label of each node. Different values may print alike, so two labels may be the same.
  std::vector<std::string> nodes;
  std::vector<Arrow> arrows;
};

/// Takes a set or tuple of pairs or triples. A map from each node to the set of its successors gets
/// an arrow for each successor. Throws a `Fault` for any other value, or one too large to draw.
Graph graph_of(const Value& relation);

}  // namespace polysetl::help
