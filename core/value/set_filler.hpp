#pragma once

#include <algorithm>
#include <cassert>

#include "core/value/set.hpp"

// Operations that make a new set often know that its members differ, and how many there can be.
// A filler appends them more quickly than `Set::add_new`, by keeping the set's counts in registers
// and writing them back once, at its end. The set must not be used in the meantime.
namespace polysetl {

class SetFiller {
 public:
  /// The set must have room for all that is added.
  [[gnu::always_inline]] explicit SetFiller(Value& holder)
      : set_(Set::own(holder)), next_(set_.members() + set_.end_), filter_(set_.filter_) {}
  SetFiller(const SetFiller&) = delete;
  SetFiller& operator=(const SetFiller&) = delete;
  [[gnu::always_inline]] ~SetFiller() {
    const auto count = static_cast<MemberPosition>(next_ - set_.members()) - set_.end_;
    set_.end_ += count;
    set_.size_ += count;
    set_.filter_ = filter_;
    set_.keys_ = count > 0 ? Set::Keys::Unchecked : set_.keys_;
  }

  /// Requires a value that is not a member.
  [[gnu::always_inline]] void add(const Value& member) {
    assert(room() > 0 && !member.is_undefined());
    filter_ |= Set::filter_bit(member);
    std::construct_at(next_++, member);
  }

  /// Adds those members of `source` for which the `searcher` answers `kWanted`. None of them may be
  /// members here. It starts at the slot `from`, if the earlier ones are known to be unwanted.
  template <bool kWanted, class Searcher>
  [[gnu::always_inline]] void add_from(const Set& source, Searcher&& searcher,
                                       MemberPosition from = 0) {
    const Set& members = source.with_slots();
    const Values slots = members.slots().subspan(std::max(from, members.first_));
    filter_ |= members.filter_;
    if (!members.may_hold_objects() && slots.size() <= room()) {
      // Storing each word, and then keeping it or not, takes no branch that could be mispredicted.
      for (const Value& word : slots) {
        std::construct_at(next_, Value::from_immediate(word.bits()));
        next_ += static_cast<int>(!word.is_hole() && searcher.contains(word) == kWanted);
      }
      return;
    }
    for (const Value& member : slots) {
      if (!member.is_hole() && searcher.contains(member) == kWanted) {
        std::construct_at(next_++, member);
      }
    }
  }

 private:
  [[nodiscard]] std::size_t room() const { return set_.members() + set_.capacity_ - next_; }

  Set& set_;
  Value* next_;
  std::uint32_t filter_;
};

}  // namespace polysetl
