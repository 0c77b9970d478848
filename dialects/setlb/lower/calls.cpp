#include "core/source/text.hpp"
#include "dialects/setlb/lower/lowering.hpp"
#include "dialects/setlb/syntax/hints.hpp"

namespace polysetl::setlb {

/// Null unless the callee is sure to be one routine, which is defined by the time of the call.
const Body* Lowering::find_fixed_routine(const Node& callee) const {
  const Body* routine = callee.kind == Kind::Name ? survey_.fixed_routine(callee.text) : nullptr;
  return routine != nullptr && routine->chunk <= chunk_ ? routine : nullptr;
}

bool Lowering::is_unknown(const Node& callee) const {
  return callee.kind == Kind::Name && globals_.purpose != Purpose::Interact &&
         !survey_.gives_value(callee.text) && !globals_.visible_to_modules.contains(callee.text) &&
         find_library_routine(callee.text) == nullptr;
}

Expr Lowering::lower_argument(const Node& node, Mode mode) {
  return mode != Mode::In && is_assignable(node) ? at(node).argument(mode, lower_place(node))
                                                 : lower(node);
}

Expr Lowering::lower_call(const Node& node) {
  const ir::Builder build = at(node);
  const Node& callee = Application(node).callee();
  const View::NodeList given = Application(node).arguments();
  if (callee.kind == Kind::Name && callee.text == "VARDEF" && !survey_.gives_value("VARDEF")) {
    if (given.size() != 1) {
      return error(node, wrong_count_message("VARDEF", 1, 1, given.size()));
    }
    const Expr truth =
        build.choose(lower(*given.front()), build.boolean(true), build.boolean(false));
    return build.sequence(
        {build.assign(build.variable(*globals_.vardef), truth), build.undefined()});
  }
  if (is_unknown(callee)) {
    return lower_unknown_call(node);
  }
  if (globals_.vardef != nullptr && (given.size() == 1 || given.size() == 2)) {
    return lower_aliased_call(node);
  }
  if (const Body* routine = find_fixed_routine(callee)) {
    return lower_direct_call(node, *routine);
  }
  if (const Native* native =
          callee.kind == Kind::Name ? find_library_routine(callee.text) : nullptr) {
    return given.size() >= native->least && given.size() <= native->most
               ? build.call(*native, lower_all(given))
               : error(node, wrong_count_message(native->name, native->least, native->most,
                                                 given.size()));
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
  const std::size_t count = routine.parameters().size();
  const View::NodeList given = Application(node).arguments();
  if (given.size() != count) {
    return error(node, wrong_count_message(routine.function->code.name, count, count, given.size()),
                 {{"it is defined here", routine.node->focus}});
  }
  std::vector<Expr> arguments;
  for (std::size_t index = 0; index < count; ++index) {
    arguments.push_back(lower_argument(*given[index], routine.mode_of(index)));
  }
  return at(node).call(*routine.function, arguments);
}

Expr Lowering::lower_aliased_call(const Node& node) {
  const Application call(node);
  const Body* routine = find_fixed_routine(call.callee());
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
  const std::string_view name = routine->function->code.name;
  return with_alias(
      node, name.substr(0, name.find('.')), std::move(arguments),
      [&](ir::Exprs held) { return at(node).call(*routine->function, held); }, std::identity());
}

/// Old decks may never reach such a call, so it is an error only when it runs.
Expr Lowering::lower_unknown_call(const Node& node) {
  const Node& callee = Application(node).callee();
  const View::NodeList given = Application(node).arguments();
  if (const Operator* op = operator_of_routine(callee.text, given.size())) {
    // The name of an operator's routine may lose its dot like any other word.
    const Node operation{given.size() == 1 ? Kind::Prefix : Kind::Infix,
                         node.span,
                         callee.span,
                         {given.begin(), given.end()},
                         op->name()};
    return lower_operator(operation, std::identity());
  }
  if (std::string misprint = describe_misprint(callee.text); !misprint.empty()) {
    return error(callee, std::move(misprint));
  }
  std::vector<std::string> known = globals_.natives.routine_names();
  for (const auto& names : {std::cref(globals_.visible_to_modules), std::cref(survey_.variables)}) {
    known.insert(known.end(), names.get().begin(), names.get().end());
  }
  known.insert(known.end(), keywords().begin(), keywords().end());
  const std::string meant = closest_word(callee.text, known);
  const std::string message =
      fmt::format("{} is neither defined as a routine nor given a value{}", callee.text,
                  meant.empty() ? "" : "; did you mean " + meant + "?");
  if (globals_.purpose == Purpose::Check) {
    deck_.diagnostics.warning(callee.span, message);
  }
  lower_all(given);
  return call_word(callee, "CALL.", {build_.constant(Value::string(message))});
}

}  // namespace polysetl::setlb
