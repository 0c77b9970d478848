#include "services/mend/search.hpp"

namespace polysetl::mend {

Search::Search(std::string_view original, Examiner& examiner, const Effort& effort)
    : examiner_(&examiner),
      effort_(effort),
      draft_(original),
      verdict_(examiner.examine(draft_.text())),
      layout_(examiner.lay_out(draft_.text())),
      lexicon_(examiner.built_in_words(), layout_) {}

bool Search::can_go_on() const {
  return !layout_.pieces.empty() && !examiner_->is_exhausted();
}

bool Search::is_damaged() const {
  return !verdict_.errors.empty() || !draft_.changes().empty();
}

Trial Search::attempt(const Repair& repair) const {
  return {repair, examiner_->examine(repair.applied_to(draft_.text()))};
}

void Search::adopt(Verdict verdict) {
  verdict_ = std::move(verdict);
  layout_ = examiner_->lay_out(draft_.text());
  lexicon_.learn(layout_);
}

void Search::accept(Trial trial) {
  draft_.apply(trial.repair);
  adopt(std::move(trial.verdict));
}

bool Search::accept_all(std::vector<Repair> repairs) {
  std::erase_if(repairs, [&](const Repair& repair) { return draft_.is_undone_by(repair); });
  if (!repairs.empty()) {
    draft_.apply(repairs);
    adopt(examiner_->examine(draft_.text()));
  }
  return !repairs.empty();
}

bool Search::decide(std::vector<Trial> trials) {
  // What there was no time to try might have been as good.
  if (trials.empty() || !can_go_on()) {
    return false;
  }
  const auto badness_of = [](const Trial& trial) { return trial.verdict.badness(); };
  const auto least = badness_of(*std::ranges::min_element(trials, {}, badness_of));
  std::erase_if(trials, [&](const Trial& trial) { return badness_of(trial) != least; });
  if (trials.size() > 1 || trials[0].repair.is_guess) {
    doubt(trials);
    return false;
  }
  accept(std::move(trials[0]));
  return true;
}

void Search::doubt(const std::vector<Trial>& trials) {
  Doubt doubt;
  for (const Trial& trial : trials) {
    doubt.readings.push_back(draft_.as_change(trial.repair));
  }
  if (!trials.empty()) {
    const std::uint32_t place = doubt.readings[0].begin;
    doubts_.emplace(place, std::move(doubt));
  }
}

Mending Search::result() const {
  Mending mending{.text = draft_.text(),
                  .changes = draft_.changes(),
                  .has_unset_names = std::ranges::any_of(verdict_.odd_names, &OddName::is_unset),
                  .was_cut_short = examiner_->is_exhausted() && is_damaged()};
  for (const auto& [place, doubt] : doubts_) {
    mending.doubts.push_back(doubt);
  }
  for (const Complaint& error : verdict_.errors) {
    mending.problems.push_back({draft_.original_offset(error.offset), error.message});
  }
  return mending;
}

}  // namespace polysetl::mend
