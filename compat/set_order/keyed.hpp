#pragma once

#include "compat/set_order/relations.hpp"

/// Operations on any map that is arranged by key, whether or not it is a relation.
/// As in the original, an update leaves the map unshared even if it changes nothing.
namespace polysetl::compat::keyed {

/// Arranges a set by key. Yields false if it is not a map.
bool from_set(Lister& lister, Value& set);
/// A copy of a set that is arranged by member, arranged by key, or undefined if it is not a map. If
/// that took a sort, the set keeps it as its note for the next loop.
Value twin_of(Lister& lister, const Value& set);
/// Arranges a map by member.
void to_set(Lister& lister, Value& map);

void add(Value& map, const Value& key, const Value& image, relations::Addition addition);
void remove(Value& map, const Value& key, const Value& image, ordered_maps::Shrinks shrinks);
void remove_key(Value& map, const Value& key);

/// Removes the first of a key's images and yields it. Undefined if there is none.
Value take_first_image(Lister& lister, Value& map, const Value& key);

[[gnu::always_inline]] inline Value image(const Value& map, const Value& key) {
  return relations::is_relation(map)
             ? relations::image(map, key)
             : maps::image(map.as<Set>(), {&key, 1}, ordered_maps::find(map, key));
}
Value take_image(Value& map, const Value& key);
[[gnu::always_inline]] inline void assign_image(Value& map, const Value& key, Value image) {
  if (image.is_undefined()) {
    remove_key(map, key);
  } else if (relations::is_relation(map)) {
    relations::assign_image(map, key, std::move(image));
  } else {
    ordered_maps::assign(map, key, ordered_maps::find(map, key), std::move(image));
  }
}
std::size_t count_images(const Value& map, const Value& key);
/// Undefined if the key has none.
Value images(const Value& map, const Value& key);
/// `images` is arranged by member.
void assign_images(Value& map, const Value& key, const Value& images);

Value domain(const Value& map);
Value range(Lister& lister, const Value& map);

}  // namespace polysetl::compat::keyed
