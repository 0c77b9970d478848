#include "services/kernel/graph.hpp"

#include <fmt/core.h>

#include <system_error>

#include "core/value/fault.hpp"
#include "services/sandbox/isolated_run.hpp"

namespace polysetl::kernel {
namespace {

std::string dot_label(std::string_view text) {
  std::string quoted;
  for (const char c : text) {
    quoted += c == '&' ? "&amp;" : c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
  }
  return fmt::format(" [label=\"{}\"]", quoted);
}

}  // namespace

std::string graph_as_dot(const help::Graph& graph) {
  std::string dot =
      "digraph relation {\n  rankdir=LR;\n"
      "  node [fontname=Helvetica, fontsize=12, width=0.4, height=0.4];\n"
      "  edge [fontname=Helvetica, fontsize=11];\n";
  for (std::size_t index = 0; index < graph.nodes.size(); ++index) {
    dot += fmt::format("  {}{};\n", index, dot_label(graph.nodes[index]));
  }
  for (const auto& [from, to, label] : graph.arrows) {
    dot += fmt::format("  {} -> {}{};\n", from, to, label.empty() ? "" : dot_label(label));
  }
  return dot + "}\n";
}

std::string dot_as_svg(const std::string& dot) {
  const sandbox::InterruptionTrap trap;
  std::string svg;
  try {
    platform::Process graphviz({{"dot", "-Tsvg"}},
                               sandbox::patience_until(report::Deadline::max()));
    graphviz.send(dot);
    graphviz.stop_sending();
    while (graphviz.receive(svg)) {
    }
    if (!graphviz.wait().empty()) {
      throw Fault("Graphviz could not draw this");
    }
  } catch (const std::system_error& error) {
    throw Fault(
        fmt::format("%%graph needs the program dot, from the package graphviz: {}", error.what()));
  }
  // A notebook wants the element, without the prologue of a file.
  return svg.substr(std::min(svg.find("<svg"), svg.size()));
}

}  // namespace polysetl::kernel
