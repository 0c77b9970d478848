#include "core/value/map.hpp"

#include <algorithm>

#include "core/value/set_algebra.hpp"
#include "core/value/set_filler.hpp"
#include "core/value/set_words.hpp"

namespace polysetl::maps {
namespace {

/// A relation costs more to set up than so few pairs cost to update one by one.
constexpr std::size_t kFewPairs = 8;

/// What a search of the slots for one key found.
struct Search {
  /// The earliest member with the key.
  MemberPosition first = kNowhere;
  bool is_ambiguous = false;

  [[nodiscard]] bool is_unique() const { return first != kNowhere && !is_ambiguous; }
};

[[gnu::always_inline]] inline bool matches_key(const Value& member, Values key) {
  return has_key(member, key.size()) && starts_with(member, key);
}

/// For a known function, where the first pair that fits is the only one.
template <class IsKey>
[[gnu::always_inline]] inline Search scan_function(const Set& map, IsKey is_key) {
  const Values slots = map.slots();
  for (MemberPosition position = map.first(); position < slots.size(); ++position) {
    if (!slots[position].is_hole() && is_key(key_of(slots[position]))) {
      return {position};
    }
  }
  return {};
}

/// Whether `find_word` can do the search. It is the commonest kind, and needs no call.
[[gnu::always_inline]] inline bool is_quick_search(const Set& map, Values key) {
  return key.size() == 1 && key[0].is_plain_word() && map.is_known_function() &&
         (map.current_key_index(1) != nullptr || map.is_quick_to_scan_for_words());
}

/// The position of the one pair with this key, or `kNowhere`.
[[gnu::always_inline]] inline MemberPosition find_word(const Set& map, const Value& key) {
  const auto is_key = [&](const Value& other) { return other.is_same(key); };
  KeyIndex* index = map.current_key_index(1);
  return index != nullptr ? index->first(map.slots().data(), hash_word(key), is_key)
                          : scan_function(map, is_key).first;
}

[[gnu::noinline]] Search scan_for_key(const Set& map, Values key) {
  if (key.size() == 1 && map.check_function()) {
    return scan_function(map, [&](const Value& other) { return equal(other, key[0]); });
  }
  Search found;
  const Values slots = map.slots();
  for (MemberPosition position = map.first(); position < slots.size(); ++position) {
    if (matches_key(slots[position], key)) {
      found.is_ambiguous = found.first != kNowhere;
      found.first = std::min(found.first, position);
    }
  }
  return found;
}

/// A relation is searched only for a key of several components, which none of its pairs can have.
[[gnu::always_inline]] inline Search search(const Set& map, Values key) {
  KeyIndex* index = map.current_key_index(key.size());
  if (index == nullptr) {
    if (is_quick_search(map, key)) {
      return {find_word(map, key[0])};
    }
    if (map.is_relation()) {
      return {};
    }
    index = map.key_index(key.size());
    if (index == nullptr) {
      return scan_for_key(map, key);
    }
  }
  const MemberPosition first = index->first(map.slots().data(), key);
  return {first, first != kNowhere && index->next(first) != first};
}

/// Spelling out the usual size of a key lets the compiler drop the loops over it.
[[gnu::always_inline]] inline Search find_key(const Set& map, Values key) {
  return key.size() == 1 ? search(map, {key.data(), 1}) : search(map, key);
}

bool is_held_by_key(const Set& map, Values key) {
  return map.is_relation() && key.size() == 1;
}

/// Turns a map into a relation if it can be one, and will be large enough to gain by that. Yields
/// whether it is one now. It is called when `key` is about to have several images.
bool hold_by_key(Value& map, Values key, std::size_t added) {
  const auto& pairs = map.as<Set>();
  if (key.size() == 1 && !pairs.is_relation() && pairs.size() + added > kFewPairs &&
      all_whole_pairs(pairs)) {
    Relation::convert(map);
  }
  return is_held_by_key(map.as<Set>(), key);
}

/// Null unless the key has exactly one image.
const Value* only_image(const Relation& relation, const Value& key) {
  const Value* images = relation.images(key);
  return images != nullptr && images->as<Set>().size() == 1 ? &*images->as<Set>().begin() : nullptr;
}

bool has_single_image(const Value& member, std::size_t arity) {
  return member.as<Tuple>().size() == arity + 1;
}

/// What is left of the tuple `member` after a key of `arity` components.
[[gnu::always_inline]] inline Value image_in(const Value& member, std::size_t arity) {
  const Values rest = member.as<Tuple>().items().subspan(arity);
  if (rest.size() == 1) [[likely]] {
    return rest[0];
  }
  return rest.empty() ? Value() : Tuple::copy_of(rest);
}

/// Yields whether `member` has exactly one component after the key.
bool add_image_of(Value& images, const Value& member, std::size_t arity) {
  if (Value image = image_in(member, arity); !image.is_undefined()) {
    Set::insert(images, std::move(image));
  }
  return has_single_image(member, arity);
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
    can_cache = add_image_of(result, map.slots()[position], index.arity()) && can_cache;
    position = index.next(position);
  } while (position != first);
  if (can_cache) {
    *cached = result;
  }
  return result;
}

void assign_in_relation(Value& map, const Value& key, Value image) {
  if (image.is_undefined()) {
    Relation::remove_key(map, key);
  } else if (only_image(map.as<Set>().relation(), key) != nullptr) {
    Relation::exchange_image(map, key, std::move(image));
  } else {
    Relation::assign(map, key, sets::of_distinct({&image, 1}));
  }
}

/// The index in which `find_tuple` can search for the tuple of `components`, or null.
[[gnu::always_inline]] inline KeyIndex* index_for_tuple(const Set& map, Values components) {
  const bool can_search =
      map.is_known_function() && !components.empty() && !components.back().is_undefined();
  return can_search ? map.key_index(1) : nullptr;
}

[[gnu::always_inline]] inline MemberPosition find_tuple(const Set& map, KeyIndex& index,
                                                        Values components, std::uint32_t key_hash) {
  return index.first(map.slots().data(), key_hash,
                     [&](const Value& key) { return is_tuple_of(key, components); });
}

/// The image in the pair of a function that a search found.
[[gnu::always_inline]] inline Value image_at(const Set& function, MemberPosition position) {
  return position != kNowhere ? function.slots()[position].as<Tuple>()[1] : Value();
}

[[gnu::noinline]] Value any_image(const Set& map, Values key) {
  if (is_held_by_key(map, key)) [[unlikely]] {
    const Value* only = only_image(map.relation(), key[0]);
    return only != nullptr ? *only : Value();
  }
  const Search found = find_key(map, key);
  return found.is_unique() ? image_in(map.slots()[found.first], key.size()) : Value();
}

[[gnu::noinline]] void assign_any(Value& map, Values key, Value&& image) {
  if (is_held_by_key(map.as<Set>(), key)) [[unlikely]] {
    return assign_in_relation(map, key[0], std::move(image));
  }
  if (image.is_undefined()) {
    return remove_key(map, key);
  }
  const Search found = find_key(map.as<Set>(), key);
  if (found.first == kNowhere && key.size() == 1) {
    return Set::add_new_key(map, tuples::pair(key[0], std::move(image)));
  }
  if (found.is_unique() && has_single_image(map.as<Set>().slots()[found.first], key.size())) {
    Set::image_slot(map, found.first) = std::move(image);
    return;
  }
  if (found.first != kNowhere) {
    remove_key(map, key);
  }
  Set::add_new(map, make_entry(key, std::move(image)));
}

}  // namespace

bool detail::check_pairs(const Set& set) {
  const KeyIndex* index = set.current_key_index(1);
  if (index == nullptr) {
    // One look spares a set of numbers or strings an index that it would never use.
    if (!set.empty() && !is_pair(*set.begin())) {
      return false;
    }
    index = set.key_index(1);
  }
  if (index == nullptr) {
    return set.check_function() || std::ranges::all_of(set, is_pair);
  }
  if (index->all_pairs() && !index->has_bare_keys() && index->is_single_valued()) {
    set.mark_as_function();
  }
  return index->all_pairs();
}

bool all_whole_pairs(const Set& set) {
  if (!all_pairs(set)) {
    return false;
  }
  if (set.is_known_function() || set.is_relation()) {
    return true;
  }
  const KeyIndex* index = set.key_index(1);
  return index != nullptr ? !index->has_bare_keys() : std::ranges::all_of(set, is_whole_pair);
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

bool contains_key(const Set& map, Values key) {
  return is_held_by_key(map, key) ? map.relation().images(key[0]) != nullptr
                                  : find_key(map, key).first != kNowhere;
}

void remove_key(Value& map, Values key) {
  if (is_held_by_key(map.as<Set>(), key)) {
    return Relation::remove_key(map, key[0]);
  }
  for (Search found = find_key(map.as<Set>(), key); found.first != kNowhere;) {
    Set::remove(map, found.first);
    found = found.is_ambiguous ? find_key(map.as<Set>(), key) : Search();
  }
}

Value image(const Set& map, Values key) {
  return is_quick_search(map, key) ? image_at(map, find_word(map, key[0])) : any_image(map, key);
}

Value image_of_tuple(const Set& map, Values components) {
  if (KeyIndex* index = index_for_tuple(map, components)) {
    return image_at(map, find_tuple(map, *index, components, hash_tuple(components)));
  }
  const Value key = tuples::make(components);
  return image(map, {&key, 1});
}

Value take_image(Value& map, Values key) {
  // Any defined value will do in the image's place, and this one costs nothing.
  const Value placeholder = Value::boolean(false);
  if (is_held_by_key(map.as<Set>(), key)) [[unlikely]] {
    const Value* only = only_image(map.as<Set>().relation(), key[0]);
    if (only == nullptr) {
      return {};
    }
    return only->is_object() ? Relation::exchange_image(map, key[0], placeholder) : *only;
  }
  const Search found = find_key(map.as<Set>(), key);
  if (!found.is_unique()) {
    return {};
  }
  const Value& member = map.as<Set>().slots()[found.first];
  if (has_single_image(member, key.size()) && member.as<Tuple>()[key.size()].is_object()) {
    return std::exchange(Set::image_slot(map, found.first), placeholder);
  }
  return image_in(member, key.size());
}

void assign(Value& map, Values key, Value image) {
  if (image.is_undefined() || !is_quick_search(map.as<Set>(), key)) {
    return assign_any(map, key, std::move(image));
  }
  if (const MemberPosition position = find_word(map.as<Set>(), key[0]); position != kNowhere) {
    Set::image_slot(map, position) = std::move(image);
  } else {
    Set::add_new_key(map, tuples::pair(key[0], std::move(image)));
  }
}

void assign_to_tuple(Value& map, Values components, Value image) {
  KeyIndex* index = index_for_tuple(map.as<Set>(), components);
  if (index == nullptr || image.is_undefined()) {
    const Value key = tuples::make(components);
    return assign(map, {&key, 1}, std::move(image));
  }
  const std::uint32_t key_hash = hash_tuple(components);
  const MemberPosition position = find_tuple(map.as<Set>(), *index, components, key_hash);
  if (position != kNowhere) {
    Set::image_slot(map, position) = std::move(image);
    return;
  }
  Value key = Tuple::copy_of(components);
  key.as<Tuple>().cached_hash = key_hash;
  Set::add_new_key(map, tuples::pair(std::move(key), std::move(image)));
}

Value images(const Set& map, Values key) {
  if (map.is_relation()) {
    const Value* found = key.size() == 1 ? map.relation().images(key[0]) : nullptr;
    return found != nullptr ? *found : Set::make();
  }
  if (KeyIndex* index = map.key_index(key.size())) {
    return indexed_images(map, *index, index->first(map.slots().data(), key));
  }
  Value result = Set::make(2);
  for (const Value& member : map) {
    if (matches_key(member, key)) {
      add_image_of(result, member, key.size());
    }
  }
  return result;
}

Value first_image(const Set& map, Values key) {
  if (is_held_by_key(map, key)) {
    const Value* found = map.relation().images(key[0]);
    return found != nullptr ? found->as<Set>().front() : Value();
  }
  const MemberPosition first = find_key(map, key).first;
  return first != kNowhere ? image_in(map.slots()[first], key.size()) : Value();
}

void assign_images(Value& map, Values key, const Value& images) {
  const auto& members = images.as<Set>();
  if (is_held_by_key(map.as<Set>(), key) ||
      (members.size() > 1 && hold_by_key(map, key, members.size()))) {
    return Relation::assign(map, key[0], images);
  }
  remove_key(map, key);
  for (const Value& image : members) {
    Set::add_new(map, make_entry(key, image));
  }
}

void add_images(Value& map, Values key, const Value& images) {
  const auto& members = images.as<Set>();
  if (members.size() > 1 && hold_by_key(map, key, members.size())) {
    return Relation::add_all(map, key[0], images);
  }
  for (const Value& image : members) {
    add_image(map, key, image);
  }
}

bool add_image(Value& map, Values key, const Value& image) {
  if (is_held_by_key(map.as<Set>(), key)) {
    return Relation::add(map, key[0], image);
  }
  if (key.size() == 1 && !contains_key(map.as<Set>(), key)) {
    Set::add_new_key(map, tuples::pair(key[0], image));
    return true;
  }
  return hold_by_key(map, key, 1) ? Relation::add(map, key[0], image)
                                  : Set::insert(map, make_entry(key, image));
}

bool remove_image(Value& map, Values key, const Value& image) {
  return is_held_by_key(map.as<Set>(), key) ? Relation::remove(map, key[0], image)
                                            : Set::erase(map, make_entry(key, image));
}

Value domain(const Set& map) {
  if (map.is_relation()) {
    return map.relation().domain();
  }
  if (map.keys_differ()) {
    Value keys = Set::make(map.size());
    for (SetFiller filler(keys); const Value& pair : map) {
      filler.add(key_of(pair));
    }
    return keys;
  }
  KeyIndex* index = map.key_index(1);
  if (index == nullptr) {
    Value keys = Set::make();
    Set::insert_all(keys, map, key_of);
    return keys;
  }
  const HeapVector<MemberPosition> firsts = index->earliest_members();
  Value keys = Set::make(firsts.size());
  for (SetFiller filler(keys); const MemberPosition position : firsts) {
    filler.add(key_of(map.slots()[position]));
  }
  return keys;
}

Value range(const Set& map) {
  // Room for the images of a small map saves growing by steps.
  constexpr std::size_t kMostRoom = 64;
  const std::size_t room = std::min(map.size(), kMostRoom);
  Value result = Set::make(room);
  if (map.is_relation()) {
    for (Relation::Reader reader(map.relation()); reader.advance();) {
      Set::insert(result, reader.image());
    }
  } else {
    const Value missing;
    Set::insert_all(result, map, [&](const Value& pair) -> const Value& {
      return has_single_image(pair, 1) ? pair.as<Tuple>()[1] : missing;
    });
  }
  return sets::trimmed(std::move(result), room);
}

}  // namespace polysetl::maps
