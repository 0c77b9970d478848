#include "core/value/relation.hpp"

#include <algorithm>
#include <cassert>

#include "core/value/compare.hpp"
#include "core/value/map.hpp"
#include "core/value/set_algebra.hpp"
#include "core/value/set_filler.hpp"

namespace polysetl {
namespace {

/// Each update asks for its memory first, so that running out leaves the relation as it was.
template <class Item>
void make_room_for_one(HeapVector<Item>& items) {
  if (items.size() == items.capacity()) {
    items.reserve(2 * items.size() + 4);
  }
}

/// Runs name images by position, so an image set must have slots.
const Value& with_slots(const Value& set) {
  return set.as<Set>().is_relation() ? set.as<Set>().relation().pairs() : set;
}

}  // namespace

/// Makes a relation unshared for the length of one update, and then gives its set the new size.
class Relation::Update {
 public:
  /// `most_added` bounds how many pairs the relation may gain.
  explicit Update(Value& holder, std::size_t most_added = 0)
      : old_hash_(holder.as<Set>().hash_), set_(unshare(holder)) {
    if (set_.size() + most_added > kMaxLength) {
      fail_too_long();
    }
    set_.hash_ = Set::kUnknownHash;
    relation().pairs_.drop();
  }
  Update(const Update&) = delete;
  Update& operator=(const Update&) = delete;
  ~Update() {
    relation().drop_empty_runs();
    set_.size_ = relation().pair_count_;
  }

  [[nodiscard]] Relation& relation() const { return *set_.extras_->relation; }

  void keep_hash() const { set_.hash_ = old_hash_; }
  /// Keeps the set's hash known, when it has gained (1) or lost (-1) just this pair.
  void rehash(int change, const Value& key, const Value& image) const {
    if (old_hash_ != Set::kUnknownHash) [[unlikely]] {
      set_.hash_ = old_hash_ + change * Set::share_of(hash_pair(key, image));
    }
  }

  static Value make_set(std::unique_ptr<Relation> relation) {
    Value holder = Set::make();
    Set& set = Set::own(holder);
    set.extras().relation = std::move(relation);
    set.is_relation_ = true;
    set.keys_ = Set::Keys::FailedCheck;
    set.size_ = set.relation().pair_count_;
    set.filter_ = Set::kObjectBit;
    return holder;
  }

 private:
  static Set& unshare(Value& holder) {
    if (!holder.is_unshared()) [[unlikely]] {
      holder = make_set(std::make_unique<Relation>(holder.as<Set>().relation()));
    }
    assert(holder.as<Set>().is_relation());
    return *static_cast<Set*>(holder.object());
  }

  std::uint32_t old_hash_;
  Set& set_;
};

bool Relation::Reader::advance() {
  if (left_in_run_ > 0) {
    ++image_;
  }
  while (left_in_run_ == 0) {
    if (next_run_ == relation_.runs_.size()) {
      return false;
    }
    const Run& run = relation_.runs_[next_run_++];
    if (run.count > 0) {
      const auto& images = relation_.groups_[run.group].images.as<Set>();
      key_ = &run.key;
      image_ = &images.slots()[std::max(run.start, images.first())];
      left_in_run_ = run.count;
    }
  }
  while (image_->is_hole()) {
    ++image_;
  }
  --left_in_run_;
  return true;
}

Relation::GroupNumber Relation::find_group(const Value& key) const {
  const auto has_the_key = [&](GroupNumber number) { return equal(groups_[number].key, key); };
  return group_index_.probe(hash(key), has_the_key).position;
}

Relation::RunNumber Relation::run_at(const Group& group, MemberPosition position) const {
  const auto start_of = [&](RunNumber run) { return runs_[run].start; };
  // Each run starts later than the one before, so no run after this one can hold the position. It
  // is the right one if the group has a single run, or a run for each image.
  const RunNumber latest = group.runs[std::min<std::size_t>(position, group.runs.size() - 1)];
  if (start_of(latest) <= position) {
    return latest;
  }
  return *std::prev(std::ranges::upper_bound(group.runs, position, {}, start_of));
}

const Value* Relation::images(const Value& key) const {
  const GroupNumber number = find_group(key);
  return number != kNoGroup ? &groups_[number].images : nullptr;
}

bool Relation::contains(const Value& pair) const {
  const Value* found = is_whole_pair(pair) ? images(pair.as<Tuple>()[0]) : nullptr;
  return found != nullptr && found->as<Set>().contains(pair.as<Tuple>()[1]);
}

Value Relation::front() const {
  const Run& run = runs_[first_run_];
  return tuples::pair(run.key, groups_[run.group].images.as<Set>().front());
}

Value Relation::domain() const {
  HeapVector<RunNumber> earliest_runs;
  earliest_runs.reserve(directory_.as<Set>().size());
  for (const Value& entry : directory_.as<Set>()) {
    const Group& group = groups_[entry.as<Tuple>()[1].as_small()];
    earliest_runs.push_back(run_at(group, group.images.as<Set>().first()));
  }
  if (!std::ranges::is_sorted(earliest_runs)) {
    std::ranges::sort(earliest_runs);
  }
  Value keys = Set::make(earliest_runs.size());
  for (SetFiller filler(keys); const RunNumber run : earliest_runs) {
    filler.add(runs_[run].key);
  }
  return keys;
}

const Value& Relation::pairs() const {
  if (pairs_.is_undefined()) {
    Value pairs = Set::make(pair_count_);
    for (Reader reader(*this); reader.advance();) {
      Set::add_new(pairs, tuples::pair(reader.key(), reader.image()));
    }
    pairs_ = std::move(pairs);
  }
  return pairs_;
}

/// Requires room for one more run, in the log and in the group.
void Relation::log_run(GroupNumber number, const Value& key, MemberPosition start,
                       std::size_t count) noexcept {
  pair_count_ += count;
  if (!runs_.empty() && runs_.back().key.is_same(key)) {
    runs_.back().count += count;
    return;
  }
  groups_[number].runs.push_back(runs_.size());
  runs_.push_back({key, number, start, static_cast<std::uint32_t>(count)});
}

void Relation::shorten_run(Run& run, std::uint32_t count) noexcept {
  assert(count <= run.count);
  pair_count_ -= count;
  run.count -= count;
  if (run.count == 0 && count > 0) {
    run.key = {};
    ++empty_run_count_;
  }
}

void Relation::empty_runs(Group& group) noexcept {
  for (const RunNumber run : group.runs) {
    shorten_run(runs_[run], runs_[run].count);
  }
  group.runs.clear();
}

/// After the image set has closed up its holes, each run starts where the one before it ends.
void Relation::restart_runs(Group& group) noexcept {
  std::erase_if(group.runs, [&](RunNumber run) { return runs_[run].count == 0; });
  MemberPosition start = 0;
  for (const RunNumber run : group.runs) {
    runs_[run].start = start;
    start += runs_[run].count;
  }
}

/// Shortens the log once most of it is empty, so that the updates which emptied it pay for that.
void Relation::drop_empty_runs() noexcept {
  if (std::size_t{empty_run_count_} * 2 > runs_.size()) {
    for (const Run& run : runs_) {
      groups_[run.group].runs.clear();
    }
    std::erase_if(runs_, [](const Run& run) { return run.count == 0; });
    for (RunNumber run = 0; run < runs_.size(); ++run) {
      groups_[runs_[run].group].runs.push_back(run);
    }
    first_run_ = 0;
    empty_run_count_ = 0;
  }
  while (first_run_ < runs_.size() && runs_[first_run_].count == 0) {
    ++first_run_;
  }
}

void Relation::add_group(const Value& key, Value images) {
  assert(!images.as<Set>().empty() && !images.as<Set>().is_relation());
  if (free_groups_.empty()) {
    make_room_for_one(free_groups_);
    groups_.emplace_back();
    free_groups_.push_back(groups_.size() - 1);
  }
  const GroupNumber number = free_groups_.back();
  Group& group = groups_[number];
  make_room_for_one(runs_);
  make_room_for_one(group.runs);
  // If the directory then fails to grow, this entry names a free group, and so matches no key.
  group_index_.reserve(1);
  group_index_.add(hash(key), number);
  Set::add_new_key(directory_, tuples::pair(key, Value::small(number)));
  free_groups_.pop_back();
  group.key = key;
  group.images = std::move(images);
  log_run(number, key, 0, group.images.as<Set>().size());
}

void Relation::remove_group(GroupNumber number, const Value& key) {
  Group& group = groups_[number];
  make_room_for_one(free_groups_);
  maps::remove_key(directory_, {&key, 1});
  group_index_.remove(group_index_.entry_of(hash(group.key), number));
  free_groups_.push_back(number);
  empty_runs(group);
  group.key = {};
  group.images = {};
}

/// Has `insert` add to a group's image set, and logs what it added. Yields whether it added any.
/// If `insert` fails, it must leave the set as it was.
template <class Insert>
bool Relation::grow_group(GroupNumber number, const Value& key, Insert insert) {
  Group& group = groups_[number];
  make_room_for_one(runs_);
  make_room_for_one(group.runs);
  const std::size_t old_size = group.images.as<Set>().size();
  const std::size_t old_end = group.images.as<Set>().slots().size();
  insert(group.images);
  const std::size_t added = group.images.as<Set>().size() - old_size;
  const std::size_t start = group.images.as<Set>().slots().size() - added;
  if (start != old_end) {
    restart_runs(group);
  }
  if (added > 0) {
    log_run(number, key, start, added);
  }
  return added > 0;
}

void Relation::convert(Value& holder) {
  auto empty = std::make_unique<Relation>();
  empty->directory_ = Set::make();
  empty->group_index_.reserve(0);
  Value relation = Update::make_set(std::move(empty));
  for (const Value& pair : holder.as<Set>()) {
    assert(is_whole_pair(pair));
    add(relation, pair.as<Tuple>()[0], pair.as<Tuple>()[1]);
  }
  holder = std::move(relation);
}

bool Relation::add(Value& holder, const Value& key, const Value& image) {
  const Update update(holder, 1);
  Relation& relation = update.relation();
  bool is_new = true;
  if (const GroupNumber number = relation.find_group(key); number == kNoGroup) {
    relation.add_group(key, sets::of_distinct({&image, 1}));
  } else {
    is_new = relation.grow_group(number, key, [&](Value& images) { Set::insert(images, image); });
  }
  is_new ? update.rehash(1, key, image) : update.keep_hash();
  return is_new;
}

void Relation::add_all(Value& holder, const Value& key, const Value& images) {
  const Relation& old = holder.as<Set>().relation();
  const GroupNumber number = old.find_group(key);
  if (number == kNoGroup) {
    return assign(holder, key, images);
  }
  const Value& known = old.groups_[number].images;
  const Value missing = sets::difference(images.as<Set>(), known.as<Set>());
  // Most unions on the way to a fixed point add nothing, and then a shared set need not be copied.
  if (missing.as<Set>().empty()) {
    return;
  }
  const Update update(holder, missing.as<Set>().size());
  update.relation().grow_group(
      number, key, [&](Value& grown) { sets::unite_disjoint(grown, missing.as<Set>()); });
}

bool Relation::remove(Value& holder, const Value& key, const Value& image) {
  const Relation& old = holder.as<Set>().relation();
  const GroupNumber number = old.find_group(key);
  const MemberPosition position =
      number != kNoGroup ? old.groups_[number].images.as<Set>().find_for_update(image) : kNowhere;
  if (position == kNowhere) {
    return false;
  }
  const Update update(holder);
  Relation& relation = update.relation();
  if (Group& group = relation.groups_[number]; group.images.as<Set>().size() == 1) {
    relation.remove_group(number, key);
  } else {
    const std::size_t old_end = group.images.as<Set>().slots().size();
    Set::remove(group.images, position);
    relation.shorten_run(relation.runs_[relation.run_at(group, position)], 1);
    if (group.images.as<Set>().slots().size() != old_end) {
      relation.restart_runs(group);
    }
  }
  update.rehash(-1, key, image);
  return true;
}

void Relation::assign(Value& holder, const Value& key, const Value& images) {
  const std::size_t count = images.as<Set>().size();
  if (count == 0) {
    return remove_key(holder, key);
  }
  Value shared = with_slots(images);
  const Update update(holder, count);
  Relation& relation = update.relation();
  const GroupNumber number = relation.find_group(key);
  if (number == kNoGroup) {
    return relation.add_group(key, std::move(shared));
  }
  Group& group = relation.groups_[number];
  make_room_for_one(relation.runs_);
  relation.empty_runs(group);
  group.images = std::move(shared);
  relation.log_run(number, key, 0, count);
}

void Relation::remove_key(Value& holder, const Value& key) {
  if (const GroupNumber number = holder.as<Set>().relation().find_group(key); number != kNoGroup) {
    Update(holder).relation().remove_group(number, key);
  }
}

Value Relation::exchange_image(Value& holder, const Value& key, Value image) {
  const Update update(holder);
  Relation& relation = update.relation();
  Group& group = relation.groups_[relation.find_group(key)];
  assert(group.images.as<Set>().size() == 1);
  Value old = group.images.as<Set>().front();
  group.images = sets::of_distinct({&image, 1});
  relation.restart_runs(group);
  return old;
}

Value& Relation::own_directory(Value& holder) {
  const Update update(holder);
  update.keep_hash();
  Value& directory = update.relation().directory_;
  Set::own(directory);
  return directory;
}

}  // namespace polysetl
