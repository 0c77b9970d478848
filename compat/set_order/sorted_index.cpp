#include "compat/set_order/sorted_index.hpp"

namespace polysetl::compat {
namespace {

SortedRun make_run(SortedRun::Entries entries) {
  return {std::allocate_shared<SortedRun::Entries>(HeapAllocator<SortedRun::Entries>(),
                                                   std::move(entries))};
}

}  // namespace

bool SortedIndex::precedes(Values slots, RankedPosition left, RankedPosition right) const {
  if (left.rank != right.rank) {
    return left.rank < right.rank;
  }
  const int order = tie_breaker_ != nullptr
                        ? tie_breaker_->break_tie(slots[left.position], slots[right.position])
                        : 0;
  return order != 0 ? order < 0 : left.position < right.position;
}

void SortedIndex::add_run(Values slots, SortedRun::Entries entries) {
  const auto is_before = [&](RankedPosition left, RankedPosition right) {
    return precedes(slots, left, right);
  };
  const bool is_sorted = std::ranges::is_sorted(entries, is_before);
  if (!is_sorted) {
    std::ranges::sort(entries, is_before);
  }
  runs_.push_back(make_run(std::move(entries)));
  follows_slots_ = covered_ == 0 && is_sorted;
  covered_ = slots.size();
  while (runs_.size() > 1 && runs_[runs_.size() - 2].size() <= 2 * runs_.back().size()) {
    merge_last_runs(slots, 2);
  }
}

/// The merged run leaves out the members that have been removed.
void SortedIndex::merge_last_runs(Values slots, std::size_t count) {
  assert(count > 0 && count <= runs_.size());
  const auto is_before = [&](RankedPosition left, RankedPosition right) {
    return precedes(slots, left, right);
  };
  SortedRun::Entries merged;
  for (std::size_t index = runs_.size(); index-- > runs_.size() - count;) {
    const SortedRun& run = runs_[index];
    SortedRun::Entries longer;
    longer.reserve(merged.size() + run.size());
    auto next = merged.begin();
    for (const RankedPosition entry : std::span(*run.entries).subspan(run.next)) {
      if (!slots[entry.position].is_hole()) {
        for (; next != merged.end() && is_before(*next, entry); ++next) {
          longer.push_back(*next);
        }
        longer.push_back(entry);
      }
    }
    longer.insert(longer.end(), next, merged.end());
    merged = std::move(longer);
  }
  runs_[runs_.size() - count] = make_run(std::move(merged));
  runs_.resize(runs_.size() - count + 1);
}

SortedRun* SortedIndex::leading_run(Values slots, HeapVector<SortedRun>& runs) {
  SortedRun* leader = nullptr;
  for (SortedRun& run : runs) {
    for (; run.size() > 0 && slots[run.front().position].is_hole(); ++run.next) {
      ++wasted_steps_;
    }
    if (run.size() > 0 && (leader == nullptr || precedes(slots, run.front(), leader->front()))) {
      leader = &run;
    }
  }
  return leader;
}

const Value& SortedIndex::first(const Set& set) {
  assert(covered_ == set.slots().size() && !set.empty());
  return set.slots()[leading_run(set.slots(), runs_)->front().position];
}

Walk::Walk(Value set, SortedIndex& index) : set_(std::move(set)) {
  const auto& members = set_.as<Set>();
  assert(index.covered_ == members.slots().size());
  if (index.follows_slots_) {
    sorted_ = set_;
    position_ = members.first();
    return;
  }
  if (index.wasted_steps_ > members.size() && !index.runs_.empty()) {
    index.merge_last_runs(members.slots(), index.runs_.size());
    index.wasted_steps_ = 0;
  }
  // This passes the holes at the front of each run once and for all.
  index.leading_run(members.slots(), index.runs_);
  index_ = &index;
  runs_ = index.runs_;
}

const Value* Walk::next_in_slots() {
  for (const Values slots = sorted_.as<Set>().slots(); position_ < slots.size();) {
    if (const Value& member = slots[position_++]; !member.is_hole()) {
      return &member;
    }
  }
  return nullptr;
}

const Value* Walk::next_in_runs() {
  const Values slots = set_.as<Set>().slots();
  SortedRun* leader = index_->leading_run(slots, runs_);
  if (leader == nullptr) {
    return nullptr;
  }
  index_->wasted_steps_ += runs_.size() - 1;
  return &slots[(*leader->entries)[leader->next++].position];
}

}  // namespace polysetl::compat
