#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "services/translate/readers/setlb_reader.hpp"

namespace polysetl::translating::from_setlb {
namespace {

/// The name under which an alias is sought, from any of the ways in which a deck may spell it.
std::string alias_name(std::string_view spelling) {
  const std::string name = setlb::typed_name(upper_case(spelling));
  return name == "IN" ? "ELMT" : name;
}

}  // namespace

Term Reader::read_call(const Node& node) {
  const Node& callee = setlb::Application(node).callee();
  const NodeList given = setlb::Application(node).arguments();
  if (names_.is(callee, Symbol::Sort::Vardef)) {
    return operation(node.span, "vardef", read(*given.front()));
  }
  if (names_.is(callee, Symbol::Sort::OperatorRoutine)) {
    return read_operator(setlb::operator_of_routine(callee.text, given.size())
                             ->applied(node.span, callee.span, {given.begin(), given.end()}));
  }
  if (names_.is(callee, Symbol::Sort::Unknown)) {
    return operation(
        node.span, "fail",
        string_literal(fmt::format("{} is not defined", setlb::shown_name(callee.text))));
  }
  if (names_.is(callee, Symbol::Sort::Library)) {
    return with_alias(callee.text, read_all(given),
                      [&](Terms arguments) { return call_library(callee, std::move(arguments)); });
  }
  const bool is_global = names_.is(callee, Symbol::Sort::Global);
  if (const Body* routine = is_global ? names_.survey.fixed_routine(callee.text) : nullptr) {
    return call_routine(node, *routine);
  }
  if (node.kind == Kind::Call || given.empty()) {
    return {Shape::Apply, "", read_all(node.children)};
  }
  if (given.size() > 1) {
    return read_part(node, read(callee));
  }
  return with_alias("OF", read_all(node.children), [&](Terms operands) {
    return Term{Shape::Operation, "image", std::move(operands), node.span};
  });
}

Term Reader::call_routine(const Node& node, const Body& routine) {
  const NodeList given = setlb::Application(node).arguments();
  const Unit& procedure = *units_.at(&routine);
  if (given.size() != procedure.parameters.size()) {
    return draft_.refuse(node.span, "this call", "it has the wrong number of arguments");
  }
  if (alias_keys_.contains(alias_name(routine.node->text))) {
    return with_alias(alias_name(routine.node->text), read_all(given), [&](Terms arguments) {
      return Term{Shape::Call, value_of_routine(routine, node.span).text, std::move(arguments)};
    });
  }
  Term call{Shape::Call, procedure.name};
  std::vector<bool> is_copy;
  Names handed_back;
  for (const Node* argument : given) {
    const bool is_changed = procedure.parameters[call.parts.size()].mode != Mode::In;
    const bool is_place = is_changed && names_.is_assignable(*argument);
    is_copy.push_back(is_changed && !is_place);
    call.parts.push_back(is_place ? read_target(*argument) : read(*argument));
    const Node* whole = argument;
    while (is_place && setlb::is_part(*whole)) {
      whole = &setlb::Application(*whole).callee();
    }
    if (is_place && ((!handed_back.insert(whole->text).second && whole == argument) ||
                     bindings_.may_be_changed_by(routine, names_.symbol_of(*whole)))) {
      draft_.note(argument->span, "setlb.arguments",
                  fmt::format("SETL2 always hands this argument back, and SETLB only if it was "
                              "changed; that shows if the call also changes {} in another way",
                              whole->text));
    }
  }
  if (std::ranges::count(is_copy, true) > 0) {
    call.text = draft_.reading_version(call.text, is_copy);
  }
  return call;
}

Term Reader::call_library(const Node& callee, Terms arguments) {
  const std::string& name = callee.text;
  if (name == "GENTUP" || name == "GENPAIR" || name == "GENSET" || name == "SETWTH1") {
    return {name == "GENTUP" || name == "GENPAIR" ? Shape::Tuple : Shape::Set, "",
            std::move(arguments)};
  }
  return {Shape::Operation,
          name == "OF"     ? "image"
          : name == "ARB"  ? "any_item"
          : name == "ATOM" ? "is_atomic"
                           : lower_case(name),
          std::move(arguments), callee.span};
}

/// In SETL2, a procedure that is a value can only read its arguments.
Term Reader::value_of_routine(const Body& routine, Span use) {
  const Unit& procedure = *units_.at(&routine);
  if (std::ranges::all_of(procedure.parameters,
                          [](const Parameter& parameter) { return parameter.mode == Mode::In; })) {
    return {Shape::Routine, procedure.name};
  }
  draft_.note(use, "setlb.arguments",
              fmt::format("{} changes its arguments, but in the translation a call through a "
                          "variable or an alias hands none back",
                          setlb::shown_name(routine.node->text)));
  return {
      Shape::Routine,
      draft_.reading_version(procedure.name, std::vector<bool>(procedure.parameters.size(), true))};
}

/// Only what can have an alias needs to look for one. That is plain to see if each entry is made by
/// a statement such as `<'PLS.', …> IN. ALIAS2`. Otherwise it is whatever the deck names.
void Reader::find_aliased_names() {
  if (!names_.has_aliases) {
    return;
  }
  const auto add_key = [&](const Node& key) {
    const Body* routine = key.kind == Kind::Name ? names_.survey.fixed_routine(key.text) : nullptr;
    const bool is_string = key.kind == Kind::Literal && key.value.is_string();
    if (routine != nullptr || is_string) {
      Terms& keys = alias_keys_[alias_name(is_string ? key.value.as_string() : key.text)];
      Term next = is_string ? literal_of(key.value) : value_of_routine(*routine, key.span);
      if (std::ranges::none_of(keys, [&](const Term& known) { return are_alike(known, next); })) {
        keys.push_back(std::move(next));
      }
    }
    return routine != nullptr || is_string;
  };
  const Node* unclear = nullptr;
  syntax::walk(names_.deck, [&](const Node& node) {
    if ((node.kind == Kind::Insert || node.kind == Kind::Remove) &&
        setlb::is_alias_table(setlb::SetChange(node).set().text)) {
      const Node& entry = setlb::SetChange(node).member();
      unclear = entry.kind == Kind::Tuple && !entry.children.empty() && add_key(entry[0]) ? unclear
                                                                                          : &node;
      return false;
    }
    unclear = node.kind == Kind::Name && setlb::is_alias_table(node.text) ? &node : unclear;
    return true;
  });
  if (unclear != nullptr) {
    syntax::walk(names_.deck, [&](const Node& node) {
      if (node.kind != Kind::Name || names_.survey.values.contains(node.text)) {
        add_key(node);
      }
      return true;
    });
    draft_.note(unclear->span, "setlb.aliases",
                "the translation seeks an alias only for a name that the deck writes out in full");
  }
  for (const auto& [name, keys] : alias_keys_) {
    const Body* routine = names_.survey.fixed_routine(name);
    if (name == "AND" || name == "OR" ||
        (routine != nullptr && names_.survey.values.contains(name))) {
      draft_.note(
          routine != nullptr ? routine->node->focus : names_.deck->span, "setlb.aliases",
          routine != nullptr
              ? fmt::format(
                    "the translation seeks an alias for {} only where it is called by that name",
                    name)
              : fmt::format("with an alias for {}., the translation always evaluates both operands",
                            name));
    }
  }
}

/// Calls a procedure that tries the alias first, if there may be one for `name`.
Term Reader::with_alias(const std::string& name, Terms operands,
                        const std::function<Term(Terms)>& usual) {
  const auto keys = name.empty() ? alias_keys_.end() : alias_keys_.find(name);
  if (keys == alias_keys_.end() || operands.empty() || operands.size() > 2) {
    return usual(std::move(operands));
  }
  std::string& dispatcher = dispatchers_[{name, operands.size()}];
  if (dispatcher.empty()) {
    dispatcher = draft_.fresh_name(lower_case(name) + "_or_alias");
    Unit& unit = draft_.procedures.emplace_back(Unit{dispatcher});
    const std::string table = fmt::format("alias{}", operands.size());
    draft_.globals.insert(table);
    unit.remark = fmt::format("{}., unless VARDEF is on and {} has a routine to take its place.",
                              name, upper_case(table));
    Terms arguments;
    Term kinds{Shape::Tuple};
    for (std::size_t index = 0; index < operands.size(); ++index) {
      arguments.push_back(draft_.temporary(operands.size() == 1 ? "operand"
                                           : index == 0         ? "left"
                                                                : "right",
                                           unit));
      unit.parameters.push_back({arguments.back().text});
      kinds.parts.push_back(operation({}, "kind_of", arguments.back()));
    }
    const Term alias = draft_.temporary("alias", unit);
    Term call = term(Shape::Apply, "", alias);
    append(call.parts, arguments);
    unit.body =
        block({assignment(alias, operation({}, "alias_in", variable(table),
                                           Term{Shape::Set, "", keys->second}, std::move(kinds))),
               term(Shape::Return, "",
                    term(Shape::Choice, "", term(Shape::Infix, "/=", alias, literal("om")),
                         std::move(call), usual(arguments)))});
  }
  return {Shape::Call, dispatcher, std::move(operands)};
}

}  // namespace polysetl::translating::from_setlb
