#pragma once

#include "compat/set_order/ordered_maps.hpp"

/// A relation is a map that is arranged by key, and in which some key has had several images. Its
/// places say nothing about its order. That is in its note, the "outline": a map with the
/// relation's tree, from each key to the set of its images, or to no set if it has only one.
namespace polysetl::compat::relations {

inline bool is_relation(const Value& set) {
  return set.as<Set>().has_note() && Tree::marked_on(set).is_by_key() &&
         set.as<Set>().note().is_set();
}

inline const Value& outline_of(const Value& relation) {
  return relation.as<Set>().note();
}

/// Makes a relation of a set of pairs, by putting them in turn into a tree of a fixed height.
void arrange(Value& pairs, Tree tree);

/// Which of the original's operations adds an image, for each has its own rule of growth.
enum class Addition : bool { OfPair, ToImageSet };

void add(Value& relation, const Value& key, const Value& image, Addition addition);
void remove(Value& relation, const Value& key, const Value& image, ordered_maps::Shrinks shrinks);
void remove_key(Value& relation, const Value& key);

Value take_image(Value& relation, const Value& key);
/// `image` is defined.
void assign_image(Value& relation, const Value& key, Value image);
/// `images` is arranged by member, and not empty.
void assign_images(Value& relation, const Value& key, const Value& images);

/// The pair of a key that has only one image.
const Value& only_pair(const Value& relation, const Value& key);
/// Counts a loop that has gone through all of the pairs.
void count_whole_loop(const Value& relation);
/// Puts the places in order, once loops have paid for that since the last change. Yields whether
/// they are.
bool list_if_paid_for(Lister& lister, const Value& relation);
/// A tuple of the pairs in order.
Value pairs_in_order(Lister& lister, const Value& relation);
Value range(Lister& lister, const Value& relation);

}  // namespace polysetl::compat::relations
