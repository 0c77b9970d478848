#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "dialects/setl/syntax/tree.hpp"

// Directories, their members and libraries find each other by their headings.
namespace polysetl::setl {

/// The MemberOf of a Program, Module or Member. Null if it belongs to no directory.
const Node* directory_of(const Node& unit);

/// The words that start a unit, such as "module shop - store". For a Member, MemberOf or Libraries,
/// they are those of the unit that it names.
std::string heading_of(const Node& node);

struct MissingUnit {
  std::string heading;
  const Node* mention;
};

/// The directories, members and libraries that `units` name, but do not have.
std::vector<MissingUnit> missing_units(const Nodes& units);

/// Whether the units of a file have the one with this heading, and none that would clash with
/// those that are `present`.
bool supplies(const Nodes& file, std::string_view heading, const Nodes& present);

}  // namespace polysetl::setl
