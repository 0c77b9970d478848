#include "dialects/setlb/resolve/resolver.hpp"
#include "dialects/setlb/runtime/natives.hpp"
#include "dialects/setlb/syntax/hints.hpp"

// What a call calls, and whether it is given the right number of arguments.
namespace polysetl::setlb {

void Resolver::resolve_call(const Node& node) {
  const Node& callee = Application(node).callee();
  const View::NodeList given = Application(node).arguments();
  if (callee.kind == Kind::Name) {
    note(callee, callee_named(callee, given.size()), Role::Call);
    check_count(node);
  } else {
    resolve(&callee);
  }
  const Body* routine = resolution_.fixed_routine(callee);
  for (std::size_t index = 0; index < given.size(); ++index) {
    resolve(given[index]);
    // Through an alias or a variable, a statement may call any subroutine.
    const bool may_assign = routine != nullptr && !resolution_.has_aliases
                                ? routine->may_assign(index)
                                : node.kind == Kind::Call &&
                                      !resolution_.is(callee, Sort::Library) &&
                                      !resolution_.is(callee, Sort::Vardef);
    if (may_assign && given[index]->kind == Kind::Name) {
      resolution_.appearances.back().role = Role::Update;
    }
  }
}

const Symbol& Resolver::callee_named(const Node& name, std::size_t arguments) {
  const std::string& text = name.text;
  if (text == "VARDEF" && !survey_.gives_value(text)) {
    return context_.common_symbol(Sort::Vardef, text);
  }
  if (is_library_routine(text)) {
    return context_.common_symbol(Sort::Library, text);
  }
  if (context_.is_open || survey_.gives_value(text) ||
      resolution_.known.visible_to_modules.contains(text)) {
    return find_fixed_routine(text) != nullptr ? variable(text) : meaning_of(text);
  }
  // The name of an operator's routine may lose its dot like any other word.
  if (operator_of_routine(text, arguments) != nullptr) {
    return context_.common_symbol(Sort::OperatorRoutine, text);
  }
  if (std::string misprint = describe_misprint(text); !misprint.empty()) {
    context_.diagnostics.add(
        {.span = name.focus, .message = std::move(misprint), .fixes = {misprint_fix(name.focus)}});
  } else {
    resolution_.unknown_calls.emplace(&name, describe_unknown(text));
  }
  return context_.common_symbol(Sort::Unknown, text);
}

void Resolver::check_count(const Node& call) {
  const Node& callee = Application(call).callee();
  const std::size_t given = Application(call).arguments().size();
  const auto require = [&](std::size_t least, std::size_t most, std::vector<Note> notes) {
    if ((given < least || given > most) && !context_.damage.may_explain(callee.focus)) {
      error(call, wrong_count_message(shown_name(callee.text), least, most, given),
            std::move(notes));
    }
  };
  if (resolution_.is(callee, Sort::Vardef)) {
    return require(1, 1, {});
  }
  if (resolution_.may_be_aliased(call)) {
    return;
  }
  if (const Body* routine = resolution_.fixed_routine(callee)) {
    const std::size_t count = routine->parameters().size();
    require(count, count, {{"it is defined here", routine->node->focus}});
  } else if (resolution_.is(callee, Sort::Library)) {
    const cdc::RoutineEntry& entry = *find_library_routine(callee.text);
    require(entry.least, entry.most, {});
  }
}

cdc::UnknownName Resolver::describe_unknown(const std::string& name) const {
  std::vector<std::string> known;
  if (resolution_.unknown_calls.size() < cdc::kMostSuggestions) {
    const Names& routines = resolution_.known.visible_to_modules;
    known = library_routine_names();
    known.insert(known.end(), routines.begin(), routines.end());
    known.insert(known.end(), survey_.variables.begin(), survey_.variables.end());
    known.insert(known.end(), keywords().begin(), keywords().end());
    known.emplace_back("VARDEF");
  }
  return cdc::explain_unknown(name, "is neither defined as a routine nor given a value",
                              foreign_names(), known);
}

}  // namespace polysetl::setlb
