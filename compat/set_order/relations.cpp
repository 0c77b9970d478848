#include "compat/set_order/relations.hpp"

#include <array>

#include "compat/set_order/ordered_sets.hpp"
#include "core/value/fault.hpp"
#include "core/value/set_algebra.hpp"
#include "core/value/set_filler.hpp"

namespace polysetl::compat::relations {
namespace {

using ordered_maps::Shrinks;
using outlines::count_images;
using outlines::first_image;
using outlines::group_of;
using outlines::has_several;

constexpr int kLoopsPerListing = 3;

Value set_of_two(const Value& first, const Value& second) {
  constexpr std::size_t kRoom = 7;
  Value set = Set::make(kRoom);
  {
    SetFiller images(set);
    images.add(first);
    images.add(second);
  }
  return set;
}

/// An update of one key's images. The relation's size follows, even if the update fails halfway.
class Edit {
 public:
  /// `most_added` bounds how many pairs the relation may gain.
  [[gnu::always_inline]] Edit(Value& relation, const Value& key, std::size_t most_added)
      : old_hash_(relation.as<Set>().cached_hash),
        relation_(Set::own_folded(relation)),
        outline_(relation_.note()),
        key_(key) {
    Tree(0, Tree::kByKey).mark(relation);
    if (relation_.size() + most_added > kMaxLength) {
      fail_too_long();
    }
    position_ = ordered_maps::find(outline_, key).first;
  }

  [[nodiscard]] bool has_key() const { return position_ != kNowhere; }
  /// Requires `has_key()`.
  [[nodiscard]] const Value& group() const { return ordered_maps::image_at(outline_, position_); }

  /// Requires `has_key()`. Yields whether the number of images changed.
  template <class Update>
  [[gnu::always_inline]] bool update_group(Update update) const {
    struct Recount {
      Set& relation;
      Value& group;
      std::size_t old_count = count_images(group);

      ~Recount() { relation.resize_folded(relation.size() + count_images(group) - old_count); }
    };
    const Recount recount{relation_, ordered_maps::image_slot(outline_, position_)};
    update(recount.group);
    return count_images(recount.group) != recount.old_count;
  }

  void replace_group(Value group) const {
    update_group([&](Value& old) { old = std::move(group); });
  }

  void add_key(Value group) const {
    const std::size_t count = count_images(group);
    ordered_maps::add_without_growth(outline_, tuples::pair(key_, std::move(group)));
    relation_.resize_folded(relation_.size() + count);
  }

  /// Requires `has_key()`.
  void remove_key(Shrinks shrinks) const {
    const std::size_t count = count_images(group());
    ordered_maps::remove(outline_, key_, shrinks);
    relation_.resize_folded(relation_.size() - count);
  }

  /// Requires several images, of which `remove` takes one from the set that it is given.
  template <class Remove>
  [[gnu::always_inline]] void remove_one_of_several(Remove remove) const {
    update_group([&](Value& group) {
      remove(group);
      if (!has_several(group)) {
        group = group_of(first_image(group));
      }
    });
  }

  /// Keeps the relation's hash known, if it has gained (1) or lost (-1) just this image, or
  /// neither.
  void rehash(int change, const Value& image) const {
    if (old_hash_ != 0) [[unlikely]] {
      relation_.cached_hash = old_hash_ + change * Set::hash_share(key_, image);
    }
  }

  // The original weighs its tree now against one count, and now against the other.
  void grow_for_keys() const { trees::grow_for(outline_, outline_.as<Set>().size()); }
  void grow_for_pairs() const { trees::grow_for(outline_, relation_.size()); }

 private:
  std::uint32_t old_hash_;
  Set& relation_;
  Value& outline_;
  const Value& key_;
  MemberPosition position_ = kNowhere;
};

}  // namespace

void arrange(Value& pairs, Tree tree) {
  Value outline = Set::make(std::min<std::size_t>(pairs.as<Set>().size(), Tree().capacity()));
  // Where keys were last seen, by their hashes, which spares most searches.
  std::array<MemberPosition, 16> guesses{};
  for (const Value& pair : pairs.as<Set>()) {
    const Value& key = pair.as<Tuple>()[0];
    const Value& image = pair.as<Tuple>()[1];
    const Values entries = outline.as<Set>().places();
    MemberPosition& position = guesses[hash(key) % guesses.size()];
    if (entries.empty() || !entries[position].as<Tuple>()[0].is_same(key)) {
      position = ordered_maps::find(outline, key).first;
    }
    if (position == kNowhere) {
      position = entries.size();
      Set::add_new_key(outline, image.is_set() ? tuples::pair(key, group_of(image)) : pair);
    } else if (Value& group = Set::image_slot(outline, position); group.is_set()) {
      Set::add_new(group, image);
    } else {
      group = set_of_two(group, image);
    }
  }
  trees::settle(outline, tree);
  pairs = Set::fold(std::move(outline), pairs.as<Set>().size());
  Tree(0, Tree::kByKey).mark(pairs);
}

void add(Value& relation, const Value& key, const Value& image, Addition addition) {
  const Edit edit(relation, key, 1);
  if (!edit.has_key()) {
    edit.add_key(group_of(image));
    edit.rehash(1, image);
    if (addition == Addition::ToImageSet) {
      edit.grow_for_keys();
    }
    return;
  }
  const bool is_new = edit.update_group([&](Value& group) {
    if (group.is_set()) {
      ordered_sets::insert(group, image);
    } else if (!equal(group, image)) {
      group = set_of_two(group, image);
    }
  });
  edit.rehash(is_new ? 1 : 0, image);
  if (is_new && addition == Addition::OfPair) {
    edit.grow_for_pairs();
  }
}

void unite_images(Lister& lister, Value& relation, const Value& key, const Value& more) {
  Edit(relation, key, more.as<Set>().size()).update_group([&](Value& images) {
    ordered_sets::unite(lister, images, more);
  });
}

void remove(Value& relation, const Value& key, const Value& image, Shrinks shrinks) {
  const Edit edit(relation, key, 0);
  if (!edit.has_key() || !outlines::has_image(edit.group(), image)) {
    return edit.rehash(0, image);
  }
  if (has_several(edit.group())) {
    edit.remove_one_of_several([&](Value& images) { ordered_sets::erase(images, image); });
  } else {
    edit.remove_key(shrinks);
  }
  edit.rehash(-1, image);
}

void remove_key(Value& relation, const Value& key) {
  if (const Edit edit(relation, key, 0); edit.has_key()) {
    edit.remove_key(Shrinks::Yes);
  }
}

Value take_first_image(Lister& lister, Value& relation, const Value& key) {
  const Edit edit(relation, key, 0);
  Value image;
  if (!edit.has_key()) {
    return image;
  }
  if (has_several(edit.group())) {
    edit.remove_one_of_several(
        [&](Value& images) { image = ordered_sets::take_first(lister, images); });
  } else {
    image = first_image(edit.group());
    edit.remove_key(Shrinks::Yes);
  }
  return image;
}

Value image(const Value& relation, const Value& key) {
  const Value* group = find_group(relation, key);
  return group == nullptr || has_several(*group) ? Value() : first_image(*group);
}

Value take_image(Value& relation, const Value& key) {
  const Edit edit(relation, key, 0);
  if (!edit.has_key() || has_several(edit.group())) {
    return {};
  }
  Value image = first_image(edit.group());
  if (image.is_object()) {
    edit.replace_group(Value::boolean(false));
  }
  return image;
}

void assign_image(Value& relation, const Value& key, Value image) {
  const Edit edit(relation, key, 1);
  if (edit.has_key()) {
    return edit.replace_group(group_of(std::move(image)));
  }
  edit.add_key(group_of(std::move(image)));
  edit.grow_for_pairs();
}

void assign_images(Value& relation, const Value& key, const Value& images) {
  const Edit edit(relation, key, count_images(images));
  Value group = has_several(images) ? images : group_of(first_image(images));
  if (edit.has_key()) {
    return edit.replace_group(std::move(group));
  }
  edit.add_key(std::move(group));
  edit.grow_for_keys();
}

void list(Lister& lister, const Value& relation) {
  const Value& outline = outline_of(relation);
  lister.list(outline);
  for (const Value& entry : outline.as<Set>()) {
    if (const Value& group = entry.as<Tuple>()[1]; group.is_set()) {
      lister.list(group);
    }
  }
}

const Value& pairs_in_order(Lister& lister, const Value& relation) {
  const auto& folded = relation.as<Set>();
  if (const Tree tree = Tree::marked_on(relation); !tree.is_listed()) {
    list(lister, relation);
    folded.forget_unfolded();
    tree.listed().mark(folded.unfolded());
    tree.listed().mark(relation);
  }
  return folded.unfolded();
}

// A relation has no use for the height in its own marks, so that counts the loops.

void count_whole_loop(const Value& relation) {
  if (!is_worth_listing(relation)) {
    const Tree tree = Tree::marked_on(relation);
    tree.with_height(tree.height() + 1).mark(relation);
  }
}

bool is_worth_listing(const Value& relation) {
  const Tree tree = Tree::marked_on(relation);
  return tree.is_listed() || tree.height() == kLoopsPerListing;
}

Value range(const Value& relation) {
  // Room for all the images of a modest relation saves growing by steps.
  constexpr std::size_t kMostRoom = 1024;
  const std::size_t room = std::min(relation.as<Set>().size(), kMostRoom);
  Value images = Set::make(room);
  for (const Value& entry : outline_of(relation).as<Set>()) {
    if (const Value& group = entry.as<Tuple>()[1]; group.is_set()) {
      Set::insert_all(images, group.as<Set>());
    } else {
      Set::insert(images, group);
    }
  }
  return sets::trimmed(std::move(images), room);
}

}  // namespace polysetl::compat::relations
