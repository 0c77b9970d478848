#include "dialects/setl2/resolve/survey.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "dialects/common/resolve/programs.hpp"
#include "dialects/setl2/resolve/front_end.hpp"

namespace polysetl::setl2 {
namespace {

constexpr std::uint32_t kNowhere = std::numeric_limits<std::uint32_t>::max();

/// The place in the text from which a construct may keep a run from reaching what follows.
std::uint32_t start_of_doubt(const Node& node) {
  switch (node.kind) {
    case Kind::Infix:
    case Kind::Update:
      return operator_of(node) == OperatorKind::And || operator_of(node) == OperatorKind::Or ||
                     operator_of(node) == OperatorKind::Default
                 ? node.focus.begin
                 : kNowhere;
    case Kind::Loop:
      return view::Loop(node).body.span.begin;
    case Kind::If:
    case Kind::Case:
    case Kind::EachMember:
    case Kind::Procedure:
    case Kind::Lambda:
    case Kind::Return:
    case Kind::Stop:
    case Kind::Assert:
      return node.focus.begin;
    default:
      return kNowhere;
  }
}

std::vector<UnknownName> unknown_names_in(const Nodes& units, const Resolver& resolver) {
  std::map<std::uint32_t, std::string> unset;
  for (const common::UnsetVariable& variable : resolver.warnings().unset_variables()) {
    unset[variable.use.begin] = variable.reason;
  }
  std::vector<UnknownName> names;
  std::uint32_t doubt = kNowhere;
  const Node* callee = nullptr;
  const auto is_unsupported = [&](const Node& name) {
    return resolver.is_resolved(name) &&
           as<UnsupportedName>(resolver.resolution(name).entity) != nullptr;
  };
  const auto visit = [&](const Node& node) {
    doubt = std::min(doubt, start_of_doubt(node));
    callee = node.kind == Kind::Apply ? &view::Suffixed(node).base : callee;
    if (node.kind == Kind::Name &&
        (unset.contains(node.focus.begin) || (&node == callee && is_unsupported(node)))) {
      names.push_back({node.text, node.focus, &node == callee, false, unset[node.focus.begin]});
    }
    return true;
  };
  for (const Node* unit : units) {
    syntax::walk(unit, visit);
  }
  for (UnknownName& name : names) {
    name.is_surely_reached = name.span.begin < doubt;
  }
  std::ranges::sort(names, {}, [](const UnknownName& name) { return name.span.begin; });
  return names;
}

}  // namespace

bool involves_other_units(const Parse& parse) {
  return std::ranges::any_of(parse.units, [](const Node* unit) {
    return !common::is_program(*unit) ||
           std::ranges::count(unit->children, Kind::Use, &Node::kind) > 0;
  });
}

Examination examine(const std::vector<std::shared_ptr<Parse>>& parses) {
  Examination result;
  std::vector<const Source*> sources;
  sources.reserve(parses.size());
  for (const std::shared_ptr<Parse>& parse : parses) {
    sources.push_back(parse->sources.front());
  }
  if (std::ranges::any_of(parses, [](const auto& parse) { return involves_other_units(*parse); })) {
    std::ranges::for_each(parses,
                          [&](const auto& parse) { result.findings.absorb(parse->findings); });
    return result;
  }
  const Settings settings{.purpose = Purpose::Dump, .parses = {parses.begin(), parses.end()}};
  analysis::Analysis table;
  FrontEnd front_end(settings, table, common::Recorder::Detail::Brief);
  front_end.resolve(sources, result.findings);
  result.unknown_names = unknown_names_in(front_end.units(), front_end.resolver());
  return result;
}

}  // namespace polysetl::setl2
