#pragma once

#include <map>
#include <string>
#include <vector>

#include "services/translate/draft/draft.hpp"

namespace polysetl::translating {

/// Decides where each comment of the source goes: after the first statement on its line, or else
/// before the next statement.
class Comments {
 public:
  Comments(Draft& draft, const Source& source);

  // Each of these yields the comments of a statement once.
  std::vector<Span> take_before(Span statement) { return take(before_, statement); }
  std::vector<Span> take_after(Span statement) { return take(after_, statement); }
  /// Those that are about the whole file.
  std::vector<Span> take_opening() { return std::exchange(opening_, {}); }
  /// All that have not been taken, such as those after the last statement.
  std::vector<Span> take_rest();

 private:
  /// By the offset at which their statement starts.
  using Places = std::map<std::uint32_t, std::vector<Span>>;

  std::vector<Span> take(Places& places, Span statement) const;

  const Source& source_;
  std::vector<Span> opening_;
  Places before_;
  Places after_;
};

/// The lines of a comment in any dialect, as SETL2 writes them.
std::vector<std::string> lines_of_comment(Span comment);

}  // namespace polysetl::translating
