#pragma once

#include <vector>

#include "compat/set_order/notes.hpp"
#include "compat/set_order/weak_hash.hpp"
#include "core/value/set.hpp"

namespace polysetl::compat {

inline bool is_whole_pair(const Value& value) {
  return is_pair(value) && value.as<Tuple>().size() == 2;
}

/// Operations on sets that also keep their order as the original's would be.
/// Each group of its methods has the source file named above it.
class Arranger {
 public:
  // listing.cpp
  /// Works it out if need be.
  const Arrangement& arrangement_of(const Value& set);

  /// A tuple of the members in order, if that is cheap or has been paid for. Otherwise a hole.
  Value members_for_loop(const Value& set);
  /// A tuple, in the set's present order, whether that is by member or by key.
  Value members_of(const Value& set);
  /// Requires a set that is arranged by member.
  Value first_member(const Value& set);
  /// Arranges a set as if it had grown from nothing, by `members` in turn.
  void arrange_by_growth(const Value& set, Values members, Arrangement::Tie tie,
                         std::size_t per_leaf = heights::kMembersPerLeaf);

  // arranged_sets.cpp
  /// As a set is made from a list of members, a range or a former.
  Value make_set(Values members);
  /// A set of distinct members whose tree has a given height.
  Value make_at_height(Values members, int height);
  /// Makes it be arranged by member.
  void use_as_set(Value& set);

  /// These require sets that are arranged by member.
  void add_members(Value& set, Values members);
  void remove_members(Value& set, Values members);
  void toggle_members(Value& set, Values members);
  void unite(Value& set, const Value& other);
  void subtract(Value& set, const Value& other);
  Value intersect(const Value& left, const Value& right);

  // arranged_maps.cpp
  /// Makes it be arranged by key. Yields false if it is not a map.
  bool use_as_map(Value& set);

  /// These require a map that is arranged by key.
  void add_pair(Value& map, const Value& key, const Value& image);
  void remove_pair(Value& map, const Value& key, const Value& image);
  void remove_key(Value& map, const Value& key);
  Value take_image(Value& map, const Value& key);
  void assign_image(Value& map, const Value& key, Value image);
  Value images_of(const Value& map, const Value& key);
  void assign_images(Value& map, const Value& key, Value images);
  /// As `f{x} with:= y` and `f{x} less:= y` do it.
  void change_images(Value& map, const Value& key, const Value& image, bool adds);
  Value domain_of(const Value& map);
  Value range_of(const Value& map);
  /// A set into which a small map's pairs were inserted in order. A hole for any other map.
  Value pairs_for_loop(const Value& map);
  /// The pair of an entry that has no set of images.
  static const Value& only_pair(const Value& map, const Arrangement::Entry& entry);
  /// Appends the pairs of one of the map's entries.
  void append_pairs(const Value& map, const Arrangement::Entry& entry, Value& pairs);

 private:
  /// Any update of a set forgets its note, so this holds the arrangement aside meanwhile.
  class Editing {
   public:
    Editing(Arranger& arranger, Value& set);
    Editing(const Editing&) = delete;
    Editing& operator=(const Editing&) = delete;
    ~Editing();

    Arrangement* operator->() const { return static_cast<Arrangement*>(arrangement_.object()); }
    Arrangement& operator*() const { return *operator->(); }

   private:
    Value& set_;
    Value arrangement_;
  };

  template <class Change>
  bool change_without_arranging(Value& set, Change change);
  Value sort_few(const Value& set);
  /// Whether `map`, with `new_key` if that is given, would be a small map.
  bool qualifies_as_small_map(const Set& map, Values new_key = {});
  void arrange_relation(Arrangement& by_key, const Value& set, Values pairs);
  void add_to_arrangement(Arrangement& arrangement, const Value& member);
  void remove_from_arrangement(Arrangement& arrangement, const Value& member);
  void add_image(Arrangement::Entry& entry, const Value& only_image, const Value& image);

  WeakHash hash_;
  /// The original has one empty set for every `{}`, so it is always shared.
  Value empty_ = Set::make();
};

}  // namespace polysetl::compat
