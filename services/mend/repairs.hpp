#pragma once

#include <vector>

#include "services/mend/draft.hpp"
#include "services/mend/examiner.hpp"
#include "services/mend/lexicon.hpp"

// Proposes repairs, from the look of the text alone. Whether they are made is for the search
// to decide. Each list is in the order of the text.
namespace polysetl::mend {

// layout_repairs.cpp
/// Removes page headings and Markdown's fences. A bare number is left to the grammar. A sound
/// program may quote a heading, so one in a comment or a string goes only from a damaged text.
std::vector<Repair> remove_headings(const Layout& layout, bool is_damaged);
/// Puts `meaning` for each stand-in that is outside the strings and comments.
std::vector<Repair> replace_stand_in(const Layout& layout, std::string_view seen,
                                     std::string_view meaning);
/// Removes a piece that may be a page's number, or joins its line to the one before or after.
std::vector<Repair> line_repairs(const Layout& layout, const Lexicon& lexicon, std::size_t index);

// repairs.cpp
/// Those that need no grammar, since a word that looks misread has only one known reading.
std::vector<Repair> evident_repairs(const Layout& layout, const Lexicon& lexicon);
/// All that start at one piece.
std::vector<Repair> repairs_at(const Layout& layout, const Lexicon& lexicon, std::size_t index);

// suspicions.cpp
/// A place that the grammar may allow, but that a programmer would hardly write.
struct Suspicion {
  std::uint32_t offset = 0;
  std::vector<Repair> repairs;
};
std::vector<Suspicion> find_suspicions(const Layout& layout, const Lexicon& lexicon);

}  // namespace polysetl::mend
