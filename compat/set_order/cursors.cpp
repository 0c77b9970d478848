#include "compat/set_order/cursors.hpp"

#include "compat/set_order/relations.hpp"
#include "core/value/set_algebra.hpp"

namespace polysetl::compat {
namespace {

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
      return tuples::pair(key_, *image);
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
    const Value& key = entry->as<Tuple>()[0];
    if (items_ == Items::Keys) {
      return key;
    }
    const Value& image = entry->as<Tuple>()[1];
    if (!relation_.is_set() || !image.is_set()) {
      return items_ == Items::Members ? *entry : tuples::pair(key, sets::of_distinct({&image, 1}));
    }
    if (items_ == Items::Members) {
      return first_pair(key, image);
    }
    return outlines::has_several(image)
               ? *entry
               : tuples::pair(key, sets::of_distinct({&outlines::only_image(image), 1}));
  }

 private:
  Value first_pair(const Value& key, const Value& images) {
    key_ = key;
    images_ = lister_.walk(images);
    return tuples::pair(key_, *images_->next());
  }

  Lister& lister_;
  /// Undefined unless the set is a relation.
  Value relation_;
  /// Through the set, or a relation's outline.
  Walk entries_;
  Items items_;
  /// What is left of the images of `key_`.
  std::optional<Walk> images_;
  Value key_;
};

}  // namespace

Value loop_over(Lister& lister, const Value& set, Items items) {
  if (items == Items::Members) {
    if (!relations::is_relation(set)) {
      if (lister.list_or_index(set) == nullptr) {
        return set;
      }
    } else if (relations::is_worth_listing(set)) {
      return relations::pairs_in_order(lister, set);
    }
  }
  return make_extension<Cursor>(lister, set, items);
}

bool is_cursor(const Value& value) {
  return extension_cast<Cursor>(value) != nullptr;
}

}  // namespace polysetl::compat
