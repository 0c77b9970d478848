#pragma once

#include "core/value/set.hpp"

/// Sets used as maps. There is no type of map: any set of tuples will serve, and stays a set.
///
/// A key is the first components of a tuple, and its image is the rest: one value if one component
/// is left, and otherwise a tuple of them. In a set of pairs, then, a key is one value and so is an
/// image. Members that are not long enough tuples are passed over.
///
/// These functions hide whether the set has slots or is a `Relation`, and they decide when it
/// becomes one. Keys that they store must have no undefined component.
namespace polysetl::maps {

namespace detail {
bool check_pairs(const Set& set);
}  // namespace detail

/// Whether each member is a pair, which may lack its image.
[[gnu::always_inline]] inline bool all_pairs(const Set& set) {
  return set.is_known_function() || set.is_relation() || detail::check_pairs(set);
}
/// Whether each member is a pair that has its image.
bool all_whole_pairs(const Set& set);

bool contains_key(const Set& map, Values key);
void remove_key(Value& map, Values key);

/// The one image of `key`: undefined when it has none or several.
Value image(const Set& map, Values key);
/// Like `image`, but may move it out of the map so that it can be updated in place. It must then
/// be given back with `assign`.
Value take_image(Value& map, Values key);
/// Makes `image` the one image of `key`, or removes the key if it is undefined.
void assign(Value& map, Values key, Value image);

/// Like `image` and `assign` for one key, the tuple of `components`. They seldom need to make it.
Value image_of_tuple(const Set& map, Values components);
void assign_to_tuple(Value& map, Values components, Value image);

/// The set of all the images of `key`.
Value images(const Set& map, Values key);
/// The image in the earliest member that has this key. It is undefined if there is none.
Value first_image(const Set& map, Values key);
/// In these, `images` is a set, and is kept alive by another reference than `map`.
void assign_images(Value& map, Values key, const Value& images);
void add_images(Value& map, Values key, const Value& images);
/// Both take a defined image, and yield whether the map changed.
bool add_image(Value& map, Values key, const Value& image);
bool remove_image(Value& map, Values key, const Value& image);

/// The member that maps `key` to `image`.
Value make_entry(Values key, Value image);

/// Both require a set of pairs, and list each value in the place of the earliest pair that has it.
Value domain(const Set& map);
Value range(const Set& map);

}  // namespace polysetl::maps
