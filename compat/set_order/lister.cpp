#include "compat/set_order/lister.hpp"

#include <array>
#include <cstring>
#include <numeric>

namespace polysetl::compat {
namespace {

/// So many are sorted by insertion, and sorted again whenever they are looked at after a change.
constexpr std::size_t kFew = 16;

/// Sorting leaves each count of references as it was, so a member is held here as a bare word.
struct Ranked {
  std::uint64_t rank;
  std::uint64_t word;
};

[[gnu::always_inline]] inline void sort_by_insertion(std::span<Ranked> entries) {
  for (std::size_t next = 1; next < entries.size(); ++next) {
    const Ranked entry = entries[next];
    std::size_t place = next;
    for (; place > 0 && entry.rank < entries[place - 1].rank; --place) {
      entries[place] = entries[place - 1];
    }
    entries[place] = entry;
  }
}

/// Deals the entries out by the leading bits of their ranks, which leaves little to sort.
void sort_in_buckets(std::span<const Ranked> entries, int bits, std::span<Ranked> sorted) {
  const int shift = 64 - bits;
  HeapArray<MemberPosition> ends(std::size_t{1} << bits);
  ends.fill_bytes(0);
  MemberPosition largest = 0;
  for (const Ranked& entry : entries) {
    largest = std::max(largest, ++ends[entry.rank >> shift]);
  }
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), MemberPosition{0});
  for (const Ranked& entry : entries) {
    sorted[ends[entry.rank >> shift]++] = entry;
  }
  if (largest <= 2 * kFew) {
    sort_by_insertion(sorted);
  } else if (!std::ranges::is_sorted(sorted, {}, &Ranked::rank)) {
    std::ranges::stable_sort(sorted, {}, &Ranked::rank);
  }
}

[[gnu::always_inline]] inline void rank_members(const Set& set, Tree tree, WeakHash& hash,
                                                Ranked* entries) {
  for (const Value& member : set) {
    *entries++ = {tree.rank_of(hash(tree.entry_of(member))), member.bits()};
  }
}

[[gnu::always_inline]] inline void place_members(const Value& set, const Ranked* entries) {
  for (Value& place : Set::places_to_permute(set)) {
    std::construct_at(&place, Value::adopt_bits(entries++->word));
  }
}

/// The members before the last `count` are in order.
[[gnu::noinline]] void insert_newcomers(const Value& set, Tree tree, WeakHash& hash,
                                        std::size_t count) {
  const auto hash_of = [&](const Value& member) { return hash(tree.entry_of(member)); };
  const auto precedes = [&](std::int64_t one, std::int64_t other) {
    return tree.precedes(one, other);
  };
  const std::span<Value> places = Set::places_to_permute(set);
  for (Value& newcomer : places.last(count)) {
    Value* place =
        std::ranges::upper_bound(places.data(), &newcomer, hash_of(newcomer), precedes, hash_of);
    const std::uint64_t word = newcomer.bits();
    std::memmove(static_cast<void*>(place + 1), static_cast<const void*>(place),
                 (&newcomer - place) * sizeof(Value));
    std::construct_at(place, Value::adopt_bits(word));
  }
}

void sort_up_to_two(const Value& set, Tree tree, WeakHash& hash) {
  const auto& members = set.as<Set>();
  if (members.size() == 2 && tree.precedes(hash(tree.entry_of(*++members.begin())),
                                           hash(tree.entry_of(*members.begin())))) {
    std::ranges::reverse(Set::places_to_permute(set));
  }
  members.forget_note();
}

[[gnu::noinline]] void sort_few(const Value& set, Tree tree, WeakHash& hash) {
  std::array<Ranked, kFew> entries;
  rank_members(set.as<Set>(), tree, hash, entries.data());
  sort_by_insertion({entries.data(), set.as<Set>().size()});
  place_members(set, entries.data());
}

[[gnu::noinline]] void sort_many(const Value& set, Tree tree, WeakHash& hash) {
  const std::size_t size = set.as<Set>().size();
  const HeapArray<Ranked> entries(2 * size);
  rank_members(set.as<Set>(), tree, hash, entries.data());
  sort_in_buckets(entries.first(size), tree.bucket_bits(size), entries.last(size));
  place_members(set, &entries[size]);
}

}  // namespace

const Value* Walk::next_by_index() {
  if (Tree::marked_on(set_).is_listed()) {
    // Something in the loop has had the set sorted, which also left no holes between its members.
    index_ = {};
    position_ = set_.as<Set>().first() + count_;
    return next_place();
  }
  const Values places = set_.as<Set>().places();
  RankIndex& index = index_in(index_);
  position_ = count_++ == 0 ? index.first(places) : index.next(places, position_);
  return position_ != kNowhere ? &places[position_] : nullptr;
}

void Lister::sort(const Value& set, Tree tree) {
  const std::size_t size = set.as<Set>().size();
  if (size > kFew) {
    sort_many(set, tree, hash_);
  } else if (size <= 2) {
    sort_up_to_two(set, tree, hash_);
  } else if (const std::optional<std::size_t> count = tree.newcomers()) {
    insert_newcomers(set, tree, hash_, std::min(*count, size));
  } else {
    sort_few(set, tree, hash_);
  }
  tree.listed().mark(set);
  if (size > kFew) {
    set.as<Set>().note() = make_extension<RankIndex>(tree, size);
  }
}

/// Whatever makes a set lose its note or outgrow it takes as long as a sort, and so pays for one.
/// So do loops that have gone through the set a few times since it last changed.
RankIndex* Lister::sort_or_index(const Value& set) {
  constexpr std::size_t kLoopsPerSort = 4;
  const Tree tree = trees::of(set);
  const auto& members = set.as<Set>();
  if (members.size() > kFew && members.has_note() && members.note().holds(Type::Extension)) {
    RankIndex& index = index_in(members.note());
    if (index.suits(tree, members.size()) && index.steps() < kLoopsPerSort * members.size()) {
      try {
        index.catch_up(members.places(), hash_);
      } catch (...) {
        // An index that fails halfway must not be used again.
        members.forget_note();
        throw;
      }
      return &index;
    }
  }
  sort(set, tree);
  return nullptr;
}

bool Lister::has_ties(const Set& listed) {
  return trees::may_tie(listed) &&
         std::ranges::adjacent_find(listed, {}, std::ref(hash_)) != listed.end();
}

bool Lister::keys_may_tie(const Set& pairs) {
  if (!trees::may_tie(pairs, Tree(0, Tree::kByKey))) {
    return false;
  }
  if (pairs.size() > kFew) {
    return true;
  }
  std::array<std::int64_t, kFew> hashes;
  std::int64_t* end = hashes.data();
  return std::ranges::any_of(pairs, [&](const Value& pair) {
    *end = hash_(pair.as<Tuple>()[0]);
    const bool is_repeat = std::find(hashes.data(), end, *end) != end;
    ++end;
    return is_repeat;
  });
}

}  // namespace polysetl::compat
