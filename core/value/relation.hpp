#pragma once

#include <cstdint>

#include "core/value/heap.hpp"
#include "core/value/position_table.hpp"
#include "core/value/value.hpp"

// Programs use a set of pairs as a map from keys to sets: they read `f{x}`, compute a new set, and
// assign it back. With the pairs in slots, that would take a step for each image. A relation keeps
// each key's images as an ordinary set instead, so reading or assigning one only shares it.
//
// A program must not be able to tell the difference, so a relation also remembers the order in
// which its pairs were inserted. Each image set has its own images in that order. What is missing
// is how the keys took turns, and a log of runs supplies it. A run stands for images that were
// added to one key one after another, so assigning a whole image set logs a single run:
//
//     f{1} := {a, b};  f{2} with:= c;  f{1} with:= d;
//
//     groups:  1 -> {a, b, d}   2 -> {c}
//     runs:    two images of 1,  one image of 2,  one image of 1
//
// A relation belongs to a `Set`, and as there, updates are static functions of the set's holder.
namespace polysetl {

class Set;

class Relation : public HeapAllocated {
 public:
  /// Goes through the pairs in the order of insertion, without making them.
  class Reader {
   public:
    explicit Reader(const Relation& relation)
        : relation_(relation), next_run_(relation.first_run_) {}

    /// Moves to the next pair, and yields false if there is none.
    bool advance();
    [[nodiscard]] const Value& key() const { return *key_; }
    [[nodiscard]] const Value& image() const { return *image_; }

   private:
    const Relation& relation_;
    std::size_t next_run_;
    std::uint32_t left_in_run_ = 0;
    const Value* key_ = nullptr;
    const Value* image_ = nullptr;
  };

  /// Replaces a set of whole pairs by an equal relation.
  static void convert(Value& holder);

  /// Both yield whether the relation changed.
  static bool add(Value& holder, const Value& key, const Value& image);
  static bool remove(Value& holder, const Value& key, const Value& image);
  static void add_all(Value& holder, const Value& key, const Value& images);
  /// Removes the key's pairs, and appends one for each member of `images`, which it shares.
  static void assign(Value& holder, const Value& key, const Value& images);
  static void remove_key(Value& holder, const Value& key);
  /// For a key with just one image, which it yields. The pair keeps its place in the order.
  static Value exchange_image(Value& holder, const Value& key, Value image);
  /// The directory, which the caller may replace by any equal set.
  static Value& own_directory(Value& holder);

  /// A map with one pair for each key, in no particular order. Its images mean nothing elsewhere.
  [[nodiscard]] const Value& directory() const { return directory_; }
  /// The set of a key's images, which is never empty, or null if it has none.
  [[nodiscard]] const Value* images(const Value& key) const;
  [[nodiscard]] bool contains(const Value& pair) const;
  /// The earliest pair of a relation that is not empty.
  [[nodiscard]] Value front() const;
  /// The set of keys, each in the place of its earliest pair.
  [[nodiscard]] Value domain() const;
  /// An equal set with slots. It is kept until the relation changes.
  [[nodiscard]] const Value& pairs() const;

  template <class Visit>
  void for_each_child(Visit visit) {
    visit(directory_);
    visit(pairs_);
    for (Group& group : groups_) {
      visit(group.key);
      visit(group.images);
    }
    for (Run& run : runs_) {
      visit(run.key);
    }
  }

 private:
  class Update;

  /// Indexes into `groups_` and `runs_`.
  using GroupNumber = std::uint32_t;
  using RunNumber = std::uint32_t;
  static constexpr GroupNumber kNoGroup = kNowhere;

  struct Group {
    /// Undefined while the group is free.
    Value key;
    /// A set with slots. Nothing but this relation's own updates can move its members.
    Value images;
    /// Its runs from the earliest on, perhaps with some that have become empty.
    HeapVector<RunNumber> runs;
  };

  struct Run {
    /// Each run has its own, because equal sets may loop in different orders. Undefined once the
    /// run is empty.
    Value key;
    GroupNumber group;
    /// Its images are the first `count` members of the image set from this position on.
    MemberPosition start;
    std::uint32_t count;
  };

  [[nodiscard]] GroupNumber find_group(const Value& key) const;
  [[nodiscard]] RunNumber run_at(const Group& group, MemberPosition position) const;

  void add_group(const Value& key, Value images);
  void remove_group(GroupNumber number, const Value& key);
  template <class Insert>
  bool grow_group(GroupNumber number, const Value& key, Insert insert);
  void log_run(GroupNumber number, const Value& key, MemberPosition start,
               std::size_t count) noexcept;
  void shorten_run(Run& run, std::uint32_t count) noexcept;
  void empty_runs(Group& group) noexcept;
  void restart_runs(Group& group) noexcept;
  void drop_empty_runs() noexcept;

  /// Maps each key to its group number.
  Value directory_;
  /// Finds a key's group without going through the directory's slots and pairs, each of which is
  /// likely to be a miss in the cache. Its positions are group numbers.
  mutable PositionTable group_index_;
  HeapVector<Group> groups_;
  /// The groups that belong to no key, for new keys to take.
  HeapVector<GroupNumber> free_groups_;
  HeapVector<Run> runs_;
  /// All the runs before this one are empty.
  RunNumber first_run_ = 0;
  std::uint32_t empty_run_count_ = 0;
  std::size_t pair_count_ = 0;
  /// Undefined until `pairs` is called.
  mutable Value pairs_;
};

}  // namespace polysetl
