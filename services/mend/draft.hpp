#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "services/mend/mending.hpp"

namespace polysetl::mend {

/// A repair that might be made. Its offsets are in the text as it stands, not in the original.
struct Repair {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  std::string text;
  std::string reason;
  /// It undoes a confusion that scanners seldom make, so it needs more evidence.
  bool is_rare = false;
  /// Nothing vouches for it, so it may be shown as a reading but is never made.
  bool is_guess = false;

  [[nodiscard]] std::string applied_to(std::string_view whole) const;
  /// Where an offset in the repaired text was before. Any in the new text counts as its start.
  [[nodiscard]] std::uint32_t offset_before(std::uint32_t offset) const;
};

/// A text that is being mended, with the changes that lead to it from the original.
class Draft {
 public:
  explicit Draft(std::string_view original) : original_(original), text_(original) {}

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] const std::vector<Change>& changes() const { return changes_; }
  [[nodiscard]] std::uint32_t original_offset(std::uint32_t offset) const;

  /// The repair as a change to the original. It takes in any earlier changes that it overlaps.
  [[nodiscard]] Change as_change(const Repair& repair) const;
  /// Whether it would only put back what an earlier repair took away.
  [[nodiscard]] bool is_undone_by(const Repair& repair) const;
  void apply(const Repair& repair);
  /// They are in the order of the text, and do not overlap.
  void apply(const std::vector<Repair>& repairs);

 private:
  std::string_view original_;
  std::string text_;
  std::vector<Change> changes_;
};

}  // namespace polysetl::mend
