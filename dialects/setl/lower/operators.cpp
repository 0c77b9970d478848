#include "dialects/setl/lower/lowering.hpp"

namespace polysetl::setl {
namespace {

bool is_real_constant(Expr node) {
  return node->kind == ir::Kind::Constant && node->constant().is_real();
}

/// `1 = 1.0` is true, and so is `[1] = [1.0]`. Beside an operand that can be neither a number nor a
/// tuple that holds one, the core's stricter equality gives the same answer.
bool is_equal_only_to_itself(Expr node) {
  return (node->kind == ir::Kind::Constant && !node->constant().is_number()) ||
         node->kind == ir::Kind::Set || (node->kind == ir::Kind::Tuple && node->children.empty());
}

}  // namespace

/// An operator that the program defines, or that the library does.
Expr Lowering::apply_named_operator(const Node& symbol, const std::vector<Expr>& operands) {
  const Definition* definition = meaning(symbol);
  if (definition != nullptr && definition->role == Role::Routine) {
    const std::size_t count = Signature(*definition->node).parameters.size();
    return check_count(symbol, symbol.text, count, count, operands.size())
               ? call_lowered(symbol, *definition, operands)
               : at(symbol).undefined();
  }
  const Builtin* builtin = translation_.vocabulary.builtin(symbol.text);
  return builtin != nullptr
             ? at(symbol).call(native_of(symbol, *builtin), operands)
             : error(symbol, fmt::format("the operator '{}' is not defined here", symbol.text));
}

Expr Lowering::lower_prefix(const Node& node) {
  const common::Operator* entry = find_operator(node.text);
  return entry != nullptr && entry->prefix != Op::None
             ? lower_shared_expression(node)
             : apply_named_operator(node, {lower(view::operand(node))});
}

Expr Lowering::combine(const Node& symbol, Expr left, Expr right) {
  const ir::Builder build = at(symbol);
  const common::Operator* entry = find_operator(symbol.text);
  if (symbol.text == "/" && (is_real_constant(left) || is_real_constant(right))) {
    // The primitive differs from `/` only in that it truncates a quotient of two integers.
    return build.binary(Op::Divide, left, right);
  }
  if (entry == nullptr || symbol.text == "/") {
    return apply_named_operator(symbol, {left, right});
  }
  if ((entry->infix == Op::Equal || entry->infix == Op::NotEqual) &&
      !is_equal_only_to_itself(left) && !is_equal_only_to_itself(right)) {
    const Expr test = build.binary(Op::Equivalent, left, right);
    return entry->infix == Op::Equal ? test : build.unary(Op::Not, test);
  }
  if (symbol.text == "+" && symbol.kind == Kind::Compound) {
    return build.binary(Op::Accumulate, left, right);
  }
  // The right operand of `and` or `or` becomes the result as it is, whatever its type.
  if (symbol.text == "and") {
    return build.choose(left, right, build.boolean(false));
  }
  if (symbol.text == "or") {
    return build.choose(left, build.boolean(true), right);
  }
  if (symbol.text == "impl") {
    // Unlike `and` and `or`, it always evaluates both its operands.
    return build.let(left, [&](Expr premise) {
      return build.let(right, [&](Expr conclusion) {
        return build.either(build.unary(Op::Not, premise), conclusion);
      });
    });
  }
  return entry->infix != Op::None ? build.binary(entry->infix, left, right)
                                  : combine_shared(symbol, left, right);
}

/// `x +:= e` also works when `x` is om, which an image set never is.
Op Lowering::update_op_of(const Node& update) const {
  if (update.text == "+" && view::Assignment(update).target.kind != Kind::Images) {
    return Op::Accumulate;
  }
  const common::Operator* entry = find_operator(update.text);
  return entry != nullptr ? entry->infix : Op::None;
}

}  // namespace polysetl::setl
