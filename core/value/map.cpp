#include "core/value/map.hpp"

#include <algorithm>

#include "core/value/set_algebra.hpp"
#include "core/value/set_filler.hpp"

namespace polysetl::maps {
namespace {

[[gnu::always_inline]] inline bool matches_key(const Value& member, Values key) {
  return has_key(member, key.size()) && starts_with(member, key);
}

bool has_single_image(const Value& member, std::size_t arity) {
  return member.as<Tuple>().size() == arity + 1;
}

/// Yields whether `member` has exactly one component after the key.
bool add_image_of(Value& images, const Value& member, std::size_t arity) {
  if (Value image = image_in(member, arity); !image.is_undefined()) {
    Set::insert(images, std::move(image));
  }
  return has_single_image(member, arity);
}

[[gnu::always_inline]] inline Match scan_members(const Set& map, Values key) {
  Match match;
  const Values members = map.places();
  for (MemberPosition position = map.first(); position < members.size(); ++position) {
    const Value& member = members[position];
    if (member.is_hole()) {
      continue;
    }
    match.all_pairs = match.all_pairs && is_pair(member);
    if (matches_key(member, key)) {
      match.is_ambiguous = match.first != kNowhere;
      match.first = std::min(match.first, position);
    }
  }
  return match;
}

/// Of the key whose earliest member is at `first`.
Value indexed_images(const Set& map, KeyIndex& index, MemberPosition first) {
  if (first == kNowhere) {
    return Set::make();
  }
  Value* cached = index.cached_images(first);
  if (cached != nullptr && cached->is_set()) {
    return *cached;
  }
  Value result = Set::make(index.next(first) == first ? 1 : 2);
  bool can_cache = cached != nullptr;
  MemberPosition position = first;
  do {
    can_cache = add_image_of(result, map.places()[position], index.arity()) && can_cache;
    position = index.next(position);
  } while (position != first);
  if (can_cache) {
    *cached = result;
  }
  return result;
}

}  // namespace

Match scan(const Set& map, Values key) {
  if (key.size() == 1 && map.check_function()) {
    return scan_function(map, [&](const Value& other) { return equal(other, key[0]); });
  }
  // Spelling out the usual size lets the compiler drop the loop over the key.
  return key.size() == 1 ? scan_members(map, {key.data(), 1}) : scan_members(map, key);
}

bool all_whole_pairs(const Set& set) {
  if (set.is_known_function() || set.is_folded()) {
    return true;
  }
  const KeyIndex* index = set.has_key_index() && all_pairs(set) ? set.key_index(1) : nullptr;
  return index != nullptr ? !index->has_bare_keys() : std::ranges::all_of(set, is_whole_pair);
}

bool all_pairs(const Set& set) {
  if (set.is_known_function() || set.is_folded()) {
    return true;
  }
  if (!set.empty() && !is_pair(*set.begin())) {
    return false;
  }
  const KeyIndex* index = set.key_index(1);
  return index != nullptr ? index->all_pairs() : std::ranges::all_of(set, is_pair);
}

Value make_entry(Values key, Value image) {
  if (key.size() == 1 && !image.is_undefined()) {
    return tuples::pair(key[0], std::move(image));
  }
  Value entry = Tuple::reserve(key.size() + 1);
  Tuple& tuple = Tuple::own(entry);
  tuple.push(key);
  tuple.push(std::move(image));
  return entry;
}

[[gnu::noinline]] Value image_if_map(const Set& map, const Value& key) {
  const Match match = find(map, {&key, 1});
  return match.all_pairs ? image(map, {&key, 1}, match) : Value::hole();
}

Value take_image(Value& map, Values key, Match match) {
  if (match.is_unique()) {
    const Value& member = map.as<Set>().places()[match.first];
    if (has_single_image(member, key.size()) && member.as<Tuple>()[key.size()].is_object()) {
      return std::exchange(Set::image_slot(map, match.first), Value::boolean(false));
    }
  }
  return image(map.as<Set>(), key, match);
}

void detail::assign_any(Value& map, Values key, Match match, Value image) {
  if (match.is_unique() && !image.is_undefined() &&
      has_single_image(map.as<Set>().places()[match.first], key.size())) {
    Set::image_slot(map, match.first) = std::move(image);
    return;
  }
  if (match.is_unique()) {
    Set::remove(map, match.first);
  } else if (match.is_ambiguous) {
    remove_key(map, key);
  }
  if (!image.is_undefined()) {
    Set::add_new(map, make_entry(key, std::move(image)));
  }
}

Value images(const Set& map, Values key) {
  if (KeyIndex* index = map.key_index(key.size())) {
    return indexed_images(map, *index, index->first(map.places().data(), key));
  }
  Value result = Set::make(2);
  for (const Value& member : map) {
    if (matches_key(member, key)) {
      add_image_of(result, member, key.size());
    }
  }
  return result;
}

Value images_if_map(const Set& map, const Value& key) {
  KeyIndex* index = map.key_index(1);
  if (index == nullptr) {
    return std::ranges::all_of(map, is_pair) ? images(map, {&key, 1}) : Value::hole();
  }
  return index->all_pairs()
             ? indexed_images(map, *index, index->first(map.places().data(), {&key, 1}))
             : Value::hole();
}

void remove_key(Value& map, Values key) {
  for (MemberPosition position = 0; (position = find(map.as<Set>(), key).first) != kNowhere;) {
    Set::remove(map, position);
  }
}

void assign_images(Value& map, Values key, const Set& images) {
  remove_key(map, key);
  for (const Value& image : images) {
    Set::add_new(map, make_entry(key, image));
  }
}

Value keys_of_function(const Set& map) {
  Value result = Set::make(map.size());
  for (SetFiller keys(result); const Value& pair : map) {
    keys.add(pair.as<Tuple>()[0]);
  }
  return result;
}

Value domain(const Set& map) {
  if (map.keys_differ()) {
    return keys_of_function(map);
  }
  Value result = Set::make();
  Set::insert_all(result, map,
                  [](const Value& pair) -> const Value& { return pair.as<Tuple>()[0]; });
  return result;
}

Value range(const Set& map) {
  // Room for the images of a small map saves growing by steps.
  constexpr std::size_t kMostRoom = 64;
  const std::size_t room = std::min(map.size(), kMostRoom);
  Value result = Set::make(room);
  const Value missing;
  Set::insert_all(result, map, [&](const Value& pair) -> const Value& {
    return has_single_image(pair, 1) ? pair.as<Tuple>()[1] : missing;
  });
  return sets::trimmed(std::move(result), room);
}

Value image_sets(const Set& map) {
  const Value keys = domain(map);
  Value result = Tuple::reserve(keys.as<Set>().size());
  for (const Value& key : keys.as<Set>()) {
    tuples::push(result, make_entry({&key, 1}, images(map, {&key, 1})));
  }
  return result;
}

}  // namespace polysetl::maps
