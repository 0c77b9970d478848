#include "dialects/setlb/resolve/aliases.hpp"

#include <algorithm>
#include <array>

#include "balm/names/suggestions.hpp"
#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "dialects/setlb/runtime/natives.hpp"

namespace polysetl::setlb {
namespace {

/// What people take an operator's routine to be called.
struct Guess {
  std::string_view guess;
  std::string_view routine;
};

constexpr auto kGuesses = std::to_array<Guess>({
    {"+", "PLS"},    {"PLUS", "PLS"},  {"ADD", "PLS"},    {"-", "MNS"},     {"MINUS", "MNS"},
    {"SUB", "MNS"},  {"NEG", "MNS"},   {"*", "TMS"},      {"TIMES", "TMS"}, {"MUL", "TMS"},
    {"MULT", "TMS"}, {"/", "DIV"},     {"DIVIDE", "DIV"}, {"//", "REM"},    {"MOD", "REM"},
    {"**", "EXP"},   {"POWER", "EXP"}, {"#", "NELT"},     {"↓", "NELT"},    {"SIZE", "NELT"},
    {"∈", "ELMT"},   {"→", "ELMT"},    {"=", "EQ"},       {"<", "LT"},      {">", "GT"},
});

/// How many operands the entries have, if `node` is ALIAS1 or ALIAS2; or else zero.
std::size_t operands_of_table(const Node& node) {
  return node.kind == Kind::Name && is_alias_table(node.text) ? node.text.back() - '0' : 0;
}

/// Everything that a call with so many arguments can look up.
std::vector<std::string> aliasable_names(const Survey& survey, std::size_t operands) {
  std::vector<std::string> names = aliasable_operators(operands);
  std::ranges::copy(library_routine_names(), std::back_inserter(names));
  for (const Body& body : survey.bodies) {
    if (body.is_routine()) {
      names.push_back(typed_name(body.node->text));
    }
  }
  return names;
}

void check_function_name(const AliasEntry& entry, std::span<const std::string> known,
                         Diagnostics& diagnostics) {
  const std::string name = entry.function_name();
  if (name.empty() || std::ranges::count(known, name) > 0) {
    return;
  }
  const Node& function = entry.function();
  const std::size_t other_count = entry.operand_count == 1 ? 2 : 1;
  if (std::ranges::count(aliasable_operators(other_count), name) > 0) {
    return diagnostics.warning(
        function.focus, fmt::format("{}. takes {}, so an alias for it belongs in ALIAS{}", name,
                                    count_of(other_count, "operand"), other_count));
  }
  Diagnostic warning{
      Severity::Warning, function.focus,
      fmt::format("no routine or operator that can have an alias is named {}, so this entry is "
                  "never used",
                  function.text)};
  const auto* guess = std::ranges::find(kGuesses, name, &Guess::guess);
  const std::string meant =
      guess != kGuesses.end() ? std::string(guess->routine) : cdc::intended_name(name, known);
  if (!meant.empty()) {
    warning.message += fmt::format("; did you mean '{}.'?", meant);
    if (const std::optional<Span> inside = inside_quotes(function)) {
      warning.fixes.push_back({fmt::format("Change to '{}.'", meant), {{*inside, meant + '.'}}});
    }
  }
  diagnostics.add(std::move(warning));
}

/// Whether it is `... AS. SETLKIND`, or the same with a built-in type.
bool removes_kind(const Node& node) {
  return applies(node, Operator::As) && Binary(node).right().kind == Kind::Literal;
}

/// The assignment that leaves `parameter` with no kind, unless a later one may give it one again.
const Node* find_stripping(const Body& routine, const std::string& parameter) {
  const Node* stripping = nullptr;
  syntax::walk(&Definition(*routine.node).body(), [&](const Node& node) {
    if ((node.kind != Kind::Assign && node.kind != Kind::Is) ||
        Assignment(node).target().kind != Kind::Name ||
        Assignment(node).target().text != parameter) {
      return !is_routine(node);
    }
    const Node& value = Assignment(node).value();
    const bool is_operation = value.kind == Kind::Infix && !applies(value, Operator::As);
    if (removes_kind(value) || (is_operation && removes_kind(Binary(value).left()))) {
      stripping = stripping != nullptr ? stripping : &node;
    } else if (!is_operation && value.kind != Kind::Literal && value.kind != Kind::Tuple &&
               value.kind != Kind::Set && value.kind != Kind::Former) {
      stripping = nullptr;
    }
    return true;
  });
  return stripping;
}

/// A function may strip its parameters, as Newsletter 106 advises, since it works on copies. A
/// subroutine hands them back.
void check_parameters(const AliasEntry& entry, const Survey& survey, Diagnostics& diagnostics) {
  const auto found = survey.definitions.find(entry.routine().text);
  if (entry.routine().kind != Kind::Name || found == survey.definitions.end()) {
    return;
  }
  const Body& routine = *found->second.back();
  if (routine.node->kind != Kind::Subroutine ||
      routine.parameters().size() != entry.operand_count) {
    return;
  }
  for (std::size_t index = 0; index < entry.operand_count; ++index) {
    const std::string& parameter = routine.parameters()[index]->text;
    const Node& kind = entry.kind(index);
    const Node* stripping = kind.kind == Kind::Name ? find_stripping(routine, parameter) : nullptr;
    if (stripping != nullptr) {
      diagnostics.warning(
          stripping->span,
          fmt::format(
              "{} is a subroutine, so this strips the kind {} from its caller's argument too",
              shown_name(routine.node->text), kind.text),
          {{fmt::format("use a LOCAL for the stripped value, or end with {0} = {0} AS. {1};",
                        parameter, kind.text)},
           {"it is made an alias here", entry.routine().span}});
    }
  }
}

}  // namespace

std::string AliasEntry::function_name() const {
  if (function().kind != Kind::Literal || !function().value.is_string()) {
    return {};
  }
  const std::string_view text = function().value.as_string();
  return upper_case(text.substr(0, text.size() - (text.ends_with('.') ? 1 : 0)));
}

std::optional<Span> inside_quotes(const Node& literal) {
  const Span span = literal.focus;
  if (span.expansion != 0) {
    return std::nullopt;
  }
  const std::uint32_t quote = utf8::decode(span.text()).length;
  return Span{span.source, span.begin + quote, span.end - quote};
}

std::vector<AliasEntry> find_alias_entries(const Node& deck) {
  std::vector<AliasEntry> entries;
  const auto add = [&](Nodes parts, std::size_t operands) {
    if (operands > 0 && parts.size() == operands + 2) {
      entries.push_back({operands, std::move(parts)});
    }
  };
  // This adds the tuples that an expression puts in a set.
  const auto add_members = [&](const Node& value, std::size_t operands) {
    syntax::walk(operands > 0 ? &value : nullptr, [&](const Node& part) {
      const Node& member = part.kind == Kind::Former ? Former(part).member() : part;
      if (member.kind == Kind::Tuple) {
        add(member.children, operands);
      }
      return part.kind == Kind::Set || applies(part, Operator::With) ||
             applies(part, Operator::Add);
    });
  };
  syntax::walk(&deck, [&](const Node& node) {
    if (node.kind == Kind::Insert) {
      add_members(SetChange(node).member(), operands_of_table(SetChange(node).set()));
    } else if (node.kind == Kind::Assign && Assignment(node).target().kind != Kind::Apply) {
      add_members(Assignment(node).value(), operands_of_table(Assignment(node).target()));
    } else if (node.kind == Kind::Assign) {
      const Application target(Assignment(node).target());
      Nodes parts(target.arguments().begin(), target.arguments().end());
      parts.push_back(&Assignment(node).value());
      add(std::move(parts), operands_of_table(target.callee()));
    }
    return true;
  });
  return entries;
}

void warn_of_aliases(std::span<const AliasEntry> entries, const Survey& survey,
                     Diagnostics& diagnostics) {
  if (entries.empty()) {
    return;
  }
  const std::array known = {aliasable_names(survey, 1), aliasable_names(survey, 2)};
  for (const AliasEntry& entry : entries) {
    check_function_name(entry, known.at(entry.operand_count - 1), diagnostics);
    check_parameters(entry, survey, diagnostics);
  }
}

}  // namespace polysetl::setlb
