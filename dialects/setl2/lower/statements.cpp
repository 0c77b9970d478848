#include <fmt/core.h>

#include "core/source/text.hpp"
#include "dialects/setl2/lower/lowering.hpp"

namespace polysetl::setl2 {

Expr Lowering::lower_statement(const Node& node) {
  switch (node.kind) {
    case Kind::Assert:
      return lower_assert(node);
    case Kind::Stop:
      return at(node).call(translation_.internal("(stop)"), {});
    case Kind::Name:
    case Kind::Dot:
      return lower_call(node, node, {}, true);
    case Kind::Apply: {
      const view::Suffixed call(node);
      return lower_call(node, call.base, call.arguments, true);
    }
    default:
      return lower_shared_statement(node);
  }
}

/// As in the original, it is an error only if the `case` is reached.
Expr Lowering::lower_repeated_label(Expr label) {
  return build_.at(label->span)
      .call(translation_.failing_native("case", "this case has the same label twice"), {});
}

Expr Lowering::lower_assert(const Node& node) {
  const ir::Builder build = at(node);
  const Expr condition = lower(view::operand(node));
  const common::Options& options = translation_.resolver.options();
  if (options.assertions == common::Options::Assertions::Ignore) {
    return condition;
  }
  if (options.assertions == common::Options::Assertions::Log) {
    return build.call(translation_.internal("(log)"),
                      {build.choose(condition, build.boolean(true), build.boolean(false)),
                       build.constant(Value::string(upper_case(routine_.name)))});
  }
  const std::string message =
      options.has_original_messages
          ? fmt::format("Assert failed in {} line {}", upper_case(routine_.name),
                        node.span.source->line_number(node.span.begin))
          : "this assertion is false";
  return build.choose(condition, build.undefined(),
                      build.call(translation_.failing_native("assert", message), {}));
}

}  // namespace polysetl::setl2
