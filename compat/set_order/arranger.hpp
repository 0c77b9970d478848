#pragma once

#include <vector>

#include "compat/set_order/arrangement.hpp"
#include "compat/set_order/weak_hash.hpp"
#include "core/value/set.hpp"

namespace polysetl::compat {

/// Operations on sets that also keep their `Arrangement` as the original's would be.
/// Each group of its methods has the source file named above it.
class Arranger {
 public:
  static constexpr std::size_t kMembersPerLeaf = 3;

  // arranged_sets.cpp
  /// A set that was made elsewhere is taken to have grown one member at a time.
  const Arrangement& arrangement_of(const Value& set);
  /// In the set's present order, whether that is by member or by key.
  std::vector<Value> members_of(const Value& set);
  /// As a set is made from a list of members, a range or a former.
  Value make_set(Values members);
  /// A set of distinct members whose tree has a given height.
  Value make_at_height(Values members, int height);
  /// Arranges a set as if it had grown from nothing, by `members` in turn.
  void arrange_by_growth(const Value& set, Values members, Arrangement::Tie tie,
                         std::size_t per_leaf = kMembersPerLeaf);
  /// Makes it be arranged by member.
  void use_as_set(Value& set);

  /// These require sets that are arranged by member.
  void add_members(Value& set, Values members);
  void remove_members(Value& set, Values members);
  void toggle_members(Value& set, Values members);
  Value first_member(const Value& set);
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
  /// Appends the pairs of one of the map's entries.
  void append_pairs(const Value& map, const Arrangement::Entry& entry, std::vector<Value>& pairs);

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

  void add_to_arrangement(Arrangement& arrangement, const Value& member);
  void remove_from_arrangement(Arrangement& arrangement, const Value& member);
  void add_image(Arrangement::Entry& entry, const Value& only_image, const Value& image);

  WeakHash hash_;
};

}  // namespace polysetl::compat
