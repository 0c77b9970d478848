#include <algorithm>
#include <limits>
#include <set>

#include "dialects/common/lower/lowering.hpp"
#include "dialects/common/lower/programs.hpp"
#include "dialects/setl2/front_end.hpp"
#include "dialects/setl2/setl2.hpp"

namespace polysetl::setl2 {
namespace {

constexpr std::uint32_t kNowhere = std::numeric_limits<std::uint32_t>::max();

bool involves_others(const Node* unit) {
  return !common::is_program(*unit) ||
         std::ranges::count(unit->children, Kind::Use, &Node::kind) > 0;
}

/// The place in the text from which a construct may keep a run from reaching what follows.
std::uint32_t start_of_doubt(const Node& node) {
  switch (node.kind) {
    case Kind::Infix:
    case Kind::Update:
      return node.text == "and" || node.text == "or" || node.text == "?" ? node.focus.begin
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

std::vector<Survey::UnknownName> unknown_names_in(const Nodes& units, const Resolver& resolver) {
  std::set<std::uint32_t> unset;
  for (const common::UnsetVariable& variable : resolver.warnings().unset_variables()) {
    unset.insert(variable.use.begin);
  }
  std::vector<Survey::UnknownName> names;
  std::uint32_t doubt = kNowhere;
  const Node* callee = nullptr;
  const auto is_unsupported = [&](const Node& name) {
    return as<UnsupportedName>(resolver.resolution(name).entity) != nullptr;
  };
  const auto visit = [&](const Node& node) {
    doubt = std::min(doubt, start_of_doubt(node));
    callee = node.kind == Kind::Apply ? &view::Suffixed(node).base : callee;
    if (node.kind == Kind::Name &&
        (unset.contains(node.focus.begin) || (&node == callee && is_unsupported(node)))) {
      names.push_back({node.text, node.focus, &node == callee});
    }
    return true;
  };
  for (const Node* unit : units) {
    syntax::walk(unit, visit);
  }
  for (Survey::UnknownName& name : names) {
    name.is_surely_reached = name.span.begin < doubt;
  }
  std::ranges::sort(names, {}, [](const Survey::UnknownName& name) { return name.span.begin; });
  return names;
}

}  // namespace

Survey survey(const Source& source) {
  const Settings settings{.purpose = Purpose::Dump};
  analysis::Analysis table;
  ir::Module module(common::inert_semantics(), {});
  FrontEnd front_end(settings, table, common::Recorder::Detail::Brief, module, nullptr);
  Diagnostics diagnostics;
  const Source* sources = &source;
  front_end.parse({&sources, 1}, diagnostics);
  Survey result;
  result.involves_other_units = std::ranges::any_of(front_end.loaded_units(), involves_others);
  const bool parses = !diagnostics.has_errors();
  result.findings = diagnostics.take();
  if (parses && !result.involves_other_units) {
    front_end.translate(diagnostics);
    result.has_other_errors = diagnostics.has_errors();
    if (!result.has_other_errors) {
      result.unknown_names =
          unknown_names_in(front_end.loaded_units(), front_end.translation().resolver);
    }
  }
  return result;
}

}  // namespace polysetl::setl2
