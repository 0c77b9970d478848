#include "core/ir/marks.hpp"

#include <algorithm>
#include <map>

#include "core/value/stack_room.hpp"

namespace polysetl::ir {
namespace {

using MarkCounts = std::map<Label, std::size_t>;
using NewLabels = std::map<Label, Label>;

void count_marks(const Node& node, MarkCounts& counts) {
  if (node.is(Kind::Mark)) {
    ++counts[node.label()];
  }
  for (const Expr child : node.children) {
    if (child->has_marks) {
      with_stack_room([&] { count_marks(*child, counts); });
    }
  }
}

/// A label is replaced throughout the largest node that has just one Mark of it.
Expr relabelled(Module& module, const Node& node, NewLabels labels) {
  MarkCounts counts;
  count_marks(node, counts);
  for (const auto& [label, count] : counts) {
    if (count == 1 && !labels.contains(label)) {
      labels[label] = module.add_label();
    }
  }
  std::vector<Expr> children;
  for (const Expr child : node.children) {
    children.push_back(with_stack_room([&] { return relabelled(module, *child, labels); }));
  }
  Node copy = node;
  copy.children = children;
  if (node.is(Kind::Mark, Kind::Goto)) {
    copy.detail = labels.at(node.label());
  }
  return module.add_node(std::move(copy));
}

}  // namespace

Expr with_distinct_marks(Module& module, const Node& body) {
  MarkCounts counts;
  count_marks(body, counts);
  const bool are_distinct =
      std::ranges::all_of(counts, [](const auto& entry) { return entry.second == 1; });
  return are_distinct ? &body : relabelled(module, body, {});
}

}  // namespace polysetl::ir
