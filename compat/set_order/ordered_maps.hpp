#pragma once

#include "compat/set_order/lister.hpp"
#include "core/value/map.hpp"

/// Operations on maps that are arranged by key, and in which each key has one image.
namespace polysetl::compat::ordered_maps {

[[gnu::always_inline]] inline maps::Match find(const Value& map, const Value& key) {
  return maps::find(map.as<Set>(), {&key, 1});
}

inline const Value& image_at(const Value& map, MemberPosition position) {
  return map.as<Set>().places()[position].as<Tuple>()[1];
}

/// The same, to be updated in place.
inline Value& image_slot(Value& map, MemberPosition position) {
  const Tree tree = Tree::marked_on(map);
  Value& slot = Set::image_slot(map, position);
  tree.mark(map);
  return slot;
}

/// `match` is what `find` gives, and `image` is defined.
[[gnu::always_inline]] inline void assign(Value& map, const Value& key, maps::Match match,
                                          Value image) {
  if (match.first != kNowhere) {
    image_slot(map, match.first) = std::move(image);
    return;
  }
  const auto update = trees::Update::adding_to(map);
  Set::add_new_key(map, tuples::pair(key, std::move(image)));
  update.added();
}

/// For a new key. The original forgets to grow the tree here.
inline void add_without_growth(Value& map, Value pair) {
  const Tree tree = trees::of(map);
  Set::add_new_key(map, std::move(pair));
  trees::settle(map, tree.with_newcomers(1));
}

/// Whether the original remembers to lower the tree.
enum class Shrinks : bool { No, Yes };

inline void remove(Value& map, const Value& key, Shrinks shrinks) {
  const auto update = trees::Update::removing_from(map);
  if (const MemberPosition position = find(map, key).first; position != kNowhere) {
    const Tree tree = Tree::marked_on(map);
    Set::remove(map, position);
    shrinks == Shrinks::Yes ? update.removed() : trees::settle(map, tree);
  }
}

}  // namespace polysetl::compat::ordered_maps
