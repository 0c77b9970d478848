#include "core/value/key_index.hpp"

#include <algorithm>

#include "core/value/set.hpp"

namespace polysetl {

void KeyIndex::extend_links(std::size_t count) {
  while (links_.size() < count) {
    const auto alone = static_cast<MemberPosition>(links_.size());
    links_.push_back({alone, alone});
  }
}

/// A cached image set that the program still holds is dropped, since updating it would copy it.
Value KeyIndex::take_images_for_update(MemberPosition first, const Tuple& member) {
  Value images = std::move(links_[first].images);
  const bool can_update = images.is_set() && images.is_unshared() && member.size() == arity_ + 1;
  return can_update ? std::move(images) : Value();
}

[[gnu::always_inline]] inline bool KeyIndex::add(Values members, Values key, bool may_link) {
  const std::uint32_t key_hash = hash_key(key);
  PositionTable::Entry& entry = entry_for(members.data(), key, key_hash);
  if (entry.is_free()) {
    heads_.fill(entry, key_hash, covered_);
    return true;
  }
  if (may_link) {
    link(members, covered_, entry.position);
  }
  return may_link;
}

void KeyIndex::link(Values members, MemberPosition position, MemberPosition first) {
  const auto& member = members[position].as<Tuple>();
  extend_links(members.size());
  if (Value images = take_images_for_update(first, member); images.is_set()) {
    Set::insert(images, member[arity_]);
    links_[first].images = std::move(images);
  }
  const MemberPosition last = links_[first].previous;
  links_[position] = {last, first};
  links_[last].next = position;
  links_[first].previous = position;
}

bool KeyIndex::cover(Values members, bool may_link) {
  heads_.reserve(members.size() - covered_);
  if (!links_.empty()) {
    extend_links(members.size());
  }
  for (; covered_ < members.size(); ++covered_) {
    const Value& member = members[covered_];
    // Spelling out the usual case lets the compiler drop the loops over the key.
    if (arity_ == 1 && is_whole_pair(member)) [[likely]] {
      if (!add(members, {member.as<Tuple>().begin(), 1}, may_link)) {
        return false;
      }
      continue;
    }
    if (has_key(member, arity_) &&
        !add(members, member.as<Tuple>().items().first(arity_), may_link)) {
      return false;
    }
    if (!member.is_hole() && !is_whole_pair(member)) {
      ++(is_pair(member) ? bare_keys_ : non_pairs_);
    }
  }
  return true;
}

void KeyIndex::catch_up(Values members) {
  cover(members, true);
}

bool KeyIndex::catch_up_while_keys_differ(Values members) {
  return is_single_valued() && cover(members, false);
}

HeapVector<MemberPosition> KeyIndex::earliest_members() {
  HeapVector<MemberPosition> positions = heads_.positions();
  std::ranges::sort(positions);
  return positions;
}

void KeyIndex::remove(Values members, MemberPosition position) {
  if (position >= covered_) {
    return;
  }
  if (!is_whole_pair(members[position])) {
    --(is_pair(members[position]) ? bare_keys_ : non_pairs_);
  }
  if (!has_key(members[position], arity_)) {
    return;
  }
  const auto& member = members[position].as<Tuple>();
  const Values key = member.items().first(arity_);
  if (links_.empty()) {
    return heads_.remove(heads_.entry_of(hash_key(key), position));
  }
  PositionTable::Entry& entry = entry_for(members.data(), key, hash_key(key));
  Value images = take_images_for_update(entry.position, member);
  const MemberPosition previous = links_[position].previous;
  const MemberPosition next = links_[position].next;
  if (next == position) {
    heads_.remove(entry);
    return;
  }
  links_[previous].next = next;
  links_[next].previous = previous;
  if (entry.position == position) {
    entry.position = next;
  }
  if (images.is_set()) {
    Set::erase(images, member[arity_]);
    links_[entry.position].images = std::move(images);
  }
}

}  // namespace polysetl
