#include "services/kernel/graph.hpp"

#include <fmt/core.h>

#include <map>
#include <system_error>

#include "core/value/compare.hpp"
#include "core/value/printer.hpp"
#include "core/value/set.hpp"
#include "core/value/string.hpp"
#include "core/value/tuple.hpp"
#include "driver/printable.hpp"

#include "services/sandbox/isolated_run.hpp"

namespace polysetl::kernel {
namespace {

/// Past this, a layout takes minutes and shows nothing.
constexpr std::size_t kMostArrows = 2000;

std::string label_of(const Value& value) {
  std::string label = "\"";
  for (const char c :
       driver::printable(value.is_string() ? value.as_string() : Printer().summarise(value))) {
    label += c == '&' ? "&amp;" : c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
  }
  return label + '"';
}

class DotWriter {
 public:
  /// Yields the node's number. Different values may print alike, so a label cannot be the name.
  std::size_t node(const Value& value) {
    const auto [entry, is_new] = numbers_.try_emplace(value, numbers_.size());
    if (is_new) {
      statements_ += fmt::format("  {} [label={}];\n", entry->second, label_of(value));
    }
    return entry->second;
  }

  void arrow(const Value& from, const Value& to, const Value& label = {}) {
    if (++arrows_ > kMostArrows) {
      throw Fault(fmt::format("%%graph draws at most {} arrows", kMostArrows));
    }
    const std::size_t tail = node(from);
    const std::size_t head = node(to);
    statements_ += fmt::format("  {} -> {}{};\n", tail, head,
                               label.is_undefined() ? "" : " [label=" + label_of(label) + "]");
  }

  [[nodiscard]] std::string text() const {
    return "digraph relation {\n  rankdir=LR;\n"
           "  node [fontname=Helvetica, fontsize=12, width=0.4, height=0.4];\n"
           "  edge [fontname=Helvetica, fontsize=11];\n" +
           statements_ + "}\n";
  }

 private:
  struct Before {
    bool operator()(const Value& left, const Value& right) const {
      return compare(left, right) < 0;
    }
  };

  std::map<Value, std::size_t, Before> numbers_;
  std::size_t arrows_ = 0;
  std::string statements_;
};

Fault not_a_relation(std::string_view problem, const Value& value) {
  return Fault(fmt::format("%%graph draws a set of pairs or triples, but {} {}", problem,
                           Printer().summarise(value)));
}

}  // namespace

std::string relation_as_dot(const Value& relation) {
  if (!relation.is_set() && !relation.is_tuple()) {
    throw not_a_relation("this is", relation);
  }
  const Value sequence =
      relation.is_set() ? tuples::make(sorted_members(relation.as<Set>())) : relation;
  const auto members = sequence.as<Tuple>().items();
  bool maps_to_sets = true;
  for (const Value& member : members) {
    if (!member.is_tuple() || member.as<Tuple>().size() < 2 || member.as<Tuple>().size() > 3) {
      throw not_a_relation("one member is", member);
    }
    const auto items = member.as<Tuple>().items();
    maps_to_sets &= items.size() == 2 && !items[0].is_set() && items[1].is_set();
  }
  DotWriter dot;
  for (const Value& member : members) {
    const auto items = member.as<Tuple>().items();
    if (maps_to_sets) {
      dot.node(items[0]);
      for (const Value& successor : sorted_members(items[1].as<Set>())) {
        dot.arrow(items[0], successor);
      }
    } else {
      dot.arrow(items[0], items[1], items.size() == 3 ? items[2] : Value());
    }
  }
  return dot.text();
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
