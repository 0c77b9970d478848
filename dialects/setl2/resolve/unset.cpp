#include <fmt/core.h>

#include <array>

#include "core/source/text.hpp"
#include "dialects/setl2/resolve/code_resolver.hpp"

// Why a variable may never be given a value.
namespace polysetl::setl2 {
namespace {

constexpr auto kForeignNames = std::to_array<common::ForeignName>({
    {"write", true, "print writes a line, and nprint a part of one", "print"},
    {"printf", true, "print writes a line, and nprint a part of one"},
    {"input", true, "get(line) reads a line, and read(x) a value"},
    {"int", true, "fix(x) drops a fraction, and unstr(s) reads a number from a string"},
    {"val", true, "unstr(s) reads a value from a string", "unstr"},
    {"ceiling", true, "SETL2 calls it ceil", "ceil"},
    {"round", true, "floor(x + 0.5) is the integer nearest to x"},
    {"split", true, "breakup(s, \" \") cuts a string into pieces, after 'use string_utility_pak;'"},
    {"getline", true, "geta(file, line) reads a line"},
    {"quit", true, "'exit' leaves a loop, and 'stop' ends the program", "exit"},
    {"pass", true, "the statement that does nothing is 'null'", "null"},
});

bool mentions(const Node* definition, std::string_view name) {
  bool is_found = false;
  syntax::walk(definition, [&](const Node& node) {
    is_found = is_found || (node.kind == Kind::Name && node.text == name);
    return !is_found &&
           (&node == definition || (node.kind != Kind::Procedure && node.kind != Kind::Lambda));
  });
  return is_found;
}

/// The edit that makes a unit use a package.
Edit use_clause(const Node& unit, std::string_view package) {
  const Source& source = *unit.span.source;
  if (unit.kind == Kind::Script) {
    return {{&source, unit.span.begin, unit.span.begin}, fmt::format("use {};\n", package)};
  }
  const std::size_t semicolon = source.text().find(';', unit.focus.end);
  const std::uint32_t place = semicolon != std::string_view::npos ? semicolon + 1 : unit.focus.end;
  return {{&source, place, place}, fmt::format("\n  use {};", package)};
}

}  // namespace

void CodeResolver::note_unset_variables() {
  const Node* enclosing =
      routine_.parent != nullptr ? routine_.parent->definition : routine_.unit.body;
  for (const auto& [name, undeclared] : undeclared_) {
    if (undeclared.is_assigned) {
      continue;
    }
    common::UnsetVariable variable{undeclared.entity->entry, undeclared.first_use};
    if (as<HiddenName>(names_->visible(name)) != nullptr) {
      variable.reason = fmt::format("two units give that name, so write it as unit.{}", name);
    } else if (undeclared.is_called) {
      explain_missing_use(variable);
    }
    if (variable.reason.empty() && enclosing != routine_.definition && mentions(enclosing, name)) {
      variable.reason = common::kUndeclaredOutside;
    }
    if (variable.reason.empty()) {
      common::explain_foreign_name(variable, undeclared.is_called, kForeignNames);
    }
    resolver_.warnings_.add(std::move(variable));
  }
}

/// Gives the variable its reason if a built-in package has a procedure of its name.
void CodeResolver::explain_missing_use(common::UnsetVariable& variable) const {
  for (const BundledPackage& package : bundled_packages()) {
    if (routine_.unit.body != nullptr &&
        std::ranges::count(package.procedures, variable.definition->name, &Builtin::name) > 0) {
      variable.reason = fmt::format("the procedure of that name needs 'use {};'", package.name);
      variable.is_plain_mistake = true;
      variable.fixes = {{fmt::format("Add 'use {};'", package.name),
                         {use_clause(*routine_.unit.body, package.name)}}};
      return;
    }
  }
}

}  // namespace polysetl::setl2
