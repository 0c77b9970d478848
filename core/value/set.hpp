#pragma once

#include <bit>
#include <cstdint>
#include <functional>
#include <iterator>
#include <memory>

#include "core/value/compare.hpp"
#include "core/value/fault.hpp"
#include "core/value/key_index.hpp"
#include "core/value/position_table.hpp"
#include "core/value/value.hpp"

namespace polysetl {

/// A set keeps its members in one array, in the order of their insertion. Removal leaves a hole,
/// and holes are squeezed out when they outnumber the members three to one.
///
/// A small set is searched by scanning. A larger one gains an index by member, and indexes by key
/// when it is used as a map. Each index is brought up to date only when it is needed, so set and
/// map operations can alternate freely, and a map never hashes its images.
///
/// A set order may permute the members, and then their order is no longer that of insertion. It may
/// also fold a set of pairs, which then holds just an outline of them (outline.hpp). That makes no
/// difference to other code: the pairs are made when it reads them, and an update unfolds the set.
///
/// Updates are static functions of the `Value` that holds the set, which they make the only
/// reference. No set holds the undefined value; that is for callers to see to.
class Set : public Object {
 public:
  class Iterator {
   public:
    using iterator_category = std::forward_iterator_tag;
    using value_type = Value;
    using difference_type = std::ptrdiff_t;
    using pointer = const Value*;
    using reference = const Value&;

    Iterator() = default;
    Iterator(const Value* at, const Value* end) : at_(at), end_(end) {}

    const Value& operator*() const { return *at_; }
    Iterator& operator++() {
      do {
        ++at_;
      } while (at_ != end_ && at_->is_hole());
      return *this;
    }
    Iterator operator++(int) { return std::exchange(*this, ++Iterator(*this)); }
    bool operator==(const Iterator& other) const { return at_ == other.at_; }

   private:
    const Value* at_ = nullptr;
    const Value* end_ = nullptr;
  };

  /// An empty set with room for `capacity` members.
  static Value make(std::size_t capacity = 0) { return Value::adopt(create(capacity)); }
  /// A copy without holes or indexes, and with room for `extra` more members.
  static Value copy_of(const Set& set, std::size_t extra);
  /// Both yield whether the set changed.
  static bool insert(Value& holder, Value member);
  static bool erase(Value& holder, const Value& member);
  /// Inserts what `member_of` yields for each of `items`, unless it is undefined.
  template <class Items, class MemberOf = std::identity>
  static void insert_all(Value& holder, const Items& items, MemberOf member_of = {});
  /// Quicker than `insert`, for a value that is known not to be a member.
  [[gnu::always_inline]] static void add_new(Value& holder, Value member) {
    own(holder, 1).append(std::move(member));
  }
  /// The same for a whole pair whose key no member has.
  static void add_new_key(Value& holder, Value pair);
  /// Removes the member at a position, and yields it.
  static Value remove(Value& holder, MemberPosition position);
  /// Makes `holder` the only reference, with room for `extra` more members. Unless that is zero, it
  /// may renumber them.
  static Set& own(Value& holder, std::size_t extra = 0);
  /// Requires room, and a value that is not a member.
  [[gnu::always_inline]] void append(Value member) {
    filter_ |= filter_bits(member) | kPerhapsNoFunction;
    std::construct_at(members() + end_++, std::move(member));
    ++size_;
  }
  /// The last component of the tuple at `position`, to be updated in place. It must stay defined.
  /// If other members share the components before it, the earliest of them must be updated too.
  static Value& image_slot(Value& holder, MemberPosition position);
  /// The members without holes, for a set order to permute. That is no change to the set's value,
  /// so it may be shared, but not folded. Its indexes and note are dropped.
  static std::span<Value> places_to_permute(const Value& holder);
  /// Likewise reverses the first `count` members, but keeps the index by member.
  static void reverse(const Value& holder, std::size_t count);
  /// A folded set of `size` pairs, with the outline as its note.
  static Value fold(Value outline, std::size_t size);
  /// Makes `holder` the only reference to a set from `fold`, so that its outline and then its size
  /// can be changed.
  static Set& own_folded(Value& holder);
  void resize_folded(std::size_t size) { size_ = size; }
  /// Frees the block and the indexes. The members must already have been let go.
  static void free(Object* object) noexcept;

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] Iterator begin() const {
    const Set& set = flat();
    return {set.members() + set.first_, set.members() + set.end_};
  }
  [[nodiscard]] Iterator end() const {
    const Set& set = flat();
    return {set.members() + set.end_, set.members() + set.end_};
  }

  /// The members by position, with their holes.
  [[nodiscard]] Values places() const {
    const Set& set = flat();
    return {set.members(), set.end_};
  }
  /// The position of the earliest member, or the end of `places()`.
  [[nodiscard]] MemberPosition first() const { return flat().first_; }

  [[nodiscard]] MemberPosition find(const Value& member) const;
  [[nodiscard, gnu::always_inline]] bool contains(const Value& member) const {
    return !surely_lacks(member) && (is_folded() ? has_folded(member) : find(member) != kNowhere);
  }

  [[nodiscard]] bool is_folded() const { return size_ > end_; }
  /// The pairs of a set from `fold`, which it keeps until its outline changes.
  [[nodiscard, gnu::cold]] const Value& unfolded() const;
  void forget_unfolded() const { indexes_->unfolded.drop(); }

  /// Whether it is known, without a look at them, that the members are small integers from 0 up.
  [[nodiscard]] bool holds_only_naturals() const { return (filter_ & kPerhapsNotNaturals) == 0; }

  /// The up-to-date index by the first `arity` components, or null if the set is small.
  [[nodiscard, gnu::always_inline]] KeyIndex* key_index(std::size_t arity) const {
    if (KeyIndex* index = current_key_index(arity)) [[likely]] {
      return index;
    }
    return end_ - first_ <= kLongestScan ? nullptr : &update_key_index(arity);
  }
  [[nodiscard]] bool has_key_index() const {
    return indexes_ != nullptr && !indexes_->by_key.empty();
  }
  /// An index that needs no catching up, or null.
  [[nodiscard, gnu::always_inline]] KeyIndex* current_key_index(std::size_t arity) const {
    if (!has_key_index()) {
      return nullptr;
    }
    KeyIndex& index = indexes_->by_key.front();
    return index.arity() == arity && index.covers(end_) ? &index : nullptr;
  }
  [[nodiscard]] bool is_quick_to_scan_for_key(const Value& key) const {
    return is_known_function() && end_ - first_ <= kLongestWordScan && key.is_plain_word();
  }
  /// Requires `is_quick_to_scan_for_key(key)`.
  [[nodiscard]] bool surely_lacks_key(const Value& key) const {
    return (~filter_ & word_bit(key)) != 0;
  }

  /// A function is a set of whole pairs with different keys. The first of these never looks at the
  /// members, and the second is for small sets.
  [[nodiscard]] bool is_known_function() const { return (filter_ & kPerhapsNoFunction) == 0; }
  [[nodiscard]] bool check_function() const {
    return is_known_function() || (filter_ != kNoFunction && compare_keys());
  }
  /// For a set of pairs. It may be false for a while after two last shared a key.
  [[nodiscard]] bool keys_differ() const;

  /// For a set that has been found to be a function.
  void mark_as_function() const {
    if (!is_known_function()) {
      filter_ = ~kPerhapsNoFunction;
    }
  }

  /// Where another set last had a member that this one lacks. It is only a hint, and a small set
  /// keeps none.
  [[nodiscard]] MemberPosition last_miss() const {
    return indexes_ != nullptr ? indexes_->last_miss : 0;
  }
  void remember_miss(MemberPosition position) const {
    if (indexes_ != nullptr) {
      indexes_->last_miss = position;
    }
  }

  /// Something that a set order remembers about this set. It lasts until the members are
  /// renumbered, and a copy of the set has none.
  [[nodiscard]] Value& note() const { return indexes().note; }
  [[nodiscard]] bool has_note() const {
    return indexes_ != nullptr && !indexes_->note.is_undefined();
  }
  void forget_note() const {
    if (indexes_ != nullptr) {
      indexes_->note = {};
    }
  }

  /// If so, freeing it is all that it takes to destroy it.
  [[nodiscard]] bool holds_nothing() const { return !may_hold_objects() && indexes_ == nullptr; }
  /// It may leave out members that are not objects.
  std::span<Value> children() { return may_hold_objects() ? stored() : std::span<Value>(); }

  template <class Visit>
  [[gnu::always_inline]] void for_each_cached_value(Visit visit) {
    if (indexes_ != nullptr) {
      visit(indexes_->note);
      visit(indexes_->unfolded);
      for (KeyIndex& index : indexes_->by_key) {
        index.for_each_cached_value(visit);
      }
    }
  }

  /// These too are for a set order. Any update clears them.
  mutable std::uint16_t order_marks = 0;
  /// One more than the sum of each member's `hash_share`, or zero if that is not known. `insert`
  /// and `remove` keep it up to date.
  mutable std::uint32_t cached_hash = 0;
  static std::uint32_t hash_share(const Value& member) { return scramble(hash(member)); }
  static std::uint32_t hash_share(const Value& key, const Value& image) {
    return scramble(hash_pair(key, image));
  }

 private:
  friend class SetFiller;

  static constexpr std::size_t kLongestScan = 8;
  /// Comparing plain words is cheap enough to be worth a longer scan.
  static constexpr std::size_t kLongestWordScan = 16;

  /// The bit of `filter_` that is clear in a known function, and its value in a set of pairs that
  /// is known not to be one.
  static constexpr std::uint32_t kPerhapsNoFunction = 1;
  static constexpr std::uint32_t kNoFunction = UINT32_MAX;
  /// The bit that is clear in a set that can be freed without a look at its members.
  static constexpr std::uint32_t kMayHoldObjects = 2;
  /// See `holds_only_naturals`.
  static constexpr std::uint32_t kPerhapsNotNaturals = 4;
  static constexpr std::uint32_t kObjectBits = kMayHoldObjects | kPerhapsNotNaturals;

  struct Indexes : HeapAllocated {
    /// Holds the members before `covered`, except those listed in `changed`.
    PositionTable by_member;
    MemberPosition covered = 0;
    MemberPosition last_miss = 0;
    HeapVector<MemberPosition> changed;
    HeapVector<KeyIndex> by_key;
    Value note;
    Value unfolded;
  };

  explicit Set(std::size_t capacity) : Object(Type::Set), capacity_(capacity) {}

  static Set* create(std::size_t capacity);
  static bool insert_after_search(Value& holder, Value&& member);
  static bool insert_into_hashed(Value& holder, Value&& member);
  static Set* relocate(Value& holder, std::size_t extra);

  [[nodiscard, gnu::always_inline]] const Set& flat() const {
    return is_folded() ? unfolded().as<Set>() : *this;
  }
  [[nodiscard]] bool has_folded(const Value& member) const;
  [[nodiscard]] const Value* members() const { return reinterpret_cast<const Value*>(this + 1); }
  Value* members() { return reinterpret_cast<Value*>(this + 1); }
  std::span<Value> stored() { return {members() + first_, members() + end_}; }
  /// Some words have none.
  static std::uint32_t word_bit(const Value& word) {
    return std::uint32_t{1} << (std::rotr(word.bits(), 1) * kGoldenRatio >> 59) &
           ~(kPerhapsNoFunction | kObjectBits);
  }
  [[gnu::always_inline]] static std::uint32_t filter_bits(const Value& member) {
    if (member.is_small() && member.as_small() >= 0) {
      return word_bit(member);
    }
    return member.is_object() ? kObjectBits : word_bit(member) | kPerhapsNotNaturals;
  }
  [[nodiscard]] bool may_hold_objects() const { return (filter_ & kMayHoldObjects) != 0; }
  [[nodiscard, gnu::always_inline]] bool surely_lacks(const Value& member) const {
    return member.is_plain_word() && (~filter_ & word_bit(member)) != 0;
  }
  [[nodiscard, gnu::always_inline]] bool is_scanned_for(const Value& member) const {
    return end_ - first_ <= (member.is_plain_word() ? kLongestWordScan : kLongestScan);
  }
  /// Does what `insert` does to an unshared set if that needs no call, and yields whether it did.
  bool insert_word(const Value& member);
  [[nodiscard]] MemberPosition scan_for_word(const Value& word) const;
  [[nodiscard]] MemberPosition scan(const Value& member) const;
  [[nodiscard]] MemberPosition search(const Value& member) const;
  [[nodiscard]] bool compare_keys() const;
  [[nodiscard]] Indexes& indexes() const {
    return indexes_ != nullptr ? *indexes_ : make_indexes();
  }
  [[nodiscard]] Indexes& make_indexes() const;
  [[nodiscard, gnu::always_inline]] bool has_member_index() const {
    return indexes_ != nullptr && indexes_->covered == end_ && indexes_->changed.empty();
  }
  [[nodiscard]] PositionTable& member_index() const;
  void update_member_index() const;
  [[nodiscard]] KeyIndex& update_key_index(std::size_t arity) const;
  [[nodiscard]] KeyIndex& any_key_index(std::size_t arity) const;
  void index_new_key(const Value& pair);
  void unindex_image(MemberPosition position);
  bool unindex_member(MemberPosition position);
  void squeeze();

  std::uint32_t size_ = 0;
  MemberPosition first_ = 0;
  MemberPosition end_ = 0;
  std::uint32_t capacity_;
  /// Has the `filter_bits` of each member, which saves most scans of a small set that would fail.
  /// A known function has no plain words for members, so it has the `word_bit` of each key instead.
  mutable std::uint32_t filter_ = 0;
  mutable std::unique_ptr<Indexes> indexes_;
};

static_assert(sizeof(Set) == 40, "small sets are many, so their header must not grow");

// These are here to be inlined, since on a small set a call costs as much as their work.

[[gnu::always_inline]] inline Set* Set::create(std::size_t capacity) {
  if (capacity > kMaxLength) {
    fail_too_long();
  }
  return new (allocate(sizeof(Set) + capacity * sizeof(Value))) Set(capacity);
}

[[gnu::always_inline]] inline void Set::free(Object* object) noexcept {
  auto* set = static_cast<Set*>(object);
  const std::size_t bytes = sizeof(Set) + set->capacity_ * sizeof(Value);
  std::destroy_at(set);
  deallocate(set, bytes);
}

[[gnu::always_inline]] inline Set& Set::own(Value& holder, std::size_t extra) {
  auto* set = static_cast<Set*>(holder.object());
  // A folded set has no room.
  if (set->references != 1 || (extra == 0 ? set->is_folded() : set->capacity_ - set->end_ < extra))
      [[unlikely]] {
    set = relocate(holder, extra);
  }
  set->cached_hash = 0;
  set->order_marks = 0;
  return *set;
}

[[gnu::always_inline]] inline Set& Set::own_folded(Value& holder) {
  if (const auto& old = holder.as<Set>(); old.references != 1) [[unlikely]] {
    holder = fold(old.note(), old.size_);
  }
  auto* set = static_cast<Set*>(holder.object());
  set->cached_hash = 0;
  set->forget_unfolded();
  return *set;
}

[[gnu::always_inline]] inline MemberPosition Set::scan_for_word(const Value& word) const {
  // No early exit: a branch on each member costs more in mispredictions than it saves.
  MemberPosition found = kNowhere;
  for (MemberPosition position = first_; position < end_; ++position) {
    found = members()[position].is_same(word) ? position : found;
  }
  return found;
}

[[gnu::always_inline]] inline bool Set::insert_word(const Value& member) {
  if (!member.is_plain_word() || end_ == capacity_) {
    return false;
  }
  if (is_scanned_for(member)) {
    if (surely_lacks(member) || scan_for_word(member) == kNowhere) {
      append(member);
    }
    return true;
  }
  if (!has_member_index() || !indexes_->by_member.has_room(1)) {
    return false;
  }
  const std::uint32_t member_hash = hash(member);
  PositionTable::Slot& slot = indexes_->by_member.probe(
      member_hash, [&](MemberPosition position) { return members()[position].is_same(member); });
  if (slot.is_free()) {
    indexes_->by_member.fill(slot, member_hash, indexes_->covered);
    ++indexes_->covered;
    append(member);
  }
  return true;
}

template <class Items, class MemberOf>
[[gnu::always_inline]] inline void Set::insert_all(Value& holder, const Items& items,
                                                   MemberOf member_of) {
  Set* set = &own(holder);
  for (const Value& item : items) {
    if (const Value& member = member_of(item);
        !member.is_undefined() && !set->insert_word(member)) {
      insert_after_search(holder, Value(member));
      set = static_cast<Set*>(holder.object());
    }
  }
}

[[gnu::always_inline]] inline void Set::add_new_key(Value& holder, Value pair) {
  Set& set = own(holder, 1);
  if (set.indexes_ != nullptr) {
    set.index_new_key(pair);
  }
  set.filter_ |= word_bit(pair.as<Tuple>()[0]) | kObjectBits;
  std::construct_at(set.members() + set.end_++, std::move(pair));
  ++set.size_;
}

[[gnu::always_inline]] inline Value& Set::image_slot(Value& holder, MemberPosition position) {
  Set& set = own(holder);
  if (set.indexes_ != nullptr) {
    set.unindex_image(position);
  }
  Tuple& tuple = Tuple::own(set.members()[position]);
  return tuple[tuple.size() - 1];
}

}  // namespace polysetl
