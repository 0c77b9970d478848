#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <memory>

#include "core/value/set.hpp"

// Each order here gives a member a number, its rank, and takes members by ascending rank. Sorting a
// set at every look would make a loop of `from` and `with` cost the square of its size, so a large
// set keeps an index of its positions in order.
//
// The index is a few sorted runs. Members that were added since the last look are sorted into a new
// run, and runs of similar length are merged, so there are never more than the logarithm of the
// size. Removals need no work at all: they leave holes in the set, which the index passes over.
namespace polysetl::compat {

/// Orders members of equal rank. Without one, they keep the order of their insertion.
class TieBreaker {
 public:
  /// Negative, zero or positive.
  [[nodiscard]] virtual int break_tie(const Value& left, const Value& right) const = 0;

 protected:
  ~TieBreaker() = default;
};

struct RankedPosition {
  std::uint64_t rank;
  MemberPosition position;
};

/// What is left of a sorted run. Its entries never change, so a walk can share them with the index.
struct SortedRun {
  using Entries = HeapVector<RankedPosition>;

  [[nodiscard]] std::size_t size() const { return entries->size() - next; }
  [[nodiscard]] const RankedPosition& front() const { return (*entries)[next]; }

  std::shared_ptr<const Entries> entries;
  std::size_t next = 0;
};

class SortedIndex;

/// Goes through the members of a set in order. It holds the set, which therefore cannot change.
class Walk {
 public:
  /// `sorted` has the members of `set` in order in its slots, and may be `set` itself.
  Walk(Value set, Value sorted)
      : set_(std::move(set)), sorted_(std::move(sorted)), position_(sorted_.as<Set>().first()) {}
  /// The index must be up to date, and belong to the set's attachment.
  Walk(Value set, SortedIndex& index);

  /// Null at the end.
  const Value* next() { return index_ != nullptr ? next_in_runs() : next_in_slots(); }
  /// A set that has all the members in order in its slots, if there is one, or else undefined.
  [[nodiscard]] const Value& sorted() const { return sorted_; }

 private:
  const Value* next_in_slots();
  const Value* next_in_runs();

  Value set_;
  Value sorted_;
  MemberPosition position_ = 0;
  SortedIndex* index_ = nullptr;
  HeapVector<SortedRun> runs_;
};

class SortedIndex {
 public:
  explicit SortedIndex(const TieBreaker* tie_breaker = nullptr) : tie_breaker_(tie_breaker) {}

  /// Adds the members that the set has gained since the last call.
  template <class Rank>
  void catch_up(const Set& set, Rank rank_of) {
    const Values slots = set.slots();
    assert(covered_ <= slots.size() && "the set has closed its holes without telling its index");
    if (covered_ < slots.size()) {
      SortedRun::Entries entries;
      entries.reserve(std::min(set.size(), slots.size() - covered_));
      for (MemberPosition position = covered_; position < slots.size(); ++position) {
        if (!slots[position].is_hole()) {
          entries.push_back({rank_of(slots[position]), position});
        }
      }
      add_run(slots, std::move(entries));
    }
  }

  /// The first member of a set that is not empty. The index must be up to date.
  const Value& first(const Set& set);
  /// For when the members have moved, or their ranks have changed.
  void clear() noexcept { *this = SortedIndex(tie_breaker_); }

 private:
  friend class Walk;

  [[nodiscard]] bool precedes(Values slots, RankedPosition left, RankedPosition right) const;
  /// The run whose next member comes first, or null if they have none left.
  SortedRun* leading_run(Values slots, HeapVector<SortedRun>& runs);
  void add_run(Values slots, SortedRun::Entries entries);
  void merge_last_runs(Values slots, std::size_t count);

  const TieBreaker* tie_breaker_;
  /// From the oldest, which is the longest.
  HeapVector<SortedRun> runs_;
  /// The positions before this one have been indexed.
  MemberPosition covered_ = 0;
  /// The steps spent on holes and on choosing among runs since the runs were one.
  std::size_t wasted_steps_ = 0;
  /// Whether the order is that of the slots, as it often is for a range.
  bool follows_slots_ = false;
};

constexpr std::size_t kFewToSort = 12;

/// Sorts a set that is too small to be worth an index. Yields the set itself if it is in order, or
/// else a sorted copy. Yields the undefined value for a larger set, and for ties that need
/// breaking, since that may take long enough to be worth remembering.
template <class Rank>
Value sort_if_few(const Value& set, Rank rank_of, bool has_tie_breaker) {
  const auto& members = set.as<Set>();
  if (members.size() > kFewToSort) {
    return {};
  }
  if (members.size() <= 1) {
    return set;
  }
  std::array<std::pair<std::uint64_t, const Value*>, kFewToSort> ranked;
  std::size_t count = 0;
  bool is_in_order = true;
  for (const Value& member : members) {
    const std::uint64_t rank = rank_of(member);
    std::size_t index = count++;
    for (; index > 0 && rank < ranked[index - 1].first; --index) {
      ranked[index] = ranked[index - 1];
      is_in_order = false;
    }
    if (has_tie_breaker && index > 0 && rank == ranked[index - 1].first) {
      return {};
    }
    ranked[index] = {rank, &member};
  }
  if (is_in_order) {
    return set;
  }
  Value sorted = Set::make(count);
  for (std::size_t index = 0; index < count; ++index) {
    Set::add_new(sorted, *ranked[index].second);
  }
  return sorted;
}

}  // namespace polysetl::compat
