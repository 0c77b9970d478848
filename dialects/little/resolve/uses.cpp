#include <algorithm>

#include "balm/names/suggestions.hpp"
#include "core/source/text.hpp"
#include "core/vm/function.hpp"
#include "dialects/little/resolve/resolver.hpp"

// The names in statements and expressions.
namespace polysetl::little {

void Resolver::resolve_statement(const Node& node) {
  switch (node.kind) {
    case Kind::Assign:
      resolve_target(Assignment(node).target());
      return resolve_value(Assignment(node).value());
    case Kind::Goto:
      if (const Node* condition = Goto(node).condition()) {
        resolve_value(*condition);
      }
      return;
    case Kind::GoBy:
      warn_of_missing_label(node);
      return resolve_value(GoBy(node).index());
    case Kind::Call:
      return resolve_call(Application(node).callee(), Application(node).arguments(), false);
    default:
      return;
  }
}

/// Null if it is not declared. A parameter hides a global even before it has been sized.
Variable* Resolver::find_variable(const Node& name) {
  Variable* const* variable = is_parameter(name.text) ? context_.variables->find_here(name.text)
                                                      : context_.variables->find(name.text);
  if (variable == nullptr) {
    return nullptr;
  }
  resolution_.variable_of[&name] = *variable;
  warn_if_hidden(name, **variable);
  return *variable;
}

Routine* Resolver::find_routine(const Node& name) const {
  Routine* const* routine = context_.routines->find(name.text);
  return routine != nullptr ? *routine : nullptr;
}

/// Whether brackets after `name` hold arguments, rather than a subscript. A caller may size a
/// function's name, as the function itself does.
bool Resolver::calls_function(const Node& name) const {
  const Routine* routine = find_routine(name);
  Variable* const* variable = context_.variables->find(name.text);
  if (variable == nullptr || routine == nullptr) {
    return variable == nullptr && !is_parameter(name.text);
  }
  const bool hides_variable =
      routine->author == Author::Deck && (*variable)->author == Author::Library;
  return routine->is_function &&
         (hides_variable || (!(*variable)->length && !(*variable)->is_parameter));
}

void Resolver::report_undeclared(const Node& name, std::string message,
                                 std::vector<std::string> known) {
  if (diagnostics_.error_count() >= cdc::kMostSuggestions) {
    return error(name.span, std::move(message));
  }
  std::erase_if(known, [](const std::string& word) { return word != upper_case(word); });
  std::ranges::sort(known);
  report(cdc::with_suggestion({Severity::Error, name.span, std::move(message)},
                              cdc::intended_name(name.text, known)));
}

void Resolver::resolve_target(const Node& node) {
  if (node.kind == Kind::Field) {
    resolve_field_bounds(node);
    return with_stack_room([&] { resolve_target(Field(node).word()); });
  }
  if (node.kind != Kind::Name && node.kind != Kind::Apply) {
    return error(node.span, "only a variable, an element or a field can be assigned");
  }
  resolve_value(node);
  const Node& name = node.kind == Kind::Name ? node : Application(node).callee();
  resolution_.role_of[&name] = analysis::Role::Write;
  if (resolution_.routine_of.contains(&name)) {
    error(name.span, fmt::format("{} is a routine, so it cannot be assigned here", name.text));
  }
}

void Resolver::resolve_value(const Node& node) {
  switch (node.kind) {
    case Kind::String:
      return error(node.span, "a string can only be an argument, as of SHOWSTR or GENCHAR");
    case Kind::Name:
      return resolve_name(node);
    case Kind::Apply:
      return with_stack_room([&] { resolve_application(node); });
    case Kind::Field:
      resolve_field_bounds(node);
      return with_stack_room([&] { resolve_value(Field(node).word()); });
    default:
      for (const Node* operand : node.children) {
        with_stack_room([&] { resolve_value(*operand); });
      }
  }
}

void Resolver::resolve_field_bounds(const Node& node) {
  const Field field(node);
  with_stack_room([&] {
    resolve_value(field.first());
    resolve_value(field.length());
  });
  const std::optional<Constant> first = constant_value(field.first());
  const std::optional<Constant> length = constant_value(field.length());
  if (first && length && !is_field(first->word, length->word)) {
    error(node.span, describe_bad_field(first->word, length->word));
  }
}

/// A name with no brackets after it, which stands for one word.
void Resolver::resolve_name(const Node& name) {
  const Routine* routine = find_routine(name);
  if (const Variable* variable = find_variable(name)) {
    if (variable->length.value_or(1) > 1) {
      error(name.span, fmt::format("{} is an array, so it needs a subscript here", name.text));
    }
  } else if (routine != nullptr && routine->is_function && routine != context_.routine &&
             routine->parameter_count == 0) {
    resolve_call(name, {}, true);
  } else {
    report_undeclared(name, fmt::format("{} has no SIZE statement before this use", name.text),
                      context_.variables->visible_names());
  }
}

void Resolver::resolve_application(const Node& node) {
  const Application application(node);
  const Node& name = application.callee();
  if (calls_function(name)) {
    return resolve_call(name, application.arguments(), true);
  }
  if (Variable* array = find_variable(name)) {
    array->is_addressed = true;
  } else {
    resolve_name(name);
  }
  if (application.arguments().size() != 1) {
    error(node.span, fmt::format("{} takes one subscript", name.text));
  }
  for (const Node* subscript : application.arguments()) {
    resolve_value(*subscript);
  }
}

void Resolver::resolve_call(const Node& name, View::NodeList arguments, bool wants_value) {
  const Routine* callee = find_routine(name);
  if (callee == nullptr) {
    std::vector<std::string> known = context_.routines->visible_names();
    const std::vector<std::string> variables = context_.variables->visible_names();
    known.insert(known.end(), variables.begin(), wants_value ? variables.end() : variables.begin());
    report_undeclared(name,
                      fmt::format("there is no {} named {}",
                                  wants_value ? "array or function" : "subroutine", name.text),
                      std::move(known));
  } else if (callee->is_function != wants_value) {
    error(name.span,
          name.text + (wants_value ? " is a subroutine, which is called with CALL"
                                   : " is a function, which is called in an expression"));
  } else if (callee->parameter_count != arguments.size()) {
    std::vector<Note> notes;
    if (callee->author == Author::Deck) {
      notes.push_back({"it is defined here", callee->span});
    } else if (callee->parameter_count == 0) {
      notes.push_back({"most of the library's routines take their arguments in ARG1 and ARG2"});
    }
    error(name.span,
          wrong_count_message(name.text, callee->parameter_count, callee->parameter_count,
                              arguments.size()),
          std::move(notes));
  } else {
    resolution_.routine_of[&name] = callee;
    context_.routine->calls.push_back({callee, name.span});
  }
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    if (callee != nullptr && callee->intrinsic != nullptr && callee->intrinsic->takes_word(index)) {
      resolve_value(*arguments[index]);
    } else {
      resolve_argument(*arguments[index]);
    }
    // A variable is passed by reference, so a routine that is written in LITTLE may assign it.
    if (callee != nullptr && callee->intrinsic == nullptr) {
      resolution_.role_of[arguments[index]] = analysis::Role::Update;
    }
  }
}

/// An argument that is passed by reference, and so may be a whole array or a string.
void Resolver::resolve_argument(const Node& node) {
  if (node.kind == Kind::String) {
    return;
  }
  if (node.kind != Kind::Name) {
    return resolve_value(node);
  }
  const Routine* routine = find_routine(node);
  if (Variable* variable = find_variable(node)) {
    variable->is_addressed = true;
  } else if (routine != nullptr && !routine->is_function && routine->parameter_count == 0) {
    resolution_.routine_of[&node] = routine;
    if (std::ranges::count(resolution_.code, routine) == 0) {
      resolution_.code.push_back(routine);
    }
  } else {
    resolve_name(node);
  }
}

}  // namespace polysetl::little
