#pragma once

#include "compat/set_order/lister.hpp"
#include "core/value/map.hpp"

/// Operations on maps that are arranged by key, and in which each key has one image.
namespace polysetl::compat::ordered_maps {

[[gnu::always_inline]] inline maps::Match find(const Value& map, const Value& key) {
  return maps::find(map.as<Set>(), {&key, 1});
}

/// The image of the pair at `position`, to be updated in place.
inline Value& image_slot(Value& map, MemberPosition position) {
  Value* slot = nullptr;
  trees::add(map, [&] { slot = &Set::image_slot(map, position); });
  return *slot;
}

/// `match` is what `find` gives, and `image` is defined.
[[gnu::always_inline]] inline void assign(Value& map, const Value& key, maps::Match match,
                                          Value image) {
  trees::add(map, [&] { maps::assign(map, {&key, 1}, match, std::move(image)); });
}

/// For a new key. The original forgets to grow the tree here.
inline void add_without_growth(Value& map, Value pair) {
  const Tree tree = trees::of(map);
  Set::add_new_key(map, std::move(pair));
  trees::settle(map, tree.with(Tree::kListed, false));
}

/// Whether the original remembers to lower the tree.
enum class Shrinks : bool { No, Yes };

inline void remove(Value& map, const Value& key, Shrinks shrinks) {
  const Tree tree = trees::of(map);
  if (const MemberPosition position = find(map, key).first; position != kNowhere) {
    Set::remove(map, position);
    trees::shrink(map, tree, shrinks == Shrinks::Yes ? 1 : 0);
  }
}

}  // namespace polysetl::compat::ordered_maps
