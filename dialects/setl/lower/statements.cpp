#include "dialects/setl/lower/lowering.hpp"

namespace polysetl::setl {

Lowering::Lowering(Translation& translation, ir::Function& function, const Node& routine)
    : common::Lowering(ir::Builder(translation.module, function, function.span),
                       {.clears_variables = true,
                        .continue_skips_step = true,
                        .matches_numbers_by_value = true,
                        .reduces_ranges_as_sets = true}),
      translation_(translation),
      routine_(routine),
      argument_count_(build_.integer(0)) {}

void Lowering::add_parameters() {
  ir::Function& function = build_.function();
  const Signature signature(routine_);
  for (const Node* parameter : signature.parameters) {
    function.parameters.push_back(
        {&translation_.variable_of(*meaning(*parameter), function), common::mode_of(*parameter)});
  }
  argument_count_ = build_.integer(static_cast<std::int64_t>(signature.parameters.size()));
  if (signature.is_variadic) {
    // The tuple does not tell how many arguments there were, if the last of them were om.
    argument_count_ = build_.temporary();
    function.parameters.push_back({&argument_count_->variable()});
  }
}

Expr Lowering::lower_routine() {
  if (routine_.kind == Kind::Procedure) {
    add_parameters();
  }
  const bool is_entry = translation_.purpose == Purpose::Interact && routine_.kind == Kind::Script;
  std::vector<Expr> steps;
  for (const Node* item : routine_.children) {
    const bool is_data =
        item->kind == Kind::Var || item->kind == Kind::Const || item->kind == Kind::Selector;
    if (item->kind == Kind::Block) {
      steps.push_back(lower_block(*item, is_entry ? &internal("(echo)") : nullptr));
    } else if (is_data && view::value(*item) != nullptr) {
      // A constant that is a literal stands in place of each use, and needs no variable.
      const Expr variable = lower_defined(*item, *meaning(*item));
      if (variable->kind == ir::Kind::Variable) {
        steps.push_back(build_.at(item->span)
                            .statement(at(*item).assign(variable, lower(*view::value(*item)))));
      }
    }
  }
  steps.push_back(build_.undefined());
  return build_.sequence(steps);
}

ir::Label Lowering::label_named(const std::string& name) {
  const auto found = labels_.find(name);
  return found != labels_.end() ? found->second : labels_[name] = build_.label();
}

Expr Lowering::lower_statement(const Node& node) {
  const ir::Builder build = at(node);
  switch (node.kind) {
    case Kind::Stop:
      return build.call(internal("(stop)"), lower_all(node.children));
    case Kind::Assert:
      return build.choose(lower(view::operand(node)), build.undefined(),
                          build.call(failed_assertion(), {}));
    case Kind::Label:
      return build.mark(label_named(node.text));
    case Kind::Goto:
      return build.go_to(label_named(node.text));
    case Kind::Yield: {
      assert(!yielded_.empty());
      const Expr value = lower(view::operand(node));
      return build.assign(yielded_.back(), value);
    }
    case Kind::Name:
    case Kind::Dot:
      if (const Definition* named = meaning(node);
          named != nullptr && named->role == Role::Refinement) {
        return lower_block(view::operand(*named->node));
      }
      return lower(node);
    case Kind::Apply:
    case Kind::CallValue:
      return lower(node);
    default:
      return lower_shared_statement(node);
  }
}

/// As in GNU SETL, `yield` sets the value and the block goes on.
Expr Lowering::lower_value_block(const Node& node) {
  return at(node).let(build_.undefined(), [&](Expr result) {
    yielded_.push_back(result);
    const Expr block = lower_block(view::operand(node));
    yielded_.pop_back();
    return build_.sequence({block, result});
  });
}

}  // namespace polysetl::setl
