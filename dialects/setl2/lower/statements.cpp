#include <fmt/core.h>

#include "core/source/text.hpp"
#include "dialects/setl2/lower/lowering.hpp"

namespace polysetl::setl2 {

Expr Lowering::lower_statement(const Node& node) {
  switch (node.kind) {
    case Kind::Return:
      return routine_.is_main ? error(node, "'return' can be used only in a procedure",
                                      {{"'stop' ends a program"}})
                              : at(node).return_value(lower_or_null(view::value(node)));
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
  const std::string_view mode = translation_.settings.option("assertions");
  if (mode == "ignore") {
    return condition;
  }
  if (mode == "log") {
    return build.call(translation_.internal("(log)"),
                      {build.choose(condition, build.boolean(true), build.boolean(false)),
                       build.constant(Value::string(upper_case(routine_.name)))});
  }
  const std::string message =
      translation_.settings.option("messages") == "original"
          ? fmt::format("Assert failed in {} line {}", upper_case(routine_.name),
                        node.span.source->line_number(node.span.begin))
          : "this assertion is false";
  return build.choose(condition, build.undefined(),
                      build.call(translation_.failing_native("assert", message), {}));
}

}  // namespace polysetl::setl2
