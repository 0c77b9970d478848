#pragma once

#include "core/value/set.hpp"

/// Sets used as maps. A key is the first components of a tuple, and its image is the rest: one
/// value if one component is left, and otherwise a tuple of them. In a set of pairs, then, a key is
/// one value and so is an image. Members that are not long enough tuples are passed over.
namespace polysetl::maps {

/// What a search for one key found.
struct Match {
  /// The earliest member with the key.
  MemberPosition first = kNowhere;
  bool is_ambiguous = false;
  /// Whether the whole set consists of pairs.
  bool all_pairs = true;

  [[nodiscard]] bool is_unique() const { return first != kNowhere && !is_ambiguous; }
};

Match scan(const Set& map, Values key);

/// For a known function, where the first pair that fits is the only one.
template <class IsKey>
[[gnu::always_inline]] inline Match scan_function(const Set& map, IsKey is_key) {
  const Values members = map.places();
  for (MemberPosition position = map.first(); position < members.size(); ++position) {
    if (!members[position].is_hole() && is_key(members[position].as<Tuple>()[0])) {
      return {position};
    }
  }
  return {};
}

[[gnu::always_inline]] inline Match find(const Set& map, Values key) {
  KeyIndex* index = map.current_key_index(key.size());
  if (index == nullptr) {
    if (key.size() == 1 && map.is_quick_to_scan_for_key(key[0])) {
      return map.surely_lacks_key(key[0])
                 ? Match()
                 : scan_function(map, [&](const Value& other) { return other.is_same(key[0]); });
    }
    index = map.key_index(key.size());
    if (index == nullptr) {
      return scan(map, key);
    }
  }
  const MemberPosition first = index->first(map.places().data(), key);
  return {first, first != kNowhere && index->next(first) != first, index->all_pairs()};
}

bool all_pairs(const Set& set);
/// It builds no index, but uses one that is there.
bool all_whole_pairs(const Set& set);

/// What is left of the tuple `member` after a key of `arity` components.
[[gnu::always_inline]] inline Value image_in(const Value& member, std::size_t arity) {
  const Values rest = member.as<Tuple>().items().subspan(arity);
  if (rest.size() == 1) [[likely]] {
    return rest[0];
  }
  return rest.empty() ? Value() : Tuple::copy_of(rest);
}

// In the next three, `match` is what `find` gives for the same map and key.

/// The one image of `key`: undefined when it has none or several.
[[gnu::always_inline]] inline Value image(const Set& map, Values key, Match match) {
  return match.is_unique() ? image_in(map.places()[match.first], key.size()) : Value();
}

/// Like `image`, but may move it out of the map so that it can be updated in place. It must then
/// be given back with `assign`.
Value take_image(Value& map, Values key, Match match);

namespace detail {
void assign_any(Value& map, Values key, Match match, Value image);
}  // namespace detail

/// Makes `image` the one image of `key`, or removes the key if it is undefined.
[[gnu::always_inline]] inline void assign(Value& map, Values key, Match match, Value image) {
  if (match.first == kNowhere && key.size() == 1 && !image.is_undefined()) {
    Set::add_new_key(map, tuples::pair(key[0], std::move(image)));
  } else {
    detail::assign_any(map, key, match, std::move(image));
  }
}

/// Like `image` for one key, but a hole unless `map` is a set of pairs.
Value image_if_map(const Set& map, const Value& key);

/// The set of all the images of `key`.
Value images(const Set& map, Values key);
/// The same for one key, but a hole unless `map` is a set of pairs.
Value images_if_map(const Set& map, const Value& key);
void assign_images(Value& map, Values key, const Set& images);
void remove_key(Value& map, Values key);
/// The member that maps `key` to `image`.
Value make_entry(Values key, Value image);

/// The domain of a set of pairs whose keys differ.
Value keys_of_function(const Set& map);
/// These three require a set of pairs.
Value domain(const Set& map);
Value range(const Set& map);
/// A tuple of pairs, each a key and its set of images.
Value image_sets(const Set& map);

}  // namespace polysetl::maps
