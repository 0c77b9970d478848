#pragma once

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
    filter_ |= Set::filter_bit(member);
    std::construct_at(next_++, member);
  }

  /// Adds those members of `source` that are `wanted`, none of which may be members here.
  template <class Wanted>
  [[gnu::always_inline]] void add_from(const Set& source, Wanted wanted) {
    const Set& members = source.with_slots();
    filter_ |= members.filter_;
    for (const Value& member : members.slots().subspan(members.first_)) {
      if (!member.is_hole() && wanted(member)) {
        std::construct_at(next_++, member);
      }
    }
  }

 private:
  Set& set_;
  Value* next_;
  std::uint32_t filter_;
};

}  // namespace polysetl
