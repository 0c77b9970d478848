#include <algorithm>
#include <array>

#include "compat/set_order/arranger.hpp"
#include "core/value/map.hpp"

namespace polysetl::compat {
namespace {

constexpr std::size_t kPairsPerLeaf = 2;
/// The most that a map's tree holds before it first grows.
constexpr std::size_t kMostInSmallMap = kPairsPerLeaf * heights::nodes_at(1);

maps::Match match_of(const Value& map, const Value& key) {
  return maps::find(map.as<Set>(), {&key, 1});
}

/// The earliest pair with a key that the map has.
const Value& pair_with(const Value& map, const Value& key) {
  return map.as<Set>().places()[match_of(map, key).first];
}

/// Other holders of the set keep the order that they had.
void note_as_small_map(Value& map) {
  Set::reserve(map, 0);
  map.as<Set>().note() = Value::boolean(true);
}

Value pair_of(const Value& key, const Value& image) {
  return tuples::make({key, image});
}

}  // namespace

/// `only_image` is the one that the entry has, if it has no set of them yet.
void Arranger::add_image(Arrangement::Entry& entry, const Value& only_image, const Value& image) {
  if (!entry.images.is_set()) {
    entry.images = make_at_height({&only_image, 1}, 0);
  }
  add_members(entry.images, {&image, 1});
}

void Arranger::arrange_relation(Arrangement& by_key, const Value& set, Values pairs) {
  for (const Value& member : pairs) {
    const auto& pair = member.as<Tuple>();
    const std::int64_t hash = hash_(pair[0]);
    if (!match_of(set, pair[0]).is_ambiguous) {
      by_key.add({hash, pair[0]});
    } else if (Arrangement::Entry* entry = by_key.find(hash, pair[0])) {
      add_members(entry->images, {&pair[1], 1});
    } else {
      by_key.add({hash, pair[0], make_at_height({&pair[1], 1}, 0)});
    }
  }
}

bool Arranger::qualifies_as_small_map(const Set& map, Values new_key) {
  if (map.size() + new_key.size() > kMostInSmallMap) {
    return false;
  }
  std::array<std::int64_t, kMostInSmallMap> hashes{};
  std::int64_t* end = hashes.data();
  const auto is_new = [&](const Value& key) {
    *end = hash_(key);
    const bool is_first = std::find(hashes.data(), end, *end) == end;
    ++end;
    return is_first;
  };
  return std::ranges::all_of(new_key, is_new) && std::ranges::all_of(map, [&](const Value& pair) {
           return is_whole_pair(pair) && is_new(pair.as<Tuple>()[0]);
         });
}

Value Arranger::pairs_for_loop(const Value& map) {
  if (!is_small_map(map)) {
    return Value::hole();
  }
  const Value pairs = members_of(map);
  Value listed = Set::make(pairs.as<Tuple>().size());
  for (const Value& pair : pairs.as<Tuple>()) {
    Set::add_new(listed, pair);
  }
  return listed;
}

bool Arranger::use_as_map(Value& set) {
  if (is_arranged_by_key(set)) {
    return true;
  }

  if (qualifies_as_small_map(set.as<Set>()) &&
      heights::cut_to_fit(height_of(set), set.as<Set>().size()) == 0) {
    note_as_small_map(set);
    return true;
  }
  // A pair that lacks its image has no place in an image set, so such a map keeps its order.
  if (!maps::all_pairs(set.as<Set>()) || !std::ranges::all_of(set.as<Set>(), is_whole_pair)) {
    return false;
  }
  const Value pairs = members_of(set);
  Value note = make_extension<Arrangement>(true, height_of(set));
  arrange_relation(arrangement_in(note), set, pairs.as<Tuple>().items());
  while (arrangement_in(note).shrink()) {
  }
  // Other holders of the set keep the order that they had.
  Set::reserve(set, 0);
  set.as<Set>().note() = std::move(note);
  return true;
}

const Value& Arranger::only_pair(const Value& map, const Arrangement::Entry& entry) {
  return pair_with(map, entry.key);
}

void Arranger::append_pairs(const Value& map, const Arrangement::Entry& entry, Value& pairs) {
  if (!entry.images.is_set()) {
    return tuples::push(pairs, only_pair(map, entry));
  }
  const Value images = members_of(entry.images);
  for (const Value& image : images.as<Tuple>()) {
    tuples::push(pairs, pair_of(entry.key, image));
  }
}

void Arranger::add_pair(Value& map, const Value& key, const Value& image) {
  const Editing arrangement(*this, map);
  if (!Set::insert(map, pair_of(key, image))) {
    return;
  }
  const std::int64_t hash = hash_(key);
  if (Arrangement::Entry* entry = arrangement->find(hash, key)) {
    add_image(*entry, pair_with(map, key).as<Tuple>()[1], image);
    arrangement->grow_for(map.as<Set>().size(), kPairsPerLeaf);
  } else {
    // The original forgets to grow the tree here.
    arrangement->add({hash, key});
  }
}

void Arranger::remove_pair(Value& map, const Value& key, const Value& image) {
  const Editing arrangement(*this, map);
  if (!Set::erase(map, pair_of(key, image))) {
    return;
  }
  Arrangement::Entry& entry = *arrangement->find(hash_(key), key);
  if (!entry.images.is_set()) {
    arrangement->remove(entry);
  } else if (entry.images.as<Set>().size() == 2) {
    entry.images = {};
  } else {
    remove_members(entry.images, {&image, 1});
  }
}

void Arranger::remove_key(Value& map, const Value& key) {
  const Editing arrangement(*this, map);
  if (const Arrangement::Entry* entry = arrangement->find(hash_(key), key)) {
    maps::remove_key(map, {&key, 1});
    arrangement->remove(*entry);
    arrangement->shrink();
  }
}

Value Arranger::take_image(Value& map, const Value& key) {
  if (is_small_map(map)) {
    Value image = maps::take_image(map, {&key, 1}, match_of(map, key));
    note_as_small_map(map);
    return image;
  }
  const Editing arrangement(*this, map);
  return maps::take_image(map, {&key, 1}, match_of(map, key));
}

void Arranger::assign_image(Value& map, const Value& key, Value image) {
  if (image.is_undefined()) {
    return remove_key(map, key);
  }
  const maps::Match match = match_of(map, key);
  if (is_small_map(map) &&
      (match.is_unique() || qualifies_as_small_map(map.as<Set>(), {&key, 1}))) {
    maps::assign(map, {&key, 1}, match, std::move(image));
    return note_as_small_map(map);
  }
  const Editing arrangement(*this, map);
  maps::assign(map, {&key, 1}, match, std::move(image));
  if (match.first == kNowhere) {
    arrangement->add({hash_(key), key});
    arrangement->grow_for(map.as<Set>().size(), kPairsPerLeaf);
  } else if (match.is_ambiguous) {
    arrangement->find(hash_(key), key)->images = {};
  }
}

Value Arranger::images_of(const Value& map, const Value& key) {
  if (!match_of(map, key).is_ambiguous) {
    return maps::images(map.as<Set>(), {&key, 1});
  }
  return static_cast<Arrangement*>(map.as<Set>().note().object())->find(hash_(key), key)->images;
}

void Arranger::assign_images(Value& map, const Value& key, Value images) {
  if (images.as<Set>().empty()) {
    return remove_key(map, key);
  }
  use_as_set(images);
  const Editing arrangement(*this, map);
  maps::assign_images(map, {&key, 1}, images.as<Set>());
  Value several = images.as<Set>().size() > 1 ? std::move(images) : Value();
  if (Arrangement::Entry* entry = arrangement->find(hash_(key), key)) {
    entry->images = std::move(several);
  } else {
    arrangement->add({hash_(key), key, std::move(several)});
    arrangement->grow_for(arrangement->size(), kPairsPerLeaf);
  }
}

void Arranger::change_images(Value& map, const Value& key, const Value& image, bool adds) {
  constexpr std::size_t kFewImages = 2;
  Value images = images_of(map, key);
  if (images.as<Set>().size() <= kFewImages) {
    adds ? add_members(images, {&image, 1}) : remove_members(images, {&image, 1});
    return assign_images(map, key, std::move(images));
  }
  // The key stays, and keeps a set of images, so that set can be changed where it is.
  images = {};
  const Editing arrangement(*this, map);
  Value& held = arrangement->find(hash_(key), key)->images;
  if (adds && Set::insert(map, pair_of(key, image))) {
    add_members(held, {&image, 1});
  } else if (!adds && Set::erase(map, pair_of(key, image))) {
    remove_members(held, {&image, 1});
  }
}

Value Arranger::domain_of(const Value& map) {
  std::vector<Value> keys;
  keys.reserve(map.as<Set>().size());
  if (is_small_map(map)) {
    const Value pairs = members_of(map);
    for (const Value& pair : pairs.as<Tuple>()) {
      keys.push_back(pair.as<Tuple>()[0]);
    }
  } else {
    arrangement_of(map).for_each(
        [&](const Arrangement::Entry& entry) { keys.push_back(entry.key); });
  }
  return make_at_height(keys, height_of(map));
}

Value Arranger::range_of(const Value& map) {
  const Value pairs = members_of(map);
  Value range = Set::make();
  for (const Value& pair : pairs.as<Tuple>()) {
    add_members(range, pair.as<Tuple>().items().last(1));
  }
  return range;
}

}  // namespace polysetl::compat
