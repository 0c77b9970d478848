#include <array>

#include "services/mend/search.hpp"

// Seeks the cause of each error that the dialect reports, among the pieces of its statement.
namespace polysetl::mend {
namespace {

/// How many pieces from an error its cause is first sought.
constexpr std::size_t kNear = 2;
/// A repair must let the parser get this many pieces further, or else to the statement's end.
constexpr std::size_t kLeastProgress = 3;
/// If more repairs than this each move an error on a little, none is followed up.
constexpr std::size_t kMostFollowed = 3;

/// The repairs that might cure an error, in groups from the likeliest to the least likely.
std::array<std::vector<Repair>, 3> suspects_for(const Complaint& error, const Search& search) {
  const Layout& layout = search.layout();
  std::vector<std::uint32_t> offsets = error.related;
  offsets.push_back(error.offset);
  std::set<std::size_t> pieces;
  for (const std::uint32_t offset : offsets) {
    const auto [first, last] = layout.statement_at(offset);
    for (std::size_t index = first; index <= last; ++index) {
      pieces.insert(index);
    }
  }
  const std::size_t place = layout.piece_at(error.offset);
  std::array<std::vector<Repair>, 3> groups;
  for (const std::size_t index : pieces) {
    const bool is_near = index + kNear >= place && index <= place + kNear;
    for (Repair& repair : repairs_at(layout, search.lexicon(), index)) {
      if (!search.draft().is_undone_by(repair)) {
        groups[repair.is_rare ? 2 : is_near ? 0 : 1].push_back(std::move(repair));
      }
    }
  }
  return groups;
}

/// The first error of a trial that shows that it has not cured `error`, or null. A later one that
/// was there before does not count, since it has a cause of its own.
const Complaint* obstacle_in(const Trial& trial, const Complaint& error, const Search& search) {
  const Layout& layout = search.layout();
  const Repair& repair = trial.repair;
  const std::uint32_t reached = std::max(error.offset, repair.end - 1);
  const std::size_t last = layout.statement_at(reached).last;
  const Piece& goal =
      layout.pieces[repair.is_rare ? last
                                   : std::min(last, layout.piece_at(reached) + kLeastProgress)];
  const std::uint32_t earliest = std::min(error.offset, repair.begin);
  const Piece& start = layout.pieces[layout.statement_at(earliest).first];
  const std::size_t own_start = layout.text.rfind(';', earliest) + 1;
  const auto found = std::ranges::find_if(trial.verdict.errors, [&](const Complaint& other) {
    const std::uint32_t offset = repair.offset_before(other.offset);
    const bool is_old =
        std::ranges::binary_search(search.verdict().errors, offset, {}, &Complaint::offset);
    return offset == error.offset || (is_old ? offset >= own_start && offset <= reached
                                             : offset >= start.begin && offset <= goal.end);
  });
  return found != trial.verdict.errors.end() ? &*found : nullptr;
}

/// What came of trying the suspects.
struct Findings {
  /// All are from the likeliest group that had any.
  std::vector<Trial> cures = {};
  /// Repairs that only moved the error on, each with the error that came next.
  std::vector<std::pair<Trial, Complaint>> advances = {};
};

Findings try_suspects(const Complaint& error, const Search& search, bool allows_rare) {
  Findings findings;
  for (const std::vector<Repair>& group : suspects_for(error, search)) {
    for (const Repair& repair : group) {
      if (!search.can_go_on() || (repair.is_rare && !allows_rare)) {
        break;
      }
      Trial trial = search.attempt(repair);
      const Complaint* obstacle = obstacle_in(trial, error, search);
      if (obstacle == nullptr) {
        if (!repair.is_rare || trial.verdict.errors.size() < search.verdict().errors.size()) {
          findings.cures.push_back(std::move(trial));
        }
      } else if (!repair.is_rare &&
                 repair.offset_before(obstacle->offset) > std::max(error.offset, repair.begin)) {
        findings.advances.emplace_back(trial, *obstacle);
      }
    }
    if (!findings.cures.empty()) {
      break;
    }
  }
  return findings;
}

/// Two slips may be so close that neither repair is a cure alone. A pair is made if it is the only
/// one that works.
bool mend_pair(const Findings& findings, Search& search) {
  std::vector<Search> successes;
  for (const auto& [trial, next_error] : findings.advances) {
    Search further = search;
    further.accept(trial);
    if (further.can_go_on() && further.decide(try_suspects(next_error, further, false).cures)) {
      successes.push_back(std::move(further));
    }
  }
  if (successes.size() == 1) {
    search = std::move(successes[0]);
  }
  return successes.size() == 1;
}

bool mend_error(const Complaint& error, Search& search, HopelessErrors& hopeless) {
  const Layout& layout = search.layout();
  const auto [first, last] = layout.statement_at(error.offset);
  const std::uint32_t begin = layout.pieces[first].begin;
  const std::pair situation(search.draft().original_offset(error.offset),
                            layout.text.substr(begin, layout.pieces[last].end - begin));
  if (hopeless.contains(situation)) {
    return false;
  }
  Findings findings = try_suspects(error, search, true);
  if (!findings.cures.empty()) {
    return search.decide(std::move(findings.cures));
  }
  if (findings.advances.size() <= kMostFollowed && mend_pair(findings, search)) {
    return true;
  }
  hopeless.insert(situation);
  return false;
}

}  // namespace

bool mend_errors(Search& search, HopelessErrors& hopeless) {
  return search.mend_each(
      [&]() -> const auto& { return search.verdict().errors; },
      [&](const Complaint& error) { return mend_error(error, search, hopeless); });
}

}  // namespace polysetl::mend
