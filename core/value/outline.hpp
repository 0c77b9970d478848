#pragma once

#include "core/value/map.hpp"
#include "core/value/set_algebra.hpp"

/// An outline stands for a set of pairs, a key at a time. It maps each key to the set of its
/// images, or to its only image if that is not a set. Either of those is the key's "group".
namespace polysetl::outlines {

inline std::size_t count_images(const Value& group) {
  return group.is_set() ? group.as<Set>().size() : 1;
}

inline bool has_several(const Value& group) {
  return count_images(group) > 1;
}

inline const Value& first_image(const Value& group) {
  return group.is_set() ? *group.as<Set>().begin() : group;
}

inline bool has_image(const Value& group, const Value& image) {
  return group.is_set() ? group.as<Set>().contains(image) : equal(group, image);
}

inline Value group_of(Value image) {
  return image.is_set() ? sets::of_distinct({&image, 1}) : std::move(image);
}

/// Null if the key has no images.
[[gnu::always_inline]] inline const Value* find_group(const Set& outline, const Value& key) {
  const MemberPosition position = maps::find(outline, {&key, 1}).first;
  return position == kNowhere ? nullptr : &outline.places()[position].as<Tuple>()[1];
}

/// Calls `visit` with each key and image, in the order of the outline's members and of each
/// group's.
template <class Visit>
void for_each_pair(const Set& outline, Visit visit) {
  for (const Value& entry : outline) {
    const Value& group = entry.as<Tuple>()[1];
    for (const Value& image : group.is_set() ? group.as<Set>().places() : Values(&group, 1)) {
      if (!image.is_hole()) {
        visit(entry.as<Tuple>()[0], image);
      }
    }
  }
}

bool has_pair(const Set& outline, const Value& pair);
/// The set of its `count` pairs, in the order of `for_each_pair`.
Value unfold(const Set& outline, std::size_t count);

}  // namespace polysetl::outlines
