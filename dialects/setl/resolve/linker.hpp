#pragma once

#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "dialects/setl/resolve/resolver.hpp"

namespace polysetl::setl {

/// Ties directories to their members, and checks the `reads`, `writes`, `imports` and `exports` of
/// each unit. It works between the resolver's declaring of the units' names and its walk over their
/// code, and leaves in each member's scope what the directory gives it.
class Linker {
 public:
  /// `scopes` has the resolver's record of each of `units`.
  Linker(Resolver& resolver, const Nodes& units, std::span<Resolver::Unit* const> scopes);

  /// Finds each member's list, and the procedures that each member and library exports.
  void publish_exports();
  /// Requires that the units have imported their packages and libraries.
  void link_members();

 private:
  using Unit = Resolver::Unit;

  void refuse_misplaced_clauses(const Node& unit);
  void match_members(const Unit& directory);
  void publish(Unit& unit, const Node& list);
  void check_parameters(const Node& clause, const Definition& routine);
  void link(Unit& member, const Unit& directory);
  std::set<std::string> resolve_list(const Node& list, Unit& member, const Unit& directory);
  std::vector<Definition*> shared_by(const Node& clause, const Unit& directory);
  Definition* imported_by(const Node& clause, const Unit& directory);
  void report_difference(const Unit& member, const std::set<std::string>& listed,
                         const std::set<std::string>& repeated);

  common::Recorder& recorder_;
  common::Reporter& reporter_;
  const Nodes& nodes_;
  /// The directories, members and libraries, in the order of the text and by their headings.
  std::vector<Unit*> units_;
  std::map<std::string, Unit*> by_heading_;
};

}  // namespace polysetl::setl
