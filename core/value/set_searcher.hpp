#pragma once

#include <algorithm>
#include <array>

#include "core/value/set_words.hpp"

// Unions, differences and subset tests ask one set about many values in a row. A searcher does that
// more quickly than `Set::contains`, because it settles only once how to search. There is a class
// for each way, and `with_searcher` chooses among them. The set must not change meanwhile.
namespace polysetl {

/// For a few slots, which are best compared one by one.
class ScanSearcher {
 public:
  static constexpr std::size_t kMostSlots = 6;

  explicit ScanSearcher(const Set& set) : set_(set), slots_(set.slots()) {}

  [[nodiscard, gnu::always_inline]] bool contains(const Value& member) const {
    const auto is_same = [&](const Value& word) { return word.is_same(member); };
    return member.is_plain_word() ? std::ranges::any_of(slots_, is_same) : set_.contains(member);
  }

 private:
  const Set& set_;
  Values slots_;
};

/// Makes a hash table of its own for the set's plain words. The table is nearly empty, so a search
/// seldom takes a second step, and it is in the cache. That soon repays the cost of filling it.
class SparseSearcher {
 public:
  static constexpr std::size_t kMostSlots = 256;

  /// The set must have at least one slot.
  explicit SparseSearcher(const Set& set) : set_(set), slots_(set.slots()) {
    for (std::size_t position = 1; position < slots_.size(); ++position) {
      if (!slots_[position].is_hole()) {
        positions_[entry_of(slots_[position])] = position;
      }
    }
  }

  [[nodiscard, gnu::always_inline]] bool contains(const Value& member) const {
    return member.is_plain_word() ? slots_[positions_[entry_of(member)]].is_same(member)
                                  : set_.contains(member);
  }

 private:
  static constexpr int kEntryBits = 12;

  /// The entry that names the word's slot, or else a free one.
  [[nodiscard, gnu::always_inline]] std::size_t entry_of(const Value& word) const {
    std::size_t entry = word.bits() * kGoldenRatio >> (64 - kEntryBits);
    // Written as a product, this is one branch, and it goes the same way for a hit as for a miss.
    while (positions_[entry] * static_cast<int>(!slots_[positions_[entry]].is_same(word)) != 0) {
      entry = (entry + 1) % positions_.size();
    }
    return entry;
  }

  const Set& set_;
  Values slots_;
  /// A free entry names the first slot, which therefore needs no entry of its own.
  std::array<std::uint8_t, std::size_t{1} << kEntryBits> positions_{};
};

/// Uses the set's own index. Since sets that were made from each other have long stretches of
/// members in the same order, it first tries the slot after its last find, which often saves
/// hashing altogether.
class IndexSearcher {
 public:
  explicit IndexSearcher(const Set& set)
      : set_(set), slots_(set.is_relation() ? Values() : set.slots()) {}

  [[gnu::always_inline]] bool contains(const Value& member) {
    if (next_ < slots_.size() && slots_[next_].is_same(member)) {
      ++next_;
      return true;
    }
    if (set_.is_quick_to_scan_for_words()) {
      return set_.contains(member);
    }
    const MemberPosition position = member.is_plain_word() && set_.has_member_index()
                                        ? set_.probe_for_word(member)
                                        : set_.find(member);
    next_ = position != kNowhere ? position + 1 : next_;
    return position != kNowhere;
  }

 private:
  const Set& set_;
  /// None for a relation.
  Values slots_;
  std::size_t next_ = 0;
};

/// Calls `use` with the searcher that best suits about so many `questions` to `set`.
template <class Use>
[[gnu::always_inline]] inline auto with_searcher(const Set& set, std::size_t questions, Use use) {
  constexpr std::size_t kFewQuestions = 16;
  if (!set.is_relation() && set.slots().size() <= ScanSearcher::kMostSlots) {
    return use(ScanSearcher(set));
  }
  if (const MemberBitmap* numbers = set.bitmap()) {
    return use(*numbers);
  }
  if (!set.may_hold_objects() && set.slots().size() <= SparseSearcher::kMostSlots &&
      questions > std::max(kFewQuestions, set.size() / 4)) {
    return use(SparseSearcher(set));
  }
  return use(IndexSearcher(set));
}

}  // namespace polysetl
