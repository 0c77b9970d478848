#include <algorithm>
#include <map>
#include <set>

#include "balm/names/dropped_results.hpp"
#include "dialects/setlb/resolve/aliases.hpp"
#include "dialects/setlb/resolve/front_end.hpp"

namespace polysetl::setlb {
namespace {

void warn_of_unknown_calls(const Resolution& names, Purpose purpose, const cdc::Damage& damage,
                           Diagnostics& diagnostics) {
  for (const Appearance& appearance : names.appearances) {
    const auto found = names.unknown_calls.find(appearance.node);
    const Span span = appearance.node->focus;
    if (found != names.unknown_calls.end() && !damage.may_explain(span) &&
        (found->second.is_slip || purpose == Purpose::Check)) {
      diagnostics.add(found->second.report(Severity::Warning, span));
    }
  }
}

void warn_of_reserved_name(const Node& node, Diagnostics& diagnostics) {
  if (is_alias_table(node.text)) {
    diagnostics.warning(node.focus,
                        fmt::format("{} is reserved for a set of aliases, which this {} hides",
                                    node.text, node.kind == Kind::Label ? "label" : "routine"));
  }
}

void warn_of_dropped_result(const Node& call, const Resolution& names, Diagnostics& diagnostics) {
  const Node& callee = Application(call).callee();
  std::vector<std::string_view> variables;
  for (const Node* argument : Application(call).arguments()) {
    const bool is_variable = argument->kind == Kind::Name && names.is_assignable(*argument);
    variables.push_back(is_variable ? std::string_view(argument->text) : std::string_view());
  }
  if (auto warning = cdc::dropped_result_warning(callee.text, call.span, variables)) {
    diagnostics.add(std::move(*warning));
  }
}

/// `T[1]` is sound syntax, since `F[S]` is the image of a set, but it is sure to fail.
void warn_of_square_brackets(const Node& node, Diagnostics& diagnostics) {
  const View::NodeList keys = Application(node).arguments();
  if (keys.size() != 1 || keys[0]->kind != Kind::Literal || keys[0]->value.is_set()) {
    return;
  }
  Diagnostic warning{Severity::Warning, node.span,
                     "F[S] is the image of a set S; one component or image is written T(I)"};
  const Span whole = Application(node).callee().span;
  const Span key = keys[0]->span;
  if (key.expansion == 0 && whole.end < key.begin && key.end < node.span.end) {
    warning.fixes.push_back(
        {"Use round brackets",
         {{{key.source, whole.end, key.begin}, "("}, {{key.source, key.end, node.span.end}, ")"}}});
  }
  diagnostics.add(std::move(warning));
}

/// Whether an alias stands in for the routine, and might be a subroutine that changes something.
bool has_alias(const std::string& routine, std::span<const AliasEntry> entries) {
  return std::ranges::any_of(entries, [&](const AliasEntry& entry) {
    return entry.function_name() == routine || entry.function().text == routine;
  });
}

using NameInBody = std::pair<const Body*, std::string_view>;

/// The names that a routine sets and only then reads, as it would a local. A counter, a best result
/// so far or a flag for the caller is used otherwise, and is most often shared on purpose.
std::set<NameInBody> find_working_variables(const Resolution& names) {
  std::map<NameInBody, analysis::Role> first_roles;
  std::set<NameInBody> working;
  for (const auto& [node, symbol, body, role] : names.appearances) {
    const auto [first, is_new] = first_roles.try_emplace({body, symbol->name}, role);
    if (!is_new && first->second == analysis::Role::Write && role != analysis::Role::Write) {
      working.insert(first->first);
    }
  }
  return working;
}

Diagnostic sharing_warning(const Body& routine, const Node& variable) {
  Diagnostic warning{
      Severity::Warning,
      variable.span,
      fmt::format("{} is recursive, and all its calls share the global {}",
                  shown_name(routine.node->text), variable.text),
      {{fmt::format(
          "LOCAL {0}; gives each call its own, and DECLARE {0}; says that sharing is meant",
          variable.text)}}};
  const Span start = Definition(*routine.node).body().span;
  if (start.expansion == 0) {
    for (const std::string_view word : {"LOCAL", "DECLARE"}) {
      const std::string statement = fmt::format("{} {};", word, variable.text);
      warning.fixes.push_back(
          {"Add " + statement, {{{start.source, start.begin, start.begin}, statement + ' '}}});
    }
  }
  return warning;
}

void warn_of_shared_names(const Resolution& names, Purpose purpose, Diagnostics& diagnostics) {
  const Survey& survey = names.survey;
  const std::vector<const Body*> recursive = survey.recursive_routines();
  if (recursive.empty()) {
    return;
  }
  const std::set<NameInBody> working = find_working_variables(names);
  for (const Body* routine : recursive) {
    for (const auto& [name, place] : routine->assigned) {
      if (!routine->is_in_module && !routine->has_parameter(name) &&
          !routine->locals.contains(name) && !survey.declared.contains(name) &&
          (purpose == Purpose::Check || working.contains({routine, name}))) {
        diagnostics.add(sharing_warning(*routine, *place));
      }
    }
  }
}

}  // namespace

void warn_of_unset_variables(const analysis::Analysis& table,
                             std::span<const analysis::Definition* const> misspelt,
                             Diagnostics& diagnostics) {
  if (table.is_partial()) {
    return;
  }
  std::set<const analysis::Definition*> settled(misspelt.begin(), misspelt.end());
  std::map<const analysis::Definition*, Span> first_reads;
  for (const auto& [span, variable, role] : table.uses()) {
    if (role == analysis::Role::Write || role == analysis::Role::Update) {
      settled.insert(variable);
    } else if (role == analysis::Role::Read) {
      Span& first = first_reads.try_emplace(variable, span).first->second;
      first = span.source == first.source && span.begin < first.begin ? span : first;
    }
  }
  for (const auto& variable : table.definitions()) {
    const auto read = first_reads.find(variable.get());
    if (read != first_reads.end() && variable->kind == analysis::Kind::Variable &&
        !variable->is_shared && !settled.contains(variable.get())) {
      diagnostics.warning(
          read->second,
          fmt::format("'{}' is read but never given a value, so it is OM.", variable->name));
    }
  }
}

void warn_of_doubtful_code(const Resolution& names, Purpose purpose, const cdc::Damage& damage,
                           Diagnostics& diagnostics) {
  warn_of_unknown_calls(names, purpose, damage, diagnostics);
  if (diagnostics.has_errors()) {
    return;
  }
  const std::vector<AliasEntry> aliases = find_alias_entries(*names.deck);
  syntax::walk(names.deck, [&](const Node& node) {
    if (node.kind == Kind::Label || is_routine(node)) {
      warn_of_reserved_name(node, diagnostics);
    } else if (node.kind == Kind::ImagesOver) {
      warn_of_square_brackets(node, diagnostics);
    } else if (node.kind == Kind::Call) {
      const Node& callee = Application(node).callee();
      if (names.is(callee, Symbol::Sort::Library) && !has_alias(callee.text, aliases)) {
        warn_of_dropped_result(node, names, diagnostics);
      }
    }
    return true;
  });
  warn_of_aliases(aliases, names.survey, diagnostics);
  warn_of_shared_names(names, purpose, diagnostics);
}

}  // namespace polysetl::setlb
