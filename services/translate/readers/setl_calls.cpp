#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "services/translate/readers/setl_reader.hpp"

namespace polysetl::translating::from_setl {
namespace {

bool is_among(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

Term take_first(Terms& terms) {
  Term first = std::move(terms.at(0));
  terms.erase(terms.begin());
  return first;
}

bool is_stream(const Term& stream, std::initializer_list<std::string_view> spellings) {
  return stream.is(Shape::Literal) && is_among(stream.text, spellings);
}

}  // namespace

/// Yields nothing unless the callee names a procedure or a built-in.
std::optional<Term> Reader::read_call(const Node& callee, NodeSpan arguments) {
  if (!common::is_name(callee)) {
    return std::nullopt;
  }
  if (const Definition* definition = resolver_.meaning(callee)) {
    return definition->role == Definition::Role::Routine
               ? std::optional(call_routine(*definition, arguments))
               : std::nullopt;
  }
  const setl::Builtin* builtin = resolver_.builtin_named(callee);
  if (builtin == nullptr || (builtin->form != setl::Form::Procedure && !arguments.empty())) {
    return std::nullopt;
  }
  return call_builtin(callee, read_all(arguments));
}

Term Reader::call_routine(const Definition& routine, NodeSpan arguments) {
  const setl::Signature signature(*routine.node);
  if (!signature.is_variadic) {
    return {Shape::Call, name_of(routine), read_all(arguments)};
  }
  const std::size_t fixed = signature.parameters.size() - 1;
  const NodeSpan single = arguments.first(arguments.size() - (setl::is_spread(arguments) ? 1 : 0));
  Term call{Shape::Call, name_of(routine), read_all(single.first(fixed))};
  Term rest{Shape::Tuple, "", read_all(single.subspan(fixed))};
  Term count = literal(std::to_string(single.size()));
  if (setl::is_spread(arguments)) {
    const Term spread = read(view::operand(*arguments.back()));
    rest = rest.parts.empty() ? spread : term(Shape::Infix, "+", std::move(rest), spread);
    count = term(Shape::Infix, "+", std::move(count), term(Shape::Prefix, "#", spread));
  }
  call.parts.push_back(std::move(rest));
  if (draft_.procedure(call.text).parameters.size() > call.parts.size()) {
    if (draft_.has_effects(count)) {
      draft_.refuse(arguments.back()->span, "'(*)' here",
                    "the tuple would be evaluated twice; assign it to a variable first");
    }
    call.parts.push_back(std::move(count));
  }
  return call;
}

Term Reader::value_of_routine(const Node& name) {
  const Definition& routine = *resolver_.meaning(name);
  const setl::Signature signature(*routine.node);
  if (signature.is_variadic || !signature.only_reads()) {
    return draft_.refuse(name.span, fmt::format("'routine {}'", name.text),
                         "in SETL2, a procedure that is a value has a fixed number of parameters, "
                         "and only reads them");
  }
  return {Shape::Routine, name_of(routine)};
}

/// For the built-ins that assign what they read to any number of arguments.
Term Reader::read_into(const Node& callee, Terms arguments) {
  const std::string& name = callee.text;
  const bool reads_lines = name == "get" || name == "geta";
  const bool names_input = name == "get" && !arguments.empty() && is_stream(arguments[0], {"\"\""});
  Term source =
      (name == "get" || name == "read") && !names_input ? literal("0") : take_first(arguments);
  Terms statements;
  if (name == "reads" || !source.is(Shape::Variable, Shape::Literal)) {
    const Term held = draft_.temporary(name == "reads" ? "unread" : "stream", *unit_);
    statements.push_back(assignment(held, std::exchange(source, held)));
  }
  for (Term& target : arguments) {
    // Only the first read says whether the stream had ended.
    const char* next_item = reads_lines ? "further_line" : "further_value";
    const char* first_item = reads_lines ? "getline" : "read_value";
    const char* entry = name == "reads"               ? "take_value"
                        : &target == arguments.data() ? first_item
                                                      : next_item;
    statements.push_back(assignment(std::move(target), operation(callee.span, entry, source)));
  }
  if (name == "read" || name == "reada") {
    statements.push_back(operation(callee.span, "skip_line", source));
  }
  Term last = statements.empty() ? literal("om") : std::move(statements.back());
  statements.resize(statements.empty() ? 0 : statements.size() - 1, literal("om"));
  return term(Shape::Computation, "read_all", block(std::move(statements)), std::move(last));
}

/// For the built-ins that write any number of arguments.
Term Reader::write_to(const Node& callee, Terms arguments) {
  const std::string& name = callee.text;
  const bool has_stream = !is_among(name, {"print", "nprint", "write", "put", "putchar"});
  Term stream = has_stream ? take_first(arguments) : literal("1");
  if (is_among(name, {"write", "writea", "putb"})) {
    for (Term& item : arguments) {
      item = operation(callee.span, "str", std::move(item));
    }
  } else if (is_among(name, {"put", "puta", "putline"}) && arguments.size() != 1) {
    return operation(callee.span, "put_lines", std::move(stream),
                     Term{Shape::Tuple, "", std::move(arguments)});
  }
  const bool ends_line = !is_among(name, {"nprint", "nprinta", "putchar", "putc"});
  if (is_stream(stream, {"1", "\"\"", "\"stdout\""})) {
    return printing(ends_line ? "print" : "nprint", std::move(arguments));
  }
  if (is_stream(stream, {"2", "\"stderr\""})) {
    return operation(callee.span, "print_error", Term{Shape::Tuple, "", std::move(arguments)});
  }
  Term text = printed_text(std::move(arguments));
  return operation(
      callee.span, "put_text", std::move(stream),
      ends_line ? term(Shape::Infix, "+", std::move(text), string_literal("\n")) : std::move(text));
}

Term Reader::call_builtin(const Node& callee, Terms arguments) {
  const std::string& name = callee.text;
  if (is_among(name, {"stdin", "stdout", "stderr"})) {
    return literal(name == "stdin" ? "0" : name == "stdout" ? "1" : "2");
  }
  if (is_among(name, {"get", "geta", "read", "reada", "reads", "getb"})) {
    return read_into(callee, std::move(arguments));
  }
  if (is_among(name, {"print", "printa", "nprint", "nprinta", "write", "writea", "putb", "put",
                      "puta", "putline", "putchar", "putc"})) {
    return write_to(callee, std::move(arguments));
  }
  return {Shape::Operation, name, std::move(arguments), callee.focus};
}

}  // namespace polysetl::translating::from_setl
