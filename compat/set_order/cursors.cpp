#include "compat/set_order/cursors.hpp"

#include "compat/set_order/relations.hpp"
#include "core/value/set_algebra.hpp"

namespace polysetl::compat {
namespace {

/// The key of a map's or an outline's entry, paired with its set of images.
Value with_image_set(const Value& entry, bool is_of_outline) {
  const Value& image = entry.as<Tuple>()[1];
  if (is_of_outline && outlines::has_several(image)) {
    return entry;
  }
  const Value& only = is_of_outline ? outlines::first_image(image) : image;
  return tuples::pair(entry.as<Tuple>()[0], sets::of_distinct({&only, 1}));
}

/// The state of one loop.
class Cursor final : public Extension {
 public:
  Cursor(Lister& lister, const Value& set, Items items)
      : lister_(lister),
        relation_(relations::is_relation(set) ? set : Value()),
        entries_(lister.walk(relation_.is_set() ? relations::outline_of(set) : set)),
        items_(items) {}

  [[nodiscard]] std::string_view type_name() const override { return "a loop over a set"; }
  [[nodiscard]] int compare(const Extension& /*other*/) const override { return 0; }
  [[nodiscard]] std::uint32_t hash() const override { return 0; }
  [[nodiscard]] std::string spelling() const override { return "<loop>"; }

  std::optional<Value> step() override {
    if (const Value* image = images_ ? images_->next() : nullptr) {
      return pair_with(*image);
    }
    images_.reset();
    const Value* entry = entries_.next();
    if (entry == nullptr) {
      if (relation_.is_set() && items_ == Items::Members) {
        relations::count_whole_loop(relation_);
      }
      return Value::hole();
    }
    if (items_ == Items::Members && !relation_.is_set()) {
      return *entry;
    }
    if (items_ == Items::Keys) {
      return entry->as<Tuple>()[0];
    }
    if (items_ == Items::ImageSets) {
      return with_image_set(*entry, relation_.is_set());
    }
    return entry->as<Tuple>()[1].is_set() ? first_pair(*entry) : *entry;
  }

 private:
  Value first_pair(const Value& entry) {
    pair_ = entry;
    images_ = lister_.walk(entry.as<Tuple>()[1]);
    return pair_with(*images_->next());
  }

  /// Most loops take a pair apart and let it go, so it can be used again.
  [[gnu::always_inline]] Value pair_with(const Value& image) {
    Tuple::own(pair_).replace(1, image);
    return pair_;
  }

  Lister& lister_;
  /// Undefined unless the set is a relation.
  Value relation_;
  /// Through the set, or a relation's outline.
  Walk entries_;
  Items items_;
  /// What is left of the images of the key in `pair_`, which is the latest item.
  std::optional<Walk> images_;
  Value pair_;
};

}  // namespace

Value loop_over(Lister& lister, const Value& set, Items items) {
  const bool is_relation = relations::is_relation(set);
  const Value& entries = is_relation ? relations::outline_of(set) : set;
  if (items == Items::Members && is_relation && relations::is_worth_listing(set)) {
    return relations::pairs_in_order(lister, set);
  }
  if (items == Items::Members && !is_relation && lister.list_or_index(set) == nullptr) {
    return set;
  }
  // So few items cost less to make at once than a cursor does.
  constexpr std::size_t kFewKeys = 4;
  if (items == Items::ImageSets && entries.as<Set>().size() <= kFewKeys) {
    lister.list(entries);
    Value all = Set::make(entries.as<Set>().size());
    for (const Value& entry : entries.as<Set>()) {
      Set::add_new(all, with_image_set(entry, is_relation));
    }
    return all;
  }
  return make_extension<Cursor>(lister, set, items);
}

bool is_cursor(const Value& value) {
  return extension_cast<Cursor>(value) != nullptr;
}

}  // namespace polysetl::compat
