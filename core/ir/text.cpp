#include <fmt/core.h>

#include <algorithm>

#include "core/ir/ir.hpp"
#include "core/value/printer.hpp"
#include "core/value/stack_room.hpp"

namespace polysetl::ir {
namespace {

/// Past this, a line's indentation would be most of a very deep listing.
constexpr std::size_t kDeepestIndent = 100;

constexpr std::array kKindNames = {
#define POLYSETL_NAME(name) std::string_view(#name),
    POLYSETL_NODE_KINDS(POLYSETL_NAME)
#undef POLYSETL_NAME
};

struct DetailText {
  std::string operator()(std::monostate /*nothing*/) const { return {}; }
  std::string operator()(const Value& value) const { return Printer().summarise(value); }
  std::string operator()(const Function* function) const { return function->code.name; }
  std::string operator()(const Native* native) const { return native->name; }
  std::string operator()(const Shape* shape) const { return shape->name(); }
  std::string operator()(const MemberSite* site) const { return "." + site->name; }
  std::string operator()(Label label) const { return fmt::format("L{}", static_cast<int>(label)); }

  std::string operator()(const Variable* variable) const {
    if (variable->is_temporary) {
      return fmt::format("%{}", variable->id);
    }
    return variable->is_static ? "static " + variable->name : variable->name;
  }

  std::string operator()(Mode mode) const {
    constexpr std::array kModeNames = {"in", "out", "in-out", "in-out-if-changed"};
    return kModeNames[static_cast<std::size_t>(mode)];
  }
};

void write_node(std::string& text, const Node& node, std::size_t depth) {
  if (node.kind == Kind::Statement) {
    return write_node(text, node.body(), depth);
  }
  text.append(2 * std::min(depth, kDeepestIndent), ' ');
  text += kKindNames[static_cast<std::size_t>(node.kind)];
  if (node.op != Op::None) {
    text += fmt::format(" {}", name_of(node.op));
  }
  if (const std::string detail = std::visit(DetailText(), node.detail); !detail.empty()) {
    text += " " + detail;
  }
  text += '\n';
  for (const Expr child : node.children) {
    with_stack_room([&] { write_node(text, *child, depth + 1); });
  }
}

}  // namespace

std::string to_text(Module& module) {
  std::string text;
  for (const Function* function : module.batch()) {
    text += fmt::format("function {}\n", function->code.name);
    for (const Parameter& parameter : function->parameters) {
      text += fmt::format("  parameter {} {}\n", DetailText()(parameter.mode),
                          DetailText()(parameter.variable));
    }
    write_node(text, *function->body, 1);
  }
  return text;
}

}  // namespace polysetl::ir
