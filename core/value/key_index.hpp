#pragma once

#include <cassert>
#include <cstdint>

#include "core/value/compare.hpp"
#include "core/value/position_table.hpp"
#include "core/value/tuple.hpp"

// A set serves as a map through an index that groups its tuples by key. A hash table finds the
// earliest member with a key, and the members that share the key are linked in a ring, in the order
// of their positions. Most maps have one image for each key, and so need no links at all.
namespace polysetl {

/// Whether `member` is a tuple that can be found by its first `arity` components.
/// A pair whose second component is undefined is one component long, and still has a key.
inline bool has_key(const Value& member, std::size_t arity) {
  return member.is_tuple() && member.as<Tuple>().size() > (arity == 1 ? 0 : arity);
}

inline bool is_pair(const Value& member) {
  return has_key(member, 1) && member.as<Tuple>().size() <= 2 &&
         !member.as<Tuple>()[0].is_undefined();
}

/// A pair that has its image.
inline bool is_whole_pair(const Value& member) {
  return is_pair(member) && member.as<Tuple>().size() == 2;
}

inline const Value& key_of(const Value& pair) {
  return pair.as<Tuple>()[0];
}

/// Requires `has_key(member, key.size())`.
[[gnu::always_inline]] inline bool starts_with(const Value& member, Values key) {
  const Value* components = member.as<Tuple>().begin();
  for (std::size_t index = 0; index < key.size(); ++index) {
    if (!equal(components[index], key[index])) {
      return false;
    }
  }
  return true;
}

[[gnu::always_inline]] inline bool is_tuple_of(const Value& value, Values components) {
  return value.is_tuple() && value.as<Tuple>().size() == components.size() &&
         starts_with(value, components);
}

/// Groups the tuples of one set by their first `arity` components.
/// It covers the members up to some position, and catches up with later ones when it is next used.
class KeyIndex {
 public:
  explicit KeyIndex(std::size_t arity) : arity_(arity) { heads_.reserve(0); }

  [[nodiscard]] std::size_t arity() const { return arity_; }
  [[nodiscard]] bool all_pairs() const { return non_pairs_ == 0; }
  /// Whether some pair lacks its image.
  [[nodiscard]] bool has_bare_keys() const { return bare_keys_ > 0; }
  [[nodiscard]] bool is_single_valued() const { return links_.empty(); }
  [[nodiscard]] bool covers(std::size_t end) const { return covered_ == end; }

  void catch_up(Values members);
  /// Stops short of a member whose key is taken. Yields whether all the keys differ.
  bool catch_up_while_keys_differ(Values members);
  /// Covers one more member, a pair with a new key.
  [[gnu::always_inline]] void add_new_key(const Value& pair) {
    assert(is_single_valued());
    const std::uint32_t key_hash = hash(key_of(pair));
    heads_.reserve(1);
    heads_.add(key_hash, covered_);
    ++covered_;
  }
  void remove(Values members, MemberPosition position);

  /// The earliest member with this key.
  [[gnu::always_inline]] MemberPosition first(const Value* members, Values key) {
    return entry_for(members, key, hash_key(key)).position;
  }

  /// The same in an index by one component, for the key that has this hash and satisfies `is_key`.
  template <class IsKey>
  [[gnu::always_inline]] MemberPosition first(const Value* members, std::uint32_t key_hash,
                                              IsKey is_key) {
    const auto is_at = [&](MemberPosition position) { return is_key(key_of(members[position])); };
    return heads_.probe(key_hash, is_at).position;
  }

  /// The position of the earliest member with each key, in ascending order.
  HeapVector<MemberPosition> earliest_members();

  /// The next member with the same key. After the last comes the first again.
  [[nodiscard]] MemberPosition next(MemberPosition position) const {
    return links_.empty() ? position : links_[position].next;
  }

  /// Where the image set of the group that starts at `first` may be kept, or null.
  /// A set stored there is kept up to date, so that reading an image costs nothing.
  Value* cached_images(MemberPosition first) {
    return links_.empty() ? nullptr : &links_[first].images;
  }

  void forget_images(MemberPosition first) {
    if (first < links_.size()) {
      links_[first].images.drop();
    }
  }

  template <class Visit>
  void for_each_child(Visit visit) {
    for (Link& link : links_) {
      visit(link.images);
    }
  }

 private:
  struct Link {
    MemberPosition previous;
    MemberPosition next;
    Value images = {};
  };

  /// A lambda would do, but the compiler cannot be made to inline one.
  struct HasKey {
    [[gnu::always_inline]] bool operator()(MemberPosition position) const {
      return starts_with(members[position], key);
    }

    const Value* members;
    Values key;
  };

  [[gnu::always_inline]] static std::uint32_t hash_key(Values key) {
    return key.size() == 1 ? hash(key[0]) : hash_all(key);
  }

  [[gnu::always_inline]] PositionTable::Entry& entry_for(const Value* members, Values key,
                                                         std::uint32_t key_hash) {
    return heads_.probe(key_hash, HasKey{members, key});
  }

  /// Both yield false if they meet a key that is taken, and `may_link` is false.
  bool cover(Values members, bool may_link);
  bool add(Values members, Values key, bool may_link);
  /// Makes a member the last of the group that starts at `first`.
  void link(Values members, MemberPosition position, MemberPosition first);
  void extend_links(std::size_t count);
  Value take_images_for_update(MemberPosition first, const Tuple& member);

  std::uint32_t arity_;
  std::uint32_t covered_ = 0;
  std::uint32_t non_pairs_ = 0;
  std::uint32_t bare_keys_ = 0;
  PositionTable heads_;
  /// By position. Empty while no two members share a key, as in most maps.
  HeapVector<Link> links_;
};

}  // namespace polysetl
