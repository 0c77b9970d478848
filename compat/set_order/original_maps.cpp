#include "compat/set_order/original_maps.hpp"

#include "compat/set_order/original_sets.hpp"
#include "core/value/map.hpp"

namespace polysetl::compat::original_maps {
namespace {

/// The set that has the map's tree: one pair for each key.
const Value& entries_of(const Value& map) {
  return map.as<Set>().is_relation() ? map.as<Set>().relation().directory() : map;
}

/// The same, unshared so that its tree can be changed.
Value& own_entries(Value& map) {
  if (map.as<Set>().is_relation()) {
    return Relation::own_directory(map);
  }
  original_sets::unshare(map);
  return map;
}

std::size_t count_keys(const Value& map) {
  return entries_of(map).as<Set>().size();
}

Tree tree_of(const Value& map) {
  return {trees::of(entries_of(map)).height, true};
}

/// Null unless the map is a relation that has the key.
const Value* shared_images(const Value& map, const Value& key) {
  return map.as<Set>().is_relation() ? map.as<Set>().relation().images(key) : nullptr;
}

void make_relation(Value& map) {
  if (!map.as<Set>().is_relation()) {
    const Tree tree = tree_of(map);
    Relation::convert(map);
    trees::record(entries_of(map), tree);
  }
}

/// The original weighs its tree now against the number of keys, and now against that of pairs.
void grow_for(Value& map, std::size_t count) {
  if (count > tree_of(map).capacity()) {
    trees::deepen(own_entries(map));
  }
}

/// The original forgets to grow the tree for a pair with a new key, and that must be recorded.
void stay_overfull(Value& map) {
  if (const Tree tree = tree_of(map); count_keys(map) > tree.capacity()) {
    trees::record(own_entries(map), tree);
  }
}

void shrink_for_keys(Value& map, std::size_t old_count) {
  if (const Tree tree = tree_of(map); tree.is_sparse_with(count_keys(map))) {
    trees::shrink(own_entries(map), tree, old_count);
  }
}

/// Has `update` change the image set of a key in a relation, which must keep at least one image,
/// and then has `adjust` bring that set's tree up to date, given the old tree and size.
template <class Update, class Adjust>
void watch_images(Value& map, const Value& key, Update update, Adjust adjust) {
  assert(shared_images(map, key) != nullptr);
  const Tree tree = trees::of(*shared_images(map, key));
  const std::size_t old_size = shared_images(map, key)->as<Set>().size();
  update();
  const Value& held = *shared_images(map, key);
  const bool is_shared = !held.is_unshared() || !map.is_unshared();
  Value images = held;
  if (images.as<Set>().size() == 1) {
    // The original keeps a lone image by itself, without a tree.
    images = Set::copy_of(held.as<Set>(), 0);
  } else {
    if (is_shared) {
      Set::own(images);
    }
    adjust(images, tree, old_size);
  }
  if (!images.is_same(held)) {
    Relation::assign(map, key, images);
  }
}

}  // namespace

bool is_by_key(const Value& set) {
  return set.as<Set>().is_relation() || trees::of(set).is_by_key;
}

void arrange(Value& pairs, int height) {
  const Tree tree{height, true};
  if (pairs.as<Set>().keys_differ()) {
    original_sets::unshare(pairs);
    pairs.as<Set>().mark_as_function();
    trees::record(pairs, tree.cut_to_fit(pairs.as<Set>().size()));
    return;
  }
  Relation::convert(pairs);
  trees::record(entries_of(pairs), tree.cut_to_fit(count_keys(pairs)));
  const Value keys = maps::domain(pairs.as<Set>());
  for (const Value& key : keys.as<Set>()) {
    if (Value images = trees::caught_up(*shared_images(pairs, key));
        !images.is_same(*shared_images(pairs, key))) {
      Relation::assign(pairs, key, images);
    }
  }
}

void add(Value& map, const Value& key, const Value& image, Given given) {
  if (!maps::contains_key(map.as<Set>(), {&key, 1})) {
    maps::add_image(map, {&key, 1}, image);
    return given == Given::Image ? grow_for(map, count_keys(map)) : stay_overfull(map);
  }
  if (equal(maps::image(map.as<Set>(), {&key, 1}), image)) {
    return;
  }
  make_relation(map);
  bool is_new = false;
  watch_images(
      map, key, [&] { is_new = Relation::add(map, key, image); }, trees::grow);
  if (is_new && given == Given::Pair) {
    grow_for(map, map.as<Set>().size());
  }
}

void remove(Value& map, const Value& key, const Value& image, Given given) {
  const Value* images = shared_images(map, key);
  if (images != nullptr && images->as<Set>().size() > 1) {
    if (images->as<Set>().contains(image)) {
      watch_images(
          map, key, [&] { Relation::remove(map, key, image); }, trees::shrink);
    }
    return;
  }
  const std::size_t old_count = count_keys(map);
  if (maps::remove_image(map, {&key, 1}, image) && given == Given::Image) {
    shrink_for_keys(map, old_count);
  }
}

void remove_key(Value& map, const Value& key) {
  const std::size_t old_count = count_keys(map);
  maps::remove_key(map, {&key, 1});
  shrink_for_keys(map, old_count);
}

void assign(Value& map, const Value& key, Value image) {
  if (image.is_undefined()) {
    return remove_key(map, key);
  }
  const std::size_t old_count = count_keys(map);
  maps::assign(map, {&key, 1}, std::move(image));
  if (count_keys(map) > old_count) {
    grow_for(map, map.as<Set>().size());
  }
}

void assign_images(Value& map, const Value& key, const Value& images) {
  const auto& members = images.as<Set>();
  if (members.empty()) {
    return remove_key(map, key);
  }
  const std::size_t old_count = count_keys(map);
  if (members.size() == 1) {
    maps::assign(map, {&key, 1}, members.front());
  } else {
    make_relation(map);
    Relation::assign(map, key, images);
  }
  if (count_keys(map) > old_count) {
    grow_for(map, count_keys(map));
  }
}

void unite_images(Value& map, const Value& key, const Value& more) {
  watch_images(
      map, key, [&] { Relation::add_all(map, key, more); }, trees::grow);
}

Value domain(const Value& map) {
  Value keys = maps::domain(entries_of(map).as<Set>());
  trees::fill_backwards(keys, {tree_of(map).height});
  return keys;
}

}  // namespace polysetl::compat::original_maps
