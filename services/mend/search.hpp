#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "services/mend/repairs.hpp"

// The state of a mending, and the steps that judge repairs by trying them on the dialect.
namespace polysetl::mend {

/// A repair that has been tried, and what the dialect made of the result.
struct Trial {
  Repair repair;
  Verdict verdict;
};

/// A copy can be taken further and then dropped. Copies share the examiner, and so its budget.
class Search {
 public:
  Search(std::string_view original, Examiner& examiner, const Effort& effort);

  /// These describe the text as it stands.
  [[nodiscard]] const Draft& draft() const { return draft_; }
  [[nodiscard]] const Verdict& verdict() const { return verdict_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const Lexicon& lexicon() const { return lexicon_; }

  [[nodiscard]] bool can_go_on() const;
  /// Whether the text is known not to be a sound program. Weak evidence counts only then.
  [[nodiscard]] bool is_damaged() const;

  [[nodiscard]] Trial attempt(const Repair& repair) const;
  void accept(Trial trial);
  /// Makes repairs that need no trial. Yields whether there were any.
  bool accept_all(std::vector<Repair> repairs);
  /// Accepts the best of some trials that all help. If several are as good, it records a doubt.
  bool decide(std::vector<Trial> trials);
  void doubt(const std::vector<Trial>& trials);
  void forget_doubts() { doubts_.clear(); }

  /// Calls `mend` on each wanted item of a list that `list` yields, in order. Each repair changes
  /// the list, so it is asked for anew. Yields whether any call did.
  bool mend_each(auto list, auto mend) {
    bool has_mended = false;
    for (std::uint32_t from = effort_.begin; can_go_on();) {
      const auto& items = list();
      const auto next = std::ranges::find_if(
          items, [&](const auto& item) { return draft_.original_offset(item.offset) >= from; });
      if (next == items.end() || draft_.original_offset(next->offset) > effort_.end) {
        break;
      }
      // A repair replaces the list, so the item must be a copy.
      const auto item = *next;  // NOLINT(performance-unnecessary-copy-initialization)
      from = draft_.original_offset(item.offset) + 1;
      has_mended = mend(item) || has_mended;
    }
    return has_mended;
  }

  [[nodiscard]] Mending result() const;

 private:
  void adopt(Verdict verdict);

  Examiner* examiner_;
  Effort effort_;
  Draft draft_;
  Verdict verdict_;
  Layout layout_;
  Lexicon lexicon_;
  /// By where their first readings start, since several errors may have one cause.
  std::map<std::uint32_t, Doubt> doubts_;
};

// Each of these yields whether it mended anything.

// error_search.cpp
/// Errors that no repair helped, each as its offset in the original and the text of its statement.
/// One is tried again only if that text has changed.
using HopelessErrors = std::set<std::pair<std::uint32_t, std::string>>;
bool mend_errors(Search& search, HopelessErrors& hopeless);

// name_search.cpp
bool mend_odd_names(Search& search);
bool mend_suspicious_places(Search& search);

}  // namespace polysetl::mend
