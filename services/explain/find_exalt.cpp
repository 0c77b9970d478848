#include <set>

#include "core/source/text.hpp"
#include "dialects/exalt/resolve.hpp"
#include "services/explain/findings.hpp"

namespace polysetl::explaining {
namespace {

void visit_exalt_call(const exalt::Node& call, const exalt::Resolution& names, Findings& findings) {
  // STOP is parsed as a call that names nothing.
  if (!names.callees.contains(&call) && call.focus.text().starts_with('_')) {
    findings.note_builtin(call.text, call.focus);
  }
  std::set<std::string_view> variables;
  for (const exalt::Node* argument : call.children) {
    findings.note("arguments", argument->span);
    if (argument->kind == exalt::Kind::Name && !variables.insert(argument->text).second) {
      findings.note("repeated-arguments", argument->span);
    }
  }
}

}  // namespace

void find_exalt_rules(Sources sources, const Settings& /*settings*/, Findings& findings) {
  using exalt::Kind;
  exalt::Tree tree;
  analysis::Analysis table;
  Diagnostics diagnostics;
  const exalt::Nodes units = exalt::parse_sources(sources, tree, diagnostics);
  const exalt::Resolution names = exalt::resolve_units(units, table, diagnostics);
  if (diagnostics.has_errors()) {
    throw SourceError("these files do not make one program; explain one at a time");
  }
  for (const exalt::Node* unit : units) {
    for (const exalt::Node* statement : exalt::statements_of(*unit)) {
      findings.note("syntax", statement->span);
      if (statement->kind == Kind::Call) {
        visit_exalt_call(*statement, names, findings);
      } else if (statement->kind == Kind::Mathematical) {
        findings.note("mathematical", statement->span);
        // XSUB and PSUB are parsed into the declaration that they stand for.
        if (!upper_case(statement->span.text()).starts_with("MATHEMATICAL")) {
          findings.note("signatures", statement->span);
        }
      } else if (statement->kind != Kind::Trust) {
        findings.note("plain-values", statement->span);
      }
    }
  }
}

}  // namespace polysetl::explaining
