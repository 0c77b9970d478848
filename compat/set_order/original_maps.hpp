#pragma once

#include "compat/set_order/trees.hpp"

/// Operations on maps that are arranged by key. The core does the work, and these keep the trees as
/// the original's would be: one for the keys, and one for each image set. So that each image set
/// can have a tree, a map becomes a `Relation` as soon as some key has several images.
namespace polysetl::compat::original_maps {

bool is_by_key(const Value& set);
/// Arranges a set of whole pairs by key. They must be in order in its slots, unless it is a
/// function whose keys cannot tie. `height` is that of the tree that it had.
void arrange(Value& pairs, int height);

/// The original grows and lowers its trees by other rules when it is given a pair, as in
/// `f with [x, y]`, than when it is given an image, as in `f{x} with:= y`.
enum class Given : bool { Pair, Image };

void add(Value& map, const Value& key, const Value& image, Given given);
void remove(Value& map, const Value& key, const Value& image, Given given);
void remove_key(Value& map, const Value& key);
void assign(Value& map, const Value& key, Value image);
/// `images` is arranged by member.
void assign_images(Value& map, const Value& key, const Value& images);
/// For a key with several images. `more` has its members in order in its slots.
void unite_images(Value& map, const Value& key, const Value& more);

Value domain(const Value& map);

}  // namespace polysetl::compat::original_maps
