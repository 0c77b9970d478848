#pragma once

#include "compat/set_order/ordered_maps.hpp"
#include "core/value/outline.hpp"

/// A relation is a map that is arranged by key, and in which some key has had several images. It is
/// a folded set, so that image sets are shared and updated whole, as in the original. Its outline
/// has the relation's tree.
namespace polysetl::compat::relations {

inline bool is_relation(const Value& set) {
  return set.as<Set>().has_note() && Tree::marked_on(set).is_by_key() &&
         set.as<Set>().note().is_set();
}

inline const Value& outline_of(const Value& relation) {
  return relation.as<Set>().note();
}

/// Null if the key has no images.
[[gnu::always_inline]] inline const Value* find_group(const Value& relation, const Value& key) {
  return outlines::find_group(outline_of(relation).as<Set>(), key);
}

/// Makes a relation of a set of pairs, by putting them in turn into a tree of a fixed height.
void arrange(Value& pairs, Tree tree);

/// Which of the original's operations adds an image, for each has its own rule of growth.
enum class Addition : bool { OfPair, ToImageSet };

void add(Value& relation, const Value& key, const Value& image, Addition addition);
/// For a key that has several images. `more` is arranged by member.
void unite_images(Lister& lister, Value& relation, const Value& key, const Value& more);
void remove(Value& relation, const Value& key, const Value& image, ordered_maps::Shrinks shrinks);
void remove_key(Value& relation, const Value& key);
/// Removes the first of a key's images and yields it. Undefined if there is none.
Value take_first_image(Lister& lister, Value& relation, const Value& key);

/// Both yield the undefined value unless the key has just one image.
Value image(const Value& relation, const Value& key);
Value take_image(Value& relation, const Value& key);
/// `image` is defined.
void assign_image(Value& relation, const Value& key, Value image);
/// `images` is arranged by member, and not empty.
void assign_images(Value& relation, const Value& key, const Value& images);

/// Puts the places of the outline and its groups in order.
void list(Lister& lister, const Value& relation);
/// A set whose places are the pairs in order.
const Value& pairs_in_order(Lister& lister, const Value& relation);
/// Counts a loop that has gone through all of the pairs.
void count_whole_loop(const Value& relation);
/// Whether such loops have paid for `pairs_in_order` since the last change.
bool is_worth_listing(const Value& relation);
/// In the order of the places of the outline and its groups.
Value range(const Value& relation);

}  // namespace polysetl::compat::relations
