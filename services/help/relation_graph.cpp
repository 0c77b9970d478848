#include "services/help/relation_graph.hpp"

#include <fmt/core.h>

#include <map>

#include "core/value/compare.hpp"
#include "core/value/fault.hpp"
#include "core/value/printer.hpp"
#include "core/value/set.hpp"
#include "core/value/string.hpp"
#include "core/value/tuple.hpp"
#include "driver/printable.hpp"

namespace polysetl::help {
namespace {

/// Past this, a layout takes minutes and shows nothing.
constexpr std::size_t kMostArrows = 2000;

std::string label_of(const Value& value) {
  return driver::printable(value.is_string() ? value.as_string() : Printer().summarise(value));
}

class GraphBuilder {
 public:
  /// Yields the node's index.
  std::size_t node(const Value& value) {
    const auto [entry, is_new] = indexes_.try_emplace(value, indexes_.size());
    if (is_new) {
      graph_.nodes.push_back(label_of(value));
    }
    return entry->second;
  }

  void arrow(const Value& from, const Value& to, const Value& label = {}) {
    if (graph_.arrows.size() == kMostArrows) {
      throw Fault(fmt::format("a graph can show at most {} arrows", kMostArrows));
    }
    graph_.arrows.push_back({node(from), node(to), label.is_undefined() ? "" : label_of(label)});
  }

  Graph take() { return std::move(graph_); }

 private:
  struct Before {
    bool operator()(const Value& left, const Value& right) const {
      return compare(left, right) < 0;
    }
  };

  std::map<Value, std::size_t, Before> indexes_;
  Graph graph_;
};

Fault not_a_relation(std::string_view problem, const Value& value) {
  return Fault(fmt::format("a graph shows a set of pairs or triples, but {} {}", problem,
                           Printer().summarise(value)));
}

}  // namespace

Graph graph_of(const Value& relation) {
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
  GraphBuilder builder;
  for (const Value& member : members) {
    const auto items = member.as<Tuple>().items();
    if (maps_to_sets) {
      builder.node(items[0]);
      for (const Value& successor : sorted_members(items[1].as<Set>())) {
        builder.arrow(items[0], successor);
      }
    } else {
      builder.arrow(items[0], items[1], items.size() == 3 ? items[2] : Value());
    }
  }
  return builder.take();
}

}  // namespace polysetl::help
