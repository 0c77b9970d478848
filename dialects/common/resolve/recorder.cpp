#include "dialects/common/resolve/recorder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "core/syntax/macros.hpp"

namespace polysetl::common {
namespace {

/// The start of a node's text, on one line.
std::string excerpt_of(const Node& node) {
  constexpr std::size_t kLongest = 60;
  const std::string_view text = node.span.text();
  const std::string_view start = utf8::prefix(text.substr(0, text.find('\n')), kLongest);
  return fmt::format("{}{}", trim(start), start.size() < text.size() ? " ..." : "");
}

std::string header_of(const Node& routine) {
  const std::string_view text = routine.span.text();
  const std::string word = lower_case(text.substr(0, text.find_first_of(" \t\n.")));
  std::vector<std::string> parameters;
  for (const Node* parameter : view::Routine(routine).parameters.children) {
    parameters.push_back(parameter->kind == Kind::Write       ? "wr " + parameter->text
                         : parameter->kind == Kind::ReadWrite ? "rw " + parameter->text
                         : parameter->kind == Kind::Variadic  ? excerpt_of(*parameter)
                                                              : parameter->text);
  }
  return parameters.empty() ? fmt::format("{} {}", word, routine.text)
                            : fmt::format("{} {}({})", word, routine.text, join(parameters, ", "));
}

std::string detail_of(const Node& declaration) {
  switch (declaration.kind) {
    case Kind::Program:
      return "program " + declaration.text;
    case Kind::Package:
    case Kind::NativePackage:
      return "package " + declaration.text;
    case Kind::Directory:
    case Kind::Module:
    case Kind::Library:
      return fmt::format("{} {}", lower_case(name_of(declaration.kind)), declaration.text);
    case Kind::Class:
      return "class " + declaration.text;
    case Kind::Var:
      return "var " + excerpt_of(declaration);
    case Kind::ClassVar:
      return "class var " + excerpt_of(declaration);
    case Kind::Const:
      return "const " + excerpt_of(declaration);
    case Kind::Selector:
      return "sel " + excerpt_of(declaration);
    case Kind::Prototype:
    case Kind::Procedure:
      return header_of(declaration);
    case Kind::Write:
      return "wr " + declaration.text;
    case Kind::ReadWrite:
      return "rw " + declaration.text;
    default:
      return {};
  }
}

analysis::Kind kind_of(const Node& declaration) {
  switch (declaration.kind) {
    case Kind::Program:
      return analysis::Kind::Program;
    case Kind::Package:
    case Kind::NativePackage:
    case Kind::PackageBody:
    case Kind::Directory:
    case Kind::Module:
    case Kind::Library:
      return analysis::Kind::Package;
    case Kind::Class:
      return analysis::Kind::Class;
    case Kind::Var:
    case Kind::ClassVar:
      return analysis::Kind::Variable;
    case Kind::Const:
      return analysis::Kind::Constant;
    case Kind::Selector:
      return analysis::Kind::Field;
    case Kind::Prototype:
    case Kind::Procedure:
    case Kind::Refinement:
      return analysis::Kind::Procedure;
    case Kind::Label:
      return analysis::Kind::Label;
    default:
      return analysis::Kind::Parameter;
  }
}

/// The place of the name that follows the `end` of a unit or procedure. Null if it has none.
Span name_after_end(const Node& declaration) {
  std::string_view text = declaration.span.text();
  text = text.substr(0, text.find_last_not_of("; \t\n") + 1);
  const std::size_t length = declaration.text.size();
  if (text.size() <= length || is_name_character(text[text.size() - length - 1]) ||
      lower_case(text.substr(text.size() - length)) != declaration.text) {
    return {};
  }
  const auto end = static_cast<std::uint32_t>(declaration.span.begin + text.size());
  const Span name{declaration.span.source, static_cast<std::uint32_t>(end - length), end};
  return name.begin >= declaration.focus.end ? name : Span();
}

}  // namespace

Entry Recorder::declare(const Node& declaration, Span scope, const analysis::Definition* parent) {
  // The caller reads what is assigned to a write parameter.
  const bool is_handed_back =
      declaration.kind == Kind::Write || declaration.kind == Kind::ReadWrite;
  Entry entry = &define({.name = declaration.text,
                         .kind = kind_of(declaration),
                         .span = declaration.focus,
                         .extent = declaration.span,
                         .scope = scope,
                         .parent = parent,
                         .detail = is_complete() ? detail_of(declaration) : "",
                         .is_shared = is_handed_back});
  redeclare(entry, declaration);
  return entry;
}

void Recorder::redeclare(Entry entry, const Node& declaration) {
  // Whoever looks for a procedure wants its body rather than its specification.
  if (declaration.kind == Kind::Procedure) {
    entry->span = declaration.focus;
    entry->extent = declaration.span;
  }
  const bool is_variable = declaration.kind == Kind::Var || declaration.kind == Kind::ClassVar;
  if (is_variable && view::value(declaration) != nullptr) {
    return record(declaration.focus, entry, Role::Write);
  }
  // The header of an operator, such as `self + x`, has no name in it.
  if (!is_complete() || declaration.text.find_first_of(" ({") != std::string::npos) {
    return;
  }
  record(declaration.focus, entry, Role::Declare);
  const bool has_end = declaration.kind <= Kind::ClassBody || declaration.kind == Kind::Procedure;
  if (const Span name = has_end ? name_after_end(declaration) : Span(); name.source != nullptr) {
    record(name, entry, Role::Mention);
  }
}

Entry Recorder::imply(const Node& name, Span scope, const analysis::Definition* parent) {
  // No text can spell a macro's fresh name, so it is visible only at the use that made it.
  const Span start{name.focus.source, name.focus.begin, name.focus.begin};
  return &define({.name = name.text,
                  .span = name.focus,
                  .scope = syntax::is_fresh_name(name.text) ? start : scope,
                  .parent = parent,
                  .is_implicit = true});
}

void Recorder::record(Span span, Entry entry, Role role) {
  if (entry != nullptr && !syntax::is_fresh_name(entry->name)) {
    analysis::Recorder::record(span, *entry, role);
  }
}

void Recorder::import(Entry entry, Span scope) {
  if (entry != nullptr) {
    table().import(*entry, scope);
  }
}

Span scope_of(const Node& routine) {
  const Source* source = routine.span.source;
  return routine.kind == Kind::Script
             ? Span{source, 0, static_cast<std::uint32_t>(source->text().size())}
             : routine.span;
}

Span statements_of(const Node& routine) {
  Span scope = scope_of(routine);
  const auto block = std::ranges::find(routine.children, Kind::Block, &Node::kind);
  for (const Node* item :
       block != routine.children.end() ? NodeSpan(routine.children) : NodeSpan()) {
    if (item->kind != Kind::Procedure || item->span.source != scope.source) {
      continue;
    }
    if (item->span.end <= (*block)->span.begin) {
      scope.begin = std::max(scope.begin, item->span.end);
    } else if (item->span.begin >= (*block)->children.back()->span.end) {
      scope.end = std::min(scope.end, item->span.begin);
    }
  }
  return scope;
}

}  // namespace polysetl::common
