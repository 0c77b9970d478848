#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "services/explain/explanation.hpp"

namespace polysetl::explaining {

using Sources = std::span<const Source* const>;

/// Gathers the places at which a program relies on the rules of one table. It copies what it needs
/// of each, so a source that the front end found need last only until it has been noted.
class Findings {
 public:
  Findings(const rules::Table& table, Sources sources);

  /// `name` is that of a rule in the table, without its dialect. A null span is ignored.
  void note(std::string_view name, Span span);
  /// Notes every rule that lists the word among its built-ins, of which there may be none.
  void note_builtin(std::string_view word, Span span);
  [[nodiscard]] bool is_builtin(std::string_view word) const { return by_builtin_.contains(word); }

  Explanation take_explanation();

 private:
  /// The index of a file in `files_`, and the number of a line in it.
  using Line = std::pair<std::size_t, std::uint32_t>;
  struct FirstUse {
    std::uint32_t offset;
    Place place;
  };

  void add(std::size_t rule, Span span);

  const rules::Table& table_;
  std::size_t given_file_count_;
  /// Those that were given come first.
  std::vector<std::string> files_;
  /// These give indexes into the table's rules, by which `uses_` is indexed too.
  std::map<std::string_view, std::size_t> by_name_;
  std::multimap<std::string_view, std::size_t> by_builtin_;
  std::vector<std::map<Line, FirstUse>> uses_;
};

// Each of these has a file of its own. It takes the sources through its dialect's front end.
void find_setlb_rules(Sources sources, const Settings& settings, Findings& findings);
void find_setl_rules(Sources sources, const Settings& settings, Findings& findings);
void find_setl2_rules(Sources sources, const Settings& settings, Findings& findings);
void find_balm_rules(Sources sources, const Settings& settings, Findings& findings);
void find_little_rules(Sources sources, const Settings& settings, Findings& findings);
void find_exalt_rules(Sources sources, const Settings& settings, Findings& findings);

}  // namespace polysetl::explaining
