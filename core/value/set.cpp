#include "core/value/set.hpp"

#include <algorithm>
#include <cstring>

#include "core/value/set_words.hpp"
#include "core/value/stack_room.hpp"

namespace polysetl {
namespace {

/// Like `equal`, for values whose hashes agree. Most such objects are short tuples of words.
[[gnu::always_inline]] inline bool equal_after_hashing(const Value& one, const Value& other) {
  return other.is_tuple() && !one.is_same(other) ? is_tuple_of(one, other.as<Tuple>().items())
                                                 : equal(one, other);
}

}  // namespace

void Set::copy_slots(MemberPosition first, Value* to) const {
  if (may_hold_objects()) {
    std::uninitialized_copy(members() + first, members() + end_, to);
  } else {
    std::memcpy(static_cast<void*>(to), static_cast<const void*>(members() + first),
                (end_ - first) * sizeof(Value));
  }
}

Value Set::copy_of(const Set& set, std::size_t extra) {
  const Set& source = set.with_slots();
  Set* copy = create(source.size_ + extra);
  if (source.end_ - source.first_ == source.size_) {
    source.copy_slots(source.first_, copy->members());
  } else {
    std::uninitialized_copy(source.begin(), source.end(), copy->members());
  }
  copy->size_ = copy->end_ = source.size_;
  copy->filter_ = source.filter_;
  copy->keys_ = source.keys_;
  return Value::adopt(copy);
}

[[gnu::noinline]] void Set::calculate_hash() const {
  std::uint32_t sum = 1;
  with_stack_room([&] {
    if (is_relation()) {
      for (Relation::Reader reader(relation()); reader.advance();) {
        sum += share_of(hash_pair(reader.key(), reader.image()));
      }
      return;
    }
    for (const Value& member : slots().subspan(first_)) {
      sum += member.is_hole() ? 0 : share_of(polysetl::hash(member));
    }
  });
  hash_ = sum;
}

/// The slow half of `own`: copies a shared set, and moves one that needs more room.
[[gnu::noinline]] Set* Set::relocate(Value& holder, std::size_t extra) {
  auto* old = static_cast<Set*>(holder.object());
  if (old->is_relation()) {
    holder = old->relation().pairs();
    return &own(holder, extra);
  }
  const bool unshared = old->references == 1;
  // Closing the holes loses the indexes, so it must leave room for enough additions to pay for
  // them.
  if (unshared && old->size_ + extra <= old->capacity_ / 3) {
    old->close_holes();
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
    fresh->extras_ = std::move(old->extras_);
  } else {
    if (old->extras_ != nullptr) {
      fresh->copy_extras_from(*old->extras_);
    }
    old->copy_slots(0, fresh->members());
  }
  fresh->keys_ = old->keys_;
  fresh->size_ = old->size_;
  fresh->filter_ = old->filter_;
  fresh->first_ = old->first_;
  fresh->end_ = old->end_;
  if (unshared) {
    // The members have been moved, so the old block must not let go of them.
    old->first_ = old->end_;
  }
  holder = std::move(result);
  return fresh;
}

void Set::copy_extras_from(const Extras& original) {
  Extras& copy = extras();
  copy.by_member = original.by_member;
  copy.covered = original.covered;
  copy.changed = original.changed;
  copy.bitmap = original.bitmap;
  copy.by_key = original.by_key;
  if (original.attachment != nullptr) {
    copy.attachment = original.attachment->for_copy();
  }
}

void Set::close_holes() noexcept {
  if (SetAttachment* attached = attachment()) {
    attached->forget_positions();
    std::unique_ptr<SetAttachment> kept = std::move(extras_->attachment);
    *extras_ = Extras();
    extras_->attachment = std::move(kept);
  } else {
    extras_.reset();
  }
  Value* const kept_end = std::remove_if(members(), members() + end_,
                                         [](const Value& member) { return member.is_hole(); });
  first_ = 0;
  end_ = kept_end - members();
  assert(end_ == size_);
  filter_ = 0;
  for (const Value& member : slots()) {
    filter_ |= filter_bit(member);
  }
  keys_ = is_known_function() || empty() ? Keys::Differ : Keys::Unchecked;
}

bool Set::compare_keys() const {
  keys_ = Keys::FailedCheck;
  const Iterator last = end();
  for (Iterator pair = begin(); pair != last; ++pair) {
    if (!is_whole_pair(*pair)) {
      return false;
    }
    const Value& key = (*pair).as<Tuple>()[0];
    const auto has_same_key = [&](const Value& other) { return equal(other.as<Tuple>()[0], key); };
    if (std::any_of(begin(), pair, has_same_key)) {
      return false;
    }
  }
  keys_ = Keys::Differ;
  return true;
}

Set::Extras& Set::make_extras() const {
  extras_ = std::make_unique_for_overwrite<Extras>();
  return *extras_;
}

[[gnu::noinline]] void Set::update_member_index() const {
  Extras& all = extras();
  // A set that was made with room to spare is about to be filled.
  const bool is_being_filled = all.covered == 0 && size_ == end_ && size_ <= kLongestUpdateScan + 1;
  all.by_member.reserve((is_being_filled ? capacity_ : size_) - all.by_member.size());
  if (all.covered == 0 && end_ > 0) {
    all.by_member.expect(polysetl::hash(members()[end_ - 1]));
  }
  const auto add = [&](MemberPosition position) {
    if (!members()[position].is_hole()) {
      all.by_member.add(polysetl::hash(members()[position]), position);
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
  return extras_->by_member;
}

KeyIndex& Set::any_key_index(std::size_t arity) const {
  auto& by_key = extras().by_key;
  const auto found = std::ranges::find(by_key, arity, &KeyIndex::arity);
  return found != by_key.end() ? *found : by_key.emplace_back(arity);
}

KeyIndex& Set::update_key_index(std::size_t arity) const {
  KeyIndex& index = any_key_index(arity);
  index.catch_up(slots());
  return index;
}

bool Set::keys_differ() const {
  assert(!is_relation());
  if (is_known_function() || end_ - first_ <= kLongestScan) {
    return check_function();
  }
  return any_key_index(1).catch_up_while_keys_differ(slots());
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
  const auto matches = [&](MemberPosition position) {
    return equal_after_hashing(members()[position], member);
  };
  return member_index().probe(polysetl::hash(member), matches).position;
}

MemberPosition Set::find(const Value& member) const {
  assert(!is_relation());
  // The quickest cases are kept apart, where they call nothing.
  if (member.is_plain_word()) {
    if (is_scanned_for(member)) {
      return scan_for_word(member);
    }
    if (has_member_index()) {
      return probe_for_word(member);
    }
  }
  return search(member);
}

MemberPosition Set::find_for_update(const Value& member) const {
  return is_scanned_for_update(member) ? scan_for_word(member) : find(member);
}

bool Set::look_up(const Value& member) const {
  // The quickest cases are kept apart, where they call nothing. A relation has no slots to scan.
  if (member.is_plain_word()) {
    if (is_scanned_for(member)) {
      return scan_for_word(member) != kNowhere;
    }
    if (has_bitmap()) {
      return extras_->bitmap.contains(member);
    }
    if (has_member_index()) {
      return probe_for_word(member) != kNowhere;
    }
  }
  return look_up_slowly(member);
}

[[gnu::noinline]] bool Set::look_up_slowly(const Value& member) const {
  if (is_relation()) {
    return relation().contains(member);
  }
  const MemberBitmap* numbers = bitmap();
  return numbers != nullptr ? numbers->contains(member) : search(member) != kNowhere;
}

void Set::index_new_key(const Value& pair) {
  if (KeyIndex* index = current_key_index(1); index != nullptr && index->is_single_valued()) {
    index->add_new_key(pair);
  }
}

bool Set::insert(Value& holder, Value member) {
  // The quickest case is kept apart, where it calls nothing.
  auto* set = static_cast<Set*>(holder.object());
  if (set->hash_ != kUnknownHash) [[unlikely]] {
    return insert_into_hashed(holder, std::move(member));
  }
  if (const std::size_t old_size = set->size_; holder.is_unshared() && set->insert_word(member)) {
    return set->size_ != old_size;
  }
  return insert_after_search(holder, std::move(member));
}

[[gnu::noinline]] bool Set::insert_into_hashed(Value& holder, Value&& member) {
  const std::uint32_t new_hash = holder.as<Set>().hash_ + share_of(polysetl::hash(member));
  const bool is_new = insert_after_search(holder, std::move(member));
  if (is_new) {
    holder.as<Set>().hash_ = new_hash;
  }
  return is_new;
}

[[gnu::noinline]] bool Set::insert_after_search(Value& holder, Value&& member) {
  const auto& found = holder.as<Set>();
  if (found.is_relation() && is_whole_pair(member)) {
    return Relation::add(holder, member.as<Tuple>()[0], member.as<Tuple>()[1]);
  }
  const bool is_scanned = found.is_scanned_for_update(member);
  if (is_scanned || !holder.is_unshared() || found.end_ == found.capacity_ ||
      found.is_scanned_for(member) || found.bitmap() != nullptr) {
    const bool is_new = found.surely_lacks(member) ||
                        (is_scanned && found.scan_for_word(member) == kNowhere) ||
                        !found.contains(member);
    if (is_new) {
      own(holder, 1).append(std::move(member));
    }
    return is_new;
  }
  // The common case of a growing set needs only one probe.
  PositionTable& index = found.member_index();
  index.reserve(1);
  const std::uint32_t member_hash = polysetl::hash(member);
  PositionTable::Entry& entry = index.probe(member_hash, [&](MemberPosition position) {
    return equal_after_hashing(found.members()[position], member);
  });
  if (!entry.is_free()) {
    return false;
  }
  Set& set = own(holder, 1);
  index.fill(entry, member_hash, set.extras_->covered++);
  set.append(std::move(member));
  return true;
}

[[gnu::always_inline]] inline bool Set::unindex_member(MemberPosition position) {
  const Value& member = members()[position];
  // Indexing a tuple caches its hash, so one without a hash is not in the index.
  if (position >= extras_->covered || (member.is_tuple() && member.as<Tuple>().cached_hash == 0)) {
    return false;
  }
  PositionTable::Entry& entry = extras_->by_member.entry_of(polysetl::hash(member), position);
  if (entry.is_free()) {
    return false;
  }
  extras_->by_member.remove(entry);
  return true;
}

Value Set::remove(Value& holder, MemberPosition position) {
  assert(!holder.as<Set>().with_slots().slots()[position].is_hole());
  const std::uint32_t old_hash = holder.as<Set>().hash_;
  Set& set = own(holder, 0);
  if (old_hash != kUnknownHash) [[unlikely]] {
    set.hash_ = old_hash - share_of(polysetl::hash(set.members()[position]));
  }
  if (set.extras_ != nullptr) {
    set.unindex_member(position);
    set.extras_->bitmap.remove(set.members()[position], position);
    for (KeyIndex& index : set.extras_->by_key) {
      index.remove(set.slots(), position);
    }
  }
  Value member = Value::adopt_bits(set.members()[position].bits());
  std::construct_at(set.members() + position, Value::hole());
  --set.size_;
  while (set.first_ < set.end_ && set.members()[set.first_].is_hole()) {
    ++set.first_;
  }
  if (std::size_t{set.size_} * 4 < set.end_) {
    set.close_holes();
  }
  return member;
}

Value Set::take_front(Value& holder) {
  const auto& set = holder.as<Set>();
  if (!set.is_relation()) [[likely]] {
    return remove(holder, set.first_);
  }
  Value pair = set.front();
  erase(holder, pair);
  return pair;
}

bool Set::erase(Value& holder, const Value& member) {
  if (holder.as<Set>().is_relation()) [[unlikely]] {
    return is_whole_pair(member) &&
           Relation::remove(holder, member.as<Tuple>()[0], member.as<Tuple>()[1]);
  }
  const MemberPosition position = holder.as<Set>().find_for_update(member);
  if (position != kNowhere) {
    remove(holder, position);
  }
  return position != kNowhere;
}

void Set::unindex_image(MemberPosition position) {
  if (unindex_member(position)) {
    extras_->changed.push_back(position);
  }
  for (KeyIndex& index : extras_->by_key) {
    if (index.arity() + 1 == members()[position].as<Tuple>().size()) {
      index.forget_images(position);
    }
  }
}

}  // namespace polysetl
