#include "dialects/setlb/lower/lowering.hpp"

namespace polysetl::setlb {

Expr Lowering::lower_argument(const Node& node, Mode mode) {
  return mode != Mode::In && names_.is_assignable(node) ? at(node).argument(mode, lower_place(node))
                                                        : lower(node);
}

Expr Lowering::lower_call(const Node& node) {
  const ir::Builder build = at(node);
  const Node& callee = Application(node).callee();
  const View::NodeList given = Application(node).arguments();
  if (names_.is(callee, Symbol::Sort::Vardef)) {
    const Expr truth =
        build.choose(lower(*given.front()), build.boolean(true), build.boolean(false));
    return build.sequence(
        {build.assign(build.variable(*globals_.vardef), truth), build.undefined()});
  }
  if (names_.is(callee, Symbol::Sort::OperatorRoutine)) {
    const OperatorEntry& op = *operator_of_routine(callee.text, given.size());
    return lower_operator(op.applied(node.span, callee.span, {given.begin(), given.end()}),
                          std::identity());
  }
  if (names_.is(callee, Symbol::Sort::Unknown)) {
    const Diagnostic error = names_.unknown_calls.at(&callee).report(Severity::Error, callee.focus);
    return call_word(callee, "CALL.", {build_.constant(Value::string(error.message))});
  }
  if (names_.may_be_aliased(node)) {
    return lower_aliased_call(node);
  }
  if (const Body* routine = names_.fixed_routine(callee)) {
    return lower_direct_call(node, *routine);
  }
  if (names_.is(callee, Symbol::Sort::Library)) {
    return build.call(globals_.natives.at(callee.text), lower_all(given));
  }
  const Expr value = lower(callee);
  if (node.kind == Kind::Apply && !given.empty() && !deck_.has_indirect_updates) {
    return lower_part(node, value);
  }
  std::vector<Expr> arguments;
  for (const Node* argument : given) {
    arguments.push_back(lower_argument(*argument, Mode::InOutIfChanged));
  }
  return build.call_value(value, arguments,
                          node.kind == Kind::Call || given.empty() ? Op::Call : Op::FlatElement);
}

Expr Lowering::lower_direct_call(const Node& node, const Body& routine) {
  const View::NodeList given = Application(node).arguments();
  assert(given.size() == routine.parameters().size());
  std::vector<Expr> arguments;
  for (std::size_t index = 0; index < given.size(); ++index) {
    arguments.push_back(lower_argument(*given[index], routine.mode_of(index)));
  }
  return at(node).call(*deck_.functions.at(&routine), arguments);
}

Expr Lowering::lower_aliased_call(const Node& node) {
  const Application call(node);
  const Body* routine = names_.fixed_routine(call.callee());
  std::vector<Expr> arguments;
  bool is_direct = routine != nullptr && routine->parameters().size() == call.arguments().size();
  for (const Node* argument : call.arguments()) {
    // An alias may hand back what the routine itself does not.
    const bool is_read_only =
        is_direct && routine->mode_of(arguments.size()) == Mode::In && !deck_.has_indirect_updates;
    const Expr lowered = arguments.emplace_back(
        lower_argument(*argument, is_read_only ? Mode::In : Mode::InOutIfChanged));
    is_direct =
        is_direct &&
        (lowered->kind != ir::Kind::Argument ||
         (argument->kind == Kind::Name && routine->mode_of(arguments.size() - 1) != Mode::In));
  }
  if (!is_direct) {
    arguments.insert(arguments.begin(), lower(call.callee()));
    return call_word(node, node.kind == Kind::Call ? "INVOKE." : "OF.", arguments);
  }
  ir::Function& function = *deck_.functions.at(routine);
  return with_alias(
      node, typed_name(routine->node->text), std::move(arguments),
      [&](ir::Exprs held) { return at(node).call(function, held); }, std::identity());
}

}  // namespace polysetl::setlb
