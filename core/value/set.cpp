#include "core/value/set.hpp"

#include <algorithm>
#include <cstring>

#include "core/value/heap.hpp"
#include "core/value/outline.hpp"

namespace polysetl {

Value Set::copy_of(const Set& set, std::size_t extra) {
  const Set& source = set.flat();
  Set* copy = create(source.size_ + extra);
  Value* next = copy->members();
  for (const Value& member : source.places().subspan(source.first_)) {
    if (!member.is_hole()) {
      std::construct_at(next++, member);
    }
  }
  copy->size_ = copy->end_ = source.size_;
  copy->filter_ = source.filter_;
  return Value::adopt(copy);
}

Value Set::fold(Value outline, std::size_t size) {
  Value folded = make();
  auto* set = static_cast<Set*>(folded.object());
  set->note() = std::move(outline);
  set->size_ = size;
  set->filter_ = kNoFunction;
  return folded;
}

const Value& Set::unfolded() const {
  if (indexes_->unfolded.is_undefined()) {
    indexes_->unfolded = outlines::unfold(indexes_->note.as<Set>(), size_);
  }
  return indexes_->unfolded;
}

bool Set::has_folded(const Value& member) const {
  return outlines::has_pair(indexes_->note.as<Set>(), member);
}

[[gnu::noinline]] Set* Set::relocate(Value& holder, std::size_t extra) {
  auto* old = static_cast<Set*>(holder.object());
  if (old->is_folded()) {
    holder = old->unfolded();
    return &own(holder, extra);
  }
  const bool unshared = old->references == 1;
  // Squeezing loses the indexes, so it must leave room for enough additions to pay for them.
  if (unshared && old->size_ + extra <= old->capacity_ / 3) {
    old->squeeze();
    return old;
  }
  const std::size_t needed = old->end_ + extra;
  // An unshared or empty set that is growing will probably grow again; a copy may well not.
  constexpr std::size_t kFirstCapacity = 5;
  const std::size_t slack = unshared && needed < kMaxLength / 2 ? old->end_ / 2 + 3 : 0;
  Value result = make(std::max(needed + slack, old->empty() ? kFirstCapacity : 0));
  auto* fresh = static_cast<Set*>(result.object());
  if (unshared) {
    std::memcpy(static_cast<void*>(fresh->members()), static_cast<const void*>(old->members()),
                old->end_ * sizeof(Value));
    fresh->indexes_ = std::move(old->indexes_);
  } else {
    if (old->indexes_ != nullptr) {
      fresh->indexes_ = std::make_unique<Indexes>(*old->indexes_);
      fresh->forget_note();
    }
    std::uninitialized_copy_n(old->members(), old->end_, fresh->members());
  }
  fresh->size_ = old->size_;
  fresh->filter_ = old->filter_;
  fresh->first_ = old->first_;
  fresh->end_ = old->end_;
  if (unshared) {
    old->first_ = old->end_;
  }
  holder = std::move(result);
  return fresh;
}

void Set::squeeze() {
  indexes_.reset();
  Value* const kept_end = std::remove_if(members(), members() + end_,
                                         [](const Value& member) { return member.is_hole(); });
  first_ = 0;
  end_ = kept_end - members();
  const bool is_function = is_known_function();
  filter_ = 0;
  for (const Value& member : places()) {
    filter_ |= is_function ? word_bit(member.as<Tuple>()[0]) | kObjectBits
                           : filter_bits(member) | kPerhapsNoFunction;
  }
}

std::span<Value> Set::places_to_permute(const Value& holder) {
  auto* set = static_cast<Set*>(holder.object());
  // Holes at the front are in nobody's way.
  if (set->size_ != set->end_ - set->first_) {
    set->squeeze();
  }
  set->indexes_.reset();
  return set->stored();
}

void Set::reverse(const Value& holder, std::size_t count) {
  auto* set = static_cast<Set*>(holder.object());
  if (set->size_ != set->end_ || set->indexes_ == nullptr || set->indexes_->covered < count / 2) {
    std::ranges::reverse(places_to_permute(holder).first(count));
    return;
  }
  set->member_index().renumber(
      [&](MemberPosition old) { return old < count ? count - 1 - old : old; });
  set->indexes_->by_key.clear();
  set->forget_note();
  std::reverse(set->members(), set->members() + count);
}

bool Set::compare_keys() const {
  std::uint32_t keys = kObjectBits;
  const Iterator last = end();
  for (Iterator pair = begin(); pair != last; ++pair) {
    if (!is_whole_pair(*pair)) {
      return false;
    }
    const Value& key = (*pair).as<Tuple>()[0];
    const auto has_same_key = [&](const Value& other) { return equal(other.as<Tuple>()[0], key); };
    const bool is_surely_new = key.is_plain_word() && (~keys & word_bit(key)) != 0;
    if (!is_surely_new && std::any_of(begin(), pair, has_same_key)) {
      filter_ = kNoFunction;
      return false;
    }
    keys |= word_bit(key);
  }
  filter_ = keys;
  return true;
}

Set::Indexes& Set::make_indexes() const {
  indexes_ = std::make_unique_for_overwrite<Indexes>();
  return *indexes_;
}

[[gnu::noinline]] void Set::update_member_index() const {
  Indexes& all = indexes();
  // A set that was made with room to spare is about to be filled.
  const bool is_being_filled = all.covered == 0 && size_ == end_ && size_ <= kLongestWordScan + 1;
  all.by_member.reserve((is_being_filled ? capacity_ : size_) - all.by_member.size());
  if (all.covered == 0 && end_ > 0) {
    all.by_member.expect(hash(members()[end_ - 1]));
  }
  const auto add = [&](MemberPosition position) {
    if (!members()[position].is_hole()) {
      all.by_member.add(hash(members()[position]), position);
    }
  };
  for (; !all.changed.empty(); all.changed.pop_back()) {
    add(all.changed.back());
  }
  for (; all.covered < end_; ++all.covered) {
    add(all.covered);
  }
}

[[gnu::always_inline]] inline PositionTable& Set::member_index() const {
  if (!has_member_index()) [[unlikely]] {
    update_member_index();
  }
  return indexes_->by_member;
}

KeyIndex& Set::any_key_index(std::size_t arity) const {
  auto& by_key = indexes().by_key;
  const auto found = std::ranges::find(by_key, arity, &KeyIndex::arity);
  return found != by_key.end() ? *found : by_key.emplace_back(arity);
}

KeyIndex& Set::update_key_index(std::size_t arity) const {
  KeyIndex& index = any_key_index(arity);
  index.catch_up(places());
  return index;
}

bool Set::keys_differ() const {
  if (is_known_function() || end_ - first_ <= kLongestScan) {
    return check_function();
  }
  return any_key_index(1).catch_up_while_keys_differ(places());
}

[[gnu::always_inline]] inline MemberPosition Set::scan(const Value& member) const {
  if (member.is_plain_word()) {
    return scan_for_word(member);
  }
  for (MemberPosition position = first_; position < end_; ++position) {
    if (tuples::quick_equal(members()[position], member)) {
      return position;
    }
  }
  return kNowhere;
}

[[gnu::noinline]] MemberPosition Set::search(const Value& member) const {
  if (is_folded()) {
    return flat().find(member);
  }
  if (is_scanned_for(member)) {
    return scan(member);
  }
  // A map needs no second index to tell whether it has a pair.
  if (KeyIndex* index = current_key_index(1); index != nullptr && is_known_function()) {
    if (!is_whole_pair(member)) {
      return kNowhere;
    }
    const Values pair = member.as<Tuple>().items();
    const MemberPosition position = index->first(members(), pair.first(1));
    const bool has_image =
        position != kNowhere && equal(members()[position].as<Tuple>()[1], pair[1]);
    return has_image ? position : kNowhere;
  }
  const auto matches = [&](MemberPosition position) { return equal(members()[position], member); };
  return member_index().probe(hash(member), matches).position;
}

MemberPosition Set::find(const Value& member) const {
  // The quickest cases are kept apart, where they call nothing.
  if (member.is_plain_word()) {
    if (is_scanned_for(member)) {
      return scan_for_word(member);
    }
    if (has_member_index()) {
      const auto is_at = [&](MemberPosition position) {
        return members()[position].is_same(member);
      };
      return indexes_->by_member.probe(hash(member), is_at).position;
    }
  }
  return search(member);
}

void Set::index_new_key(const Value& pair) {
  if (KeyIndex* index = current_key_index(1); index != nullptr && index->is_single_valued()) {
    index->add_new_key(pair);
  }
}

bool Set::insert(Value& holder, Value member) {
  // The quickest case is kept apart, where it calls nothing.
  auto* set = static_cast<Set*>(holder.object());
  if (set->cached_hash != 0) [[unlikely]] {
    return insert_into_hashed(holder, std::move(member));
  }
  if (const std::size_t old_size = set->size_; holder.is_unshared() && set->insert_word(member)) {
    set->order_marks = 0;
    return set->size_ != old_size;
  }
  return insert_after_search(holder, std::move(member));
}

[[gnu::noinline]] bool Set::insert_into_hashed(Value& holder, Value&& member) {
  const std::uint32_t new_hash = holder.as<Set>().cached_hash + hash_share(member);
  const bool is_new = insert_after_search(holder, std::move(member));
  if (is_new) {
    holder.as<Set>().cached_hash = new_hash;
  }
  return is_new;
}

[[gnu::noinline]] bool Set::insert_after_search(Value& holder, Value&& member) {
  const auto& found = holder.as<Set>();
  if (!holder.is_unshared() || found.end_ == found.capacity_ || found.is_scanned_for(member)) {
    const bool is_new = !found.contains(member);
    if (is_new) {
      own(holder, 1).append(std::move(member));
    }
    return is_new;
  }
  // The common case of a growing set needs only one probe.
  PositionTable& index = found.member_index();
  index.reserve(1);
  const std::uint32_t member_hash = hash(member);
  PositionTable::Slot& slot = index.probe(member_hash, [&](MemberPosition position) {
    return equal(found.members()[position], member);
  });
  if (!slot.is_free()) {
    return false;
  }
  Set& set = own(holder, 1);
  index.fill(slot, member_hash, set.indexes_->covered++);
  set.append(std::move(member));
  return true;
}

[[gnu::always_inline]] inline bool Set::unindex_member(MemberPosition position) {
  const Value& member = members()[position];
  // Indexing a tuple caches its hash, so one without a hash is not in the index.
  if (position >= indexes_->covered || (member.is_tuple() && member.as<Tuple>().cached_hash == 0)) {
    return false;
  }
  PositionTable::Slot& slot = indexes_->by_member.slot_of(hash(member), position);
  if (slot.is_free()) {
    return false;
  }
  indexes_->by_member.remove(slot);
  return true;
}

Value Set::remove(Value& holder, MemberPosition position) {
  const std::uint32_t old_hash = holder.as<Set>().cached_hash;
  Set& set = own(holder, 0);
  if (old_hash != 0) [[unlikely]] {
    set.cached_hash = old_hash - hash_share(set.members()[position]);
  }
  if (set.indexes_ != nullptr) {
    set.unindex_member(position);
    for (KeyIndex& index : set.indexes_->by_key) {
      index.remove(set.places(), position);
    }
  }
  Value member = Value::adopt_bits(set.members()[position].bits());
  std::construct_at(set.members() + position, Value::hole());
  --set.size_;
  while (set.first_ < set.end_ && set.members()[set.first_].is_hole()) {
    ++set.first_;
  }
  if (std::size_t{set.size_} * 4 < set.end_) {
    set.squeeze();
  }
  return member;
}

bool Set::erase(Value& holder, const Value& member) {
  const MemberPosition position = holder.as<Set>().find(member);
  if (position != kNowhere) {
    remove(holder, position);
  }
  return position != kNowhere;
}

void Set::unindex_image(MemberPosition position) {
  if (unindex_member(position)) {
    indexes_->changed.push_back(position);
  }
  for (KeyIndex& index : indexes_->by_key) {
    if (index.arity() + 1 == members()[position].as<Tuple>().size()) {
      index.forget_images(position);
    }
  }
}

}  // namespace polysetl
