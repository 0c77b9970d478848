#include "compat/set_order/relations.hpp"

#include "compat/set_order/ordered_sets.hpp"

namespace polysetl::compat::relations {
namespace {

using ordered_maps::image_at;

constexpr int kLoopsPerListing = 3;

Value no_set() {
  return Value::boolean(false);
}

Value set_of_two(const Value& first, const Value& second) {
  constexpr std::size_t kRoom = 4;
  Value set = Set::make(kRoom);
  Set::add_new(set, first);
  Set::add_new(set, second);
  return set;
}

void attach_outline(const Value& relation, Value outline) {
  relation.as<Set>().note() = std::move(outline);
  Tree(0, Tree::kByKey).mark(relation);
}

/// Calls `update` with the outline, which is held aside meanwhile since an update may lose a note.
/// After a failure the two might disagree, so then the relation is left as a plain set.
template <class Update>
[[gnu::always_inline]] inline void edit(Value& relation, Update update) {
  Value& note = relation.as<Set>().note();
  Value outline = relation.is_unshared() ? std::move(note) : note;
  Set::own(relation);
  update(outline);
  attach_outline(relation, std::move(outline));
}

/// Uses the key's old pairs again, which spares the allocator and the index by key.
void replace_pairs(Value& relation, const Value& key, std::size_t old_count, const Set& images) {
  for (; old_count > images.size(); --old_count) {
    Set::remove(relation, ordered_maps::find(relation, key).first);
  }
  const KeyIndex* index = relation.as<Set>().key_index(1);
  if (index == nullptr) {
    return maps::assign_images(relation, {&key, 1}, images);
  }
  auto image = images.begin();
  for (MemberPosition position = ordered_maps::find(relation, key).first; old_count > 0;
       --old_count, ++image) {
    Set::image_slot(relation, position) = *image;
    position = index->next(position);
  }
  for (; image != images.end(); ++image) {
    Set::add_new(relation, tuples::pair(key, *image));
  }
}

template <class Visit>
void for_each_pair(Lister& lister, const Value& relation, Visit visit) {
  const Value& outline = outline_of(relation);
  lister.list(outline);
  for (const Value& entry : outline.as<Set>()) {
    const Value& key = entry.as<Tuple>()[0];
    const Value& images = entry.as<Tuple>()[1];
    if (!images.is_set()) {
      visit(key, only_pair(relation, key).as<Tuple>()[1]);
      continue;
    }
    lister.list(images);
    for (const Value& image : images.as<Set>()) {
      visit(key, image);
    }
  }
}

}  // namespace

void arrange(Value& pairs, Tree tree) {
  const Values places = pairs.as<Set>().places();
  Value outline = Set::make(std::min<std::size_t>(pairs.as<Set>().size(), Tree().capacity()));
  for (const Value& pair : pairs.as<Set>()) {
    const Value& key = pair.as<Tuple>()[0];
    const Value& image = pair.as<Tuple>()[1];
    const MemberPosition position = ordered_maps::find(outline, key).first;
    if (position == kNowhere) {
      // Where the first image is, in case a second comes.
      Set::add_new_key(outline, tuples::pair(key, Value::small(&pair - places.data())));
    } else if (Value& images = Set::image_slot(outline, position); images.is_set()) {
      Set::add_new(images, image);
    } else {
      images = set_of_two(image_at(pairs, images.as_small()), image);
    }
  }
  trees::settle(outline, tree);
  Set::own(pairs);
  attach_outline(pairs, std::move(outline));
}

const Value& only_pair(const Value& relation, const Value& key) {
  return relation.as<Set>().places()[ordered_maps::find(relation, key).first];
}

void add(Value& relation, const Value& key, const Value& image, Addition addition) {
  edit(relation, [&](Value& outline) {
    const MemberPosition position = ordered_maps::find(outline, key).first;
    if (position == kNowhere) {
      Set::add_new(relation, tuples::pair(key, image));
      ordered_maps::add_without_growth(outline, tuples::pair(key, no_set()));
      if (addition == Addition::ToImageSet) {
        trees::grow_for(outline, outline.as<Set>().size());
      }
      return;
    }
    if (Value& images = ordered_maps::image_slot(outline, position); images.is_set()) {
      if (!ordered_sets::insert(images, image)) {
        return;
      }
    } else if (const Value& only = only_pair(relation, key).as<Tuple>()[1]; !equal(only, image)) {
      images = set_of_two(only, image);
    } else {
      return;
    }
    Set::add_new(relation, tuples::pair(key, image));
    if (addition == Addition::OfPair) {
      trees::grow_for(outline, relation.as<Set>().size());
    }
  });
}

void remove(Value& relation, const Value& key, const Value& image, ordered_maps::Shrinks shrinks) {
  edit(relation, [&](Value& outline) {
    if (!Set::erase(relation, tuples::pair(key, image))) {
      return;
    }
    Value& images = ordered_maps::image_slot(outline, ordered_maps::find(outline, key).first);
    if (!images.is_set()) {
      ordered_maps::remove(outline, key, shrinks);
    } else if (images.as<Set>().size() == 2) {
      images = no_set();
    } else {
      ordered_sets::erase(images, image);
    }
  });
}

void remove_key(Value& relation, const Value& key) {
  edit(relation, [&](Value& outline) {
    maps::remove_key(relation, {&key, 1});
    ordered_maps::remove(outline, key, ordered_maps::Shrinks::Yes);
  });
}

Value take_image(Value& relation, const Value& key) {
  Value image;
  edit(relation, [&](Value& /*outline*/) {
    image = maps::take_image(relation, {&key, 1}, ordered_maps::find(relation, key));
  });
  return image;
}

void assign_image(Value& relation, const Value& key, Value image) {
  edit(relation, [&](Value& outline) {
    const maps::Match match = ordered_maps::find(relation, key);
    maps::assign(relation, {&key, 1}, match, std::move(image));
    if (match.first == kNowhere) {
      ordered_maps::add_without_growth(outline, tuples::pair(key, no_set()));
      trees::grow_for(outline, relation.as<Set>().size());
    } else if (match.is_ambiguous) {
      ordered_maps::assign(outline, key, ordered_maps::find(outline, key), no_set());
    }
  });
}

void assign_images(Value& relation, const Value& key, const Value& images) {
  edit(relation, [&](Value& outline) {
    const maps::Match match = ordered_maps::find(outline, key);
    std::size_t old_count = 0;
    if (match.first != kNowhere) {
      const Value& old = image_at(outline, match.first);
      old_count = old.is_set() ? old.as<Set>().size() : 1;
    }
    replace_pairs(relation, key, old_count, images.as<Set>());
    ordered_maps::assign(outline, key, match, images.as<Set>().size() > 1 ? images : no_set());
  });
}

Value pairs_in_order(Lister& lister, const Value& relation) {
  Value pairs = Tuple::reserve(relation.as<Set>().size());
  for_each_pair(lister, relation, [&](const Value& key, const Value& image) {
    tuples::push(pairs, tuples::pair(key, image));
  });
  return pairs;
}

// A relation has no use for the height in its own marks, so that counts the loops.

void count_whole_loop(const Value& relation) {
  if (const Tree tree = Tree::marked_on(relation);
      !tree.is_listed() && tree.height() < kLoopsPerListing) {
    tree.with_height(tree.height() + 1).mark(relation);
  }
}

bool list_if_paid_for(Lister& lister, const Value& relation) {
  const Tree tree = Tree::marked_on(relation);
  if (!tree.is_listed() && tree.height() == kLoopsPerListing) {
    Value pairs = pairs_in_order(lister, relation);
    Value outline = outline_of(relation);
    // As in `edit`, it is a plain set until it has its outline back.
    Tree().mark(relation);
    std::ranges::move(Tuple::own(pairs), Set::places_to_permute(relation).begin());
    attach_outline(relation, std::move(outline));
    Tree::marked_on(relation).listed().mark(relation);
  }
  return Tree::marked_on(relation).is_listed();
}

Value range(Lister& lister, const Value& relation) {
  Value images = Set::make(std::min(relation.as<Set>().size(), Tree().capacity()));
  for_each_pair(lister, relation,
                [&](const Value& /*key*/, const Value& image) { Set::insert(images, image); });
  return images;
}

}  // namespace polysetl::compat::relations
