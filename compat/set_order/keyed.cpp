#include "compat/set_order/keyed.hpp"

#include "core/value/set_algebra.hpp"

namespace polysetl::compat::keyed {
namespace {

using ordered_maps::find;
using ordered_maps::image_at;
using ordered_maps::Shrinks;
using relations::is_relation;

void make_relation(Value& map) {
  relations::arrange(map, trees::of(map));
}

/// Whether all are pairs of integers that never tie. Many maps are, and this one pass settles them.
bool are_unique_integer_pairs(const Set& set) {
  return std::ranges::all_of(set, [](const Value& member) {
    return member.is_tuple() && member.as<Tuple>().size() == 2 &&
           WeakHash::is_unique(member.as<Tuple>()[0]) && WeakHash::is_unique(member.as<Tuple>()[1]);
  });
}

/// Undefined if there is none.
Value any_image(const Value& map) {
  if (map.as<Set>().empty()) {
    return {};
  }
  const Value& entry = *(is_relation(map) ? relations::outline_of(map) : map).as<Set>().begin();
  const Value& image = entry.as<Tuple>()[1];
  return is_relation(map) ? outlines::first_image(image) : image;
}

}  // namespace

bool from_set(Lister& lister, Value& set) {
  const auto& pairs = set.as<Set>();
  if (pairs.empty()) {
    Set::own(set).forget_note();
    Tree(0, Tree::kByKey).mark(set);
    return true;
  }
  // A set that stays arranged by member comes here at each look-up, and its index must answer.
  const bool never_ties = !pairs.has_key_index() && are_unique_integer_pairs(pairs);
  // A pair that lacks its image has no place in an image set, so such a map keeps its order.
  if (!never_ties && !maps::all_whole_pairs(pairs)) {
    return false;
  }
  const Tree tree(trees::of(set).height(), Tree::kByKey);
  const bool is_function = pairs.keys_differ();
  // The pairs come in the set's order, which matters only for ties of keys or of images.
  if (!never_ties && (!is_function || lister.keys_may_tie(pairs))) {
    lister.list(set);
  }
  if (!is_function) {
    relations::arrange(set, tree);
    const Value& outline = relations::outline_of(set);
    trees::settle(outline, tree.cut_to_fit(outline.as<Set>().size()));
    return true;
  }
  const Set& map = Set::own(set);
  map.forget_note();
  map.mark_as_function();
  trees::settle(set, tree.cut_to_fit(map.size()));
  return true;
}

Value twin_of(Lister& lister, const Value& set) {
  const auto& pairs = set.as<Set>();
  const auto is_listed = [&] { return Tree::marked_on(set).is_listed(); };
  // Every change but a removal leaves a set unlisted, and listing it again drops the note.
  if (is_listed() && pairs.has_note() && pairs.note().is_set() &&
      pairs.note().as<Set>().size() == pairs.size()) {
    return pairs.note();
  }
  Value twin = set;
  if (!from_set(lister, twin)) {
    return {};
  }
  if (is_relation(twin)) {
    lister.list(set);
  }
  if (is_listed()) {
    pairs.note() = twin;
  }
  return twin;
}

void to_set(Lister& lister, Value& map) {
  if (is_relation(map)) {
    map = relations::pairs_in_order(lister, map);
    Set::own(map);
  } else {
    lister.list(map);
    Set::own(map);
    map.as<Set>().forget_note();
  }
  trees::grow_backwards(map, Tree().per_leaf());
}

void add(Value& map, const Value& key, const Value& image, relations::Addition addition) {
  if (!is_relation(map)) {
    const maps::Match match = find(map, key);
    if (match.first == kNowhere) {
      return addition == relations::Addition::OfPair
                 ? ordered_maps::add_without_growth(map, tuples::pair(key, image))
                 : ordered_maps::assign(map, key, match, image);
    }
    if (equal(image_at(map, match.first), image)) {
      return trees::unshare(map);
    }
    make_relation(map);
  }
  relations::add(map, key, image, addition);
}

void remove(Value& map, const Value& key, const Value& image, Shrinks shrinks) {
  if (is_relation(map)) {
    return relations::remove(map, key, image, shrinks);
  }
  if (const MemberPosition position = find(map, key).first;
      position != kNowhere && equal(image_at(map, position), image)) {
    ordered_maps::remove(map, key, shrinks);
  }
  trees::unshare(map);
}

void remove_key(Value& map, const Value& key) {
  if (is_relation(map)) {
    return relations::remove_key(map, key);
  }
  ordered_maps::remove(map, key, Shrinks::Yes);
  trees::unshare(map);
}

Value take_first_image(Lister& lister, Value& map, const Value& key) {
  if (is_relation(map)) {
    return relations::take_first_image(lister, map, key);
  }
  Value first = image(map, key);
  remove_key(map, key);
  return first;
}

Value take_image(Value& map, const Value& key) {
  if (is_relation(map)) {
    return relations::take_image(map, key);
  }
  const MemberPosition position = find(map, key).first;
  if (position == kNowhere) {
    return {};
  }
  const Value& image = image_at(map, position);
  return image.is_object()
             ? std::exchange(ordered_maps::image_slot(map, position), Value::boolean(false))
             : image;
}

std::size_t count_images(const Value& map, const Value& key) {
  if (!is_relation(map)) {
    return find(map, key).first == kNowhere ? 0 : 1;
  }
  const Value* group = relations::find_group(map, key);
  return group == nullptr ? 0 : outlines::count_images(*group);
}

Value images(const Value& map, const Value& key) {
  if (is_relation(map)) {
    const Value* group = relations::find_group(map, key);
    if (group == nullptr) {
      return {};
    }
    return outlines::has_several(*group) ? *group
                                         : sets::of_distinct({&outlines::first_image(*group), 1});
  }
  const MemberPosition position = find(map, key).first;
  return position == kNowhere ? Value() : sets::of_distinct({&image_at(map, position), 1});
}

void assign_images(Value& map, const Value& key, const Value& images) {
  const auto& members = images.as<Set>();
  if (members.empty()) {
    return remove_key(map, key);
  }
  if (!is_relation(map)) {
    if (members.size() == 1) {
      return ordered_maps::assign(map, key, find(map, key), *members.begin());
    }
    make_relation(map);
  }
  relations::assign_images(map, key, images);
}

Value domain(const Value& map) {
  const Value& keys = is_relation(map) ? relations::outline_of(map) : map;
  const int height = trees::of(keys).height();
  Value set = maps::keys_of_function(keys.as<Set>());
  trees::fill_backwards(set, Tree(height));
  return set;
}

Value range(Lister& lister, const Value& map) {
  const auto images_as_they_stand = [&] {
    return is_relation(map) ? relations::range(map) : maps::range(map.as<Set>());
  };
  // The order in which images come matters only for ties, which integers are likely to be free of.
  // But a map that keeps an index of its order is being looped over, and has a use for the sort.
  const bool wants_sort =
      !is_relation(map) && (Tree::marked_on(map).is_listed() || map.as<Set>().has_note());
  if (!wants_sort && WeakHash::is_unique(any_image(map))) {
    if (Value images = images_as_they_stand(); !trees::may_tie(images.as<Set>())) {
      return images;
    }
  }
  is_relation(map) ? relations::list(lister, map) : lister.list(map);
  return images_as_they_stand();
}

}  // namespace polysetl::compat::keyed
