#pragma once

#include <bit>
#include <cassert>
#include <cstdint>
#include <functional>
#include <iterator>
#include <memory>

#include "core/value/compare.hpp"
#include "core/value/fault.hpp"
#include "core/value/key_index.hpp"
#include "core/value/member_bitmap.hpp"
#include "core/value/position_table.hpp"
#include "core/value/relation.hpp"
#include "core/value/set_attachment.hpp"
#include "core/value/value.hpp"

// A set keeps its members in an array of slots, right after its header, in the order of their
// insertion. Removing a member leaves a hole, so that the others keep their positions, and the
// holes are closed up when they outnumber the members three to one.
//
// Most sets are small, and are searched by scanning. A larger one gains a hash index by member, or
// a bitmap if its members are small natural numbers, and indexes by key when it is used as a map.
// Each index catches up with new members only when it is needed, so set and map operations can
// alternate freely, and a map never hashes its images.
//
// A set of pairs whose image sets are updated is held differently: as a `Relation`, with no slots.
// That makes no difference to code that inserts, erases, searches or iterates. Code that works with
// positions asks for `with_slots()` first.
//
// Updates are static functions of the `Value` that holds the set, because they may have to copy or
// move it. No set holds the undefined value; that is for callers to see to.
namespace polysetl {

class Set : public Object {
 public:
  /// Goes through slots, and passes over their holes.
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

  // Making and updating a set.

  /// An empty set with room for `capacity` members.
  static Value make(std::size_t capacity = 0) { return Value::adopt(create(capacity)); }
  /// A copy without holes, indexes or attachment, and with room for `extra` more members.
  static Value copy_of(const Set& set, std::size_t extra);
  /// Both yield whether the set changed.
  static bool insert(Value& holder, Value member);
  static bool erase(Value& holder, const Value& member);
  /// Removes the earliest member of a set that is not empty, and yields it.
  static Value take_front(Value& holder);

  // Reading it.

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] Iterator begin() const {
    const Set& set = with_slots();
    return {set.members() + set.first_, set.members() + set.end_};
  }
  [[nodiscard]] Iterator end() const {
    const Set& set = with_slots();
    return {set.members() + set.end_, set.members() + set.end_};
  }
  /// The earliest member of a set that is not empty.
  [[nodiscard]] Value front() const {
    assert(!empty());
    return is_relation() ? relation().front() : members()[first_];
  }
  [[nodiscard, gnu::always_inline]] bool contains(const Value& member) const {
    return !surely_lacks(member) && look_up(member);
  }

  /// False only for a set with slots, none of whose members is an object.
  [[nodiscard]] bool may_hold_objects() const { return (filter_ & kObjectBit) != 0; }

  /// The sum of a share from each member, so that `insert` and `erase` can keep it up to date.
  [[nodiscard]] std::uint32_t hash() const {
    if (hash_ == kUnknownHash) {
      calculate_hash();
    }
    return scramble(hash_);
  }
  /// True only if both hashes are already known, and differ.
  [[nodiscard]] bool is_known_to_differ_from(const Set& other) const {
    return hash_ != other.hash_ && hash_ != kUnknownHash && other.hash_ != kUnknownHash;
  }

  // The two representations.

  [[nodiscard]] bool is_relation() const { return is_relation_; }
  [[nodiscard]] const Relation& relation() const {
    assert(is_relation());
    return *extras_->relation;
  }
  /// This set, or for a relation an equal set that has its pairs in slots.
  [[nodiscard, gnu::always_inline]] const Set& with_slots() const {
    return is_relation() ? relation().pairs().as<Set>() : *this;
  }

  // Working with slots. The updates here first give a relation slots.

  /// The members by position, with their holes.
  [[nodiscard]] Values slots() const {
    assert(!is_relation());
    return {members(), end_};
  }
  /// The position of the earliest member, or the end of the slots.
  [[nodiscard]] MemberPosition first() const {
    assert(!is_relation());
    return first_;
  }
  /// The position of a member, or `kNowhere`.
  [[nodiscard]] MemberPosition find(const Value& member) const;
  /// The same, for a caller that is about to remove the member.
  [[nodiscard]] MemberPosition find_for_update(const Value& member) const;
  /// The up-to-date bitmap of the members, or null if the set is small or cannot have one.
  [[nodiscard]] const MemberBitmap* bitmap() const {
    if (is_quick_to_scan_for_words() || may_hold_objects()) {
      return nullptr;
    }
    return has_bitmap() || extras().bitmap.catch_up(slots(), size_) ? &extras_->bitmap : nullptr;
  }

  /// Makes `holder` the only reference, with room for `extra` more members. Unless that is zero,
  /// the members may get new positions.
  static Set& own(Value& holder, std::size_t extra = 0);
  /// Requires room, and a value that is not a member.
  [[gnu::always_inline]] void append(Value member) {
    assert(end_ < capacity_ && !member.is_undefined());
    filter_ |= filter_bit(member);
    keys_ = Keys::Unchecked;
    std::construct_at(members() + end_++, std::move(member));
    ++size_;
  }
  /// Inserts what `member_of` yields for each of `items`, unless it is undefined. It is defined in
  /// set_words.hpp.
  template <class Items, class MemberOf = std::identity>
  static void insert_all(Value& holder, const Items& items, MemberOf member_of = {});
  /// Quicker than `insert`, for a value that is known not to be a member.
  [[gnu::always_inline]] static void add_new(Value& holder, Value member) {
    own(holder, 1).append(std::move(member));
  }
  /// The same for a whole pair whose key no member has.
  static void add_new_key(Value& holder, Value pair);
  /// Removes the member at a position, and yields it. The rest may get new positions.
  static Value remove(Value& holder, MemberPosition position);
  /// The last component of the tuple at `position`, to be updated in place. It must stay defined,
  /// and no other member may start with the components before it.
  static Value& image_slot(Value& holder, MemberPosition position);

  // What the operations of map.hpp need of a set that has slots.

  /// The up-to-date index by the first `arity` components, or null if the set is small.
  [[nodiscard, gnu::always_inline]] KeyIndex* key_index(std::size_t arity) const {
    if (KeyIndex* index = current_key_index(arity)) [[likely]] {
      return index;
    }
    return end_ - first_ <= kLongestScan ? nullptr : &update_key_index(arity);
  }
  /// An index that needs no catching up, or null.
  [[nodiscard, gnu::always_inline]] KeyIndex* current_key_index(std::size_t arity) const {
    if (extras_ == nullptr || extras_->by_key.empty()) {
      return nullptr;
    }
    KeyIndex& index = extras_->by_key.front();
    return index.arity() == arity && index.covers(end_) ? &index : nullptr;
  }
  [[nodiscard]] bool is_quick_to_scan_for_words() const {
    return end_ - first_ <= kLongestWordScan;
  }
  /// A function is a set of whole pairs with different keys. This never looks at the members.
  [[nodiscard]] bool is_known_function() const { return keys_ == Keys::Differ; }
  /// The same, but it compares the keys of a small set if that has not been done.
  [[nodiscard]] bool check_function() const {
    return is_known_function() || (keys_ == Keys::Unchecked && compare_keys());
  }
  /// For a set of pairs of any size. It may be false for a while after two last shared a key.
  [[nodiscard]] bool keys_differ() const;
  /// For a set that its maker knows to be a function.
  void mark_as_function() const { keys_ = Keys::Differ; }

  // See set_attachment.hpp. Attaching is no change to the value, so the set may be shared.

  [[nodiscard]] SetAttachment* attachment() const {
    return extras_ != nullptr ? extras_->attachment.get() : nullptr;
  }
  void attach(std::unique_ptr<SetAttachment> attachment) const {
    extras().attachment = std::move(attachment);
  }

  // For children.hpp and destroy.cpp.

  /// If so, freeing its block is all that it takes to destroy it.
  [[nodiscard]] bool holds_nothing() const { return !may_hold_objects() && extras_ == nullptr; }
  /// It may leave out values that are not objects.
  template <class Visit>
  void for_each_child(Visit visit);
  /// Frees the block and the indexes. The children must already have been let go.
  static void free(Object* object) noexcept;

 private:
  friend struct Layout;
  friend class Relation;
  friend class SetFiller;
  friend class IndexSearcher;

  static constexpr std::size_t kLongestScan = 8;
  /// Comparing plain words is cheap enough to be worth a longer scan.
  static constexpr std::size_t kLongestWordScan = 16;
  /// An index repays updates less than it does searches, since they must keep it up to date.
  static constexpr std::size_t kLongestUpdateScan = 32;
  static constexpr std::uint32_t kUnknownHash = 0;
  /// The bit of the filter that all objects share.
  static constexpr std::uint32_t kObjectBit = 1;

  /// What is known about the members as the pairs of a function.
  enum class Keys : std::uint8_t { Differ, Unchecked, FailedCheck };

  /// The parts that most sets never need, kept apart so that the header stays small.
  struct Extras : HeapAllocated {
    /// Holds the members before `covered`, except those listed in `changed`.
    PositionTable by_member;
    MemberPosition covered = 0;
    HeapVector<MemberPosition> changed;
    MemberBitmap bitmap;
    HeapVector<KeyIndex> by_key;
    std::unique_ptr<Relation> relation;
    std::unique_ptr<SetAttachment> attachment;
  };

  explicit Set(std::size_t capacity) : Object(Type::Set), capacity_(capacity) {}

  static Set* create(std::size_t capacity);
  static Set* relocate(Value& holder, std::size_t extra);
  static bool insert_after_search(Value& holder, Value&& member);
  static bool insert_into_hashed(Value& holder, Value&& member);
  static std::uint32_t share_of(std::uint32_t member_hash) { return scramble(member_hash); }

  [[nodiscard]] const Value* members() const { return reinterpret_cast<const Value*>(this + 1); }
  Value* members() { return reinterpret_cast<Value*>(this + 1); }

  [[gnu::always_inline]] static std::uint32_t filter_bit(const Value& member) {
    return member.is_object() ? kObjectBit : word_bit(member);
  }
  /// A word that falls on the objects' bit gets none, so the filter never rules it out.
  static std::uint32_t word_bit(const Value& word) {
    return std::uint32_t{1} << (std::rotr(word.bits(), 1) * kGoldenRatio >> 59) & ~kObjectBit;
  }
  [[nodiscard, gnu::always_inline]] bool surely_lacks(const Value& member) const {
    return member.is_plain_word() && (~filter_ & word_bit(member)) != 0;
  }
  [[nodiscard, gnu::always_inline]] bool is_scanned_for(const Value& member) const {
    return end_ - first_ <= (member.is_plain_word() ? kLongestWordScan : kLongestScan);
  }
  [[nodiscard, gnu::always_inline]] bool is_scanned_for_update(const Value& member) const {
    return member.is_plain_word() &&
           end_ - first_ <= (extras_ == nullptr ? kLongestUpdateScan : kLongestWordScan);
  }
  /// Does what `insert` does to an unshared set if that needs no call, and yields whether it did.
  bool insert_word(const Value& member);
  [[nodiscard]] MemberPosition scan_for_word(const Value& word) const;
  [[nodiscard]] MemberPosition scan(const Value& member) const;
  [[nodiscard]] MemberPosition probe_for_word(const Value& word) const;
  [[nodiscard]] MemberPosition search(const Value& member) const;
  [[nodiscard]] bool look_up(const Value& member) const;
  [[nodiscard]] bool look_up_slowly(const Value& member) const;
  void calculate_hash() const;
  /// Copies the slots from `first` on into memory that holds no values yet.
  void copy_slots(MemberPosition first, Value* to) const;
  [[nodiscard]] bool compare_keys() const;

  [[nodiscard]] Extras& extras() const { return extras_ != nullptr ? *extras_ : make_extras(); }
  [[nodiscard]] Extras& make_extras() const;
  void copy_extras_from(const Extras& original);
  [[nodiscard, gnu::always_inline]] bool has_member_index() const {
    return extras_ != nullptr && extras_->covered == end_ && extras_->changed.empty();
  }
  [[nodiscard, gnu::always_inline]] bool has_bitmap() const {
    return extras_ != nullptr && extras_->bitmap.covers(end_);
  }
  [[nodiscard]] PositionTable& member_index() const;
  void update_member_index() const;
  [[nodiscard]] KeyIndex& update_key_index(std::size_t arity) const;
  [[nodiscard]] KeyIndex& any_key_index(std::size_t arity) const;
  void index_new_key(const Value& pair);
  /// False for most maps, whose only index is by their keys.
  [[nodiscard, gnu::always_inline]] bool may_index_images() const {
    return extras_ != nullptr && (extras_->covered > 0 || extras_->by_key.size() != 1 ||
                                  !extras_->by_key.front().is_single_valued());
  }
  void unindex_image(MemberPosition position);
  bool unindex_member(MemberPosition position);
  void close_holes() noexcept;

  bool is_relation_ = false;
  mutable Keys keys_ = Keys::Differ;
  /// One more than the sum of the members' shares, or `kUnknownHash`.
  mutable std::uint32_t hash_ = kUnknownHash;
  std::uint32_t size_ = 0;
  MemberPosition first_ = 0;
  MemberPosition end_ = 0;
  std::uint32_t capacity_;
  /// A Bloom filter with the `filter_bit` of each member. It saves most scans that would fail.
  std::uint32_t filter_ = 0;
  mutable std::unique_ptr<Extras> extras_;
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

template <class Visit>
[[gnu::always_inline]] inline void Set::for_each_child(Visit visit) {
  if (may_hold_objects()) {
    for (Value& member : std::span(members() + first_, members() + end_)) {
      visit(member);
    }
  }
  if (extras_ == nullptr) {
    return;
  }
  for (KeyIndex& index : extras_->by_key) {
    index.for_each_child(visit);
  }
  if (is_relation()) {
    extras_->relation->for_each_child(visit);
  }
  if (extras_->attachment != nullptr) {
    for (Value& child : extras_->attachment->children()) {
      visit(child);
    }
  }
}

[[gnu::always_inline]] inline Set& Set::own(Value& holder, std::size_t extra) {
  auto* set = static_cast<Set*>(holder.object());
  // A relation has no room, so it needs a test of its own only when no room is asked for.
  const bool is_unfit = extra == 0 ? set->is_relation() : set->capacity_ - set->end_ < extra;
  if (set->references != 1 || is_unfit) [[unlikely]] {
    set = relocate(holder, extra);
  }
  set->hash_ = kUnknownHash;
  return *set;
}

[[gnu::always_inline]] inline void Set::add_new_key(Value& holder, Value pair) {
  assert(is_whole_pair(pair));
  Set& set = own(holder, 1);
  if (set.extras_ != nullptr) {
    set.index_new_key(pair);
  }
  set.filter_ |= kObjectBit;
  std::construct_at(set.members() + set.end_++, std::move(pair));
  ++set.size_;
}

[[gnu::always_inline]] inline Value& Set::image_slot(Value& holder, MemberPosition position) {
  Set& set = own(holder);
  if (set.may_index_images()) {
    set.unindex_image(position);
  }
  Tuple& tuple = Tuple::own(set.members()[position]);
  return tuple[tuple.size() - 1];
}

}  // namespace polysetl
