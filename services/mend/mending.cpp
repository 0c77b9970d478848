#include "services/mend/mending.hpp"

#include <optional>

#include "services/mend/confusions.hpp"
#include "services/mend/search.hpp"

namespace polysetl::mend {
namespace {

/// Gives a stand-in the same meaning everywhere: the first that is not itself an error, and that
/// leaves the fewest others.
void replace_everywhere(const StandIn& stand_in, Search& search) {
  std::optional<Search> best;
  std::pair<bool, std::size_t> least_misfit;
  for (const std::string_view meaning : stand_in.meanings) {
    std::vector<Repair> repairs = meaning.empty() || !search.can_go_on()
                                      ? std::vector<Repair>()
                                      : replace_stand_in(search.layout(), stand_in.seen, meaning);
    if (repairs.empty()) {
      break;
    }
    Search tried = search;
    tried.accept_all(std::move(repairs));
    const std::vector<Complaint>& errors = tried.verdict().errors;
    const bool is_refused = std::ranges::any_of(errors, [&](const Complaint& error) {
      return tried.draft().text().compare(error.offset, meaning.size(), meaning) == 0;
    });
    if (const std::pair misfit(is_refused, errors.size()); !best || misfit < least_misfit) {
      least_misfit = misfit;
      best = std::move(tried);
    }
  }
  if (best) {
    search = std::move(*best);
  }
}

}  // namespace

/// The search goes from the surest evidence to the weakest, and starts again whenever it has mended
/// something, since that may have made more of the text readable.
Mending mend(const Source& source, const Dialect& dialect, const Settings& settings,
             const Effort& effort) {
  Examiner examiner(source, dialect, settings, effort.checks);
  Search search(source.text(), examiner, effort);
  if (search.can_go_on()) {
    search.accept_all(remove_headings(search.layout(), search.is_damaged()));
  }
  if (search.is_damaged()) {
    for (const StandIn& stand_in : kStandIns) {
      replace_everywhere(stand_in, search);
    }
  }
  HopelessErrors hopeless;
  for (bool has_mended = true; has_mended && search.can_go_on();) {
    search.forget_doubts();
    has_mended = (search.is_damaged() &&
                  search.accept_all(evident_repairs(search.layout(), search.lexicon()))) ||
                 mend_errors(search, hopeless) || mend_odd_names(search) ||
                 mend_suspicious_places(search);
  }
  return search.result();
}

}  // namespace polysetl::mend
