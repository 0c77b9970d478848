#include "dialects/setl/resolve/headings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/source/text.hpp"
#include "dialects/common/resolve/programs.hpp"

namespace polysetl::setl {
namespace {

std::set<std::string, std::less<>> headings_of(const Nodes& units) {
  std::set<std::string, std::less<>> headings;
  for (const Node* unit : units) {
    headings.insert(heading_of(*unit));
  }
  return headings;
}

}  // namespace

const Node* directory_of(const Node& unit) {
  const auto found = std::ranges::find(unit.children, Kind::MemberOf, &Node::kind);
  return found != unit.children.end() ? *found : nullptr;
}

std::string heading_of(const Node& node) {
  const Kind kind = node.kind == Kind::Member      ? node.tag<Kind>()
                    : node.kind == Kind::MemberOf  ? Kind::Directory
                    : node.kind == Kind::Libraries ? Kind::Library
                                                   : node.kind;
  const Node* directory = directory_of(node);
  return fmt::format("{} {}{}", lower_case(name_of(kind)),
                     directory != nullptr ? directory->text + " - " : "", node.text);
}

std::vector<MissingUnit> missing_units(const Nodes& units) {
  auto known = headings_of(units);
  std::vector<MissingUnit> missing;
  for (const Node* unit : units) {
    for (const Node* item : unit->children) {
      const bool names_unit = item->kind == Kind::Member || item->kind == Kind::MemberOf ||
                              item->kind == Kind::Libraries;
      if (names_unit && known.insert(heading_of(*item)).second) {
        missing.push_back({heading_of(*item), item});
      }
    }
  }
  return missing;
}

bool supplies(const Nodes& file, std::string_view heading, const Nodes& present) {
  const auto is_main = [](const Node* unit) {
    return common::is_program(*unit) && !common::is_file_of_procedures(*unit);
  };
  const auto known = headings_of(present);
  const bool has_main = std::ranges::any_of(present, is_main);
  return headings_of(file).contains(heading) && std::ranges::none_of(file, [&](const Node* unit) {
           return known.contains(heading_of(*unit)) || (has_main && is_main(unit));
         });
}

}  // namespace polysetl::setl
