#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <vector>

#include "core/value/map.hpp"
#include "core/value/set_algebra.hpp"

namespace polysetl::testing {
namespace {

/// A set of pairs of integers as the language defines it: a list in the order of insertion.
class PairList {
 public:
  using Pair = std::pair<std::int64_t, std::int64_t>;

  void add(Pair pair) {
    if (std::ranges::count(pairs, pair) == 0) {
      pairs.push_back(pair);
    }
  }
  void remove_key(std::int64_t key) {
    std::erase_if(pairs, [&](Pair pair) { return pair.first == key; });
  }
  void assign(Pair pair) {
    if (std::ranges::count(pairs, pair.first, &Pair::first) == 1) {
      *std::ranges::find(pairs, pair.first, &Pair::first) = pair;
    } else {
      remove_key(pair.first);
      add(pair);
    }
  }
  [[nodiscard]] std::vector<std::int64_t> domain() const {
    std::vector<std::int64_t> keys;
    for (const auto& [key, image] : pairs) {
      if (std::ranges::count(keys, key) == 0) {
        keys.push_back(key);
      }
    }
    return keys;
  }

  std::vector<Pair> pairs;
};

std::vector<PairList::Pair> pairs_in(const Value& map) {
  std::vector<PairList::Pair> pairs;
  for (const Value& pair : map.as<Set>()) {
    pairs.emplace_back(pair.as<Tuple>()[0].as_small(), pair.as<Tuple>()[1].as_small());
  }
  return pairs;
}

std::vector<std::int64_t> integers_in(const Value& set) {
  std::vector<std::int64_t> integers;
  for (const Value& member : set.as<Set>()) {
    integers.push_back(member.as_small());
  }
  return integers;
}

void apply_random_update(Value& map, PairList& model, std::mt19937& random) {
  const auto below = [&](std::int64_t bound) {
    return static_cast<std::int64_t>(random() % bound);
  };
  const PairList::Pair pair(below(6), below(30));
  const Value key = Value::small(pair.first);
  const Value image = Value::small(pair.second);
  const Value other_key = Value::small(below(6));
  const Value others = maps::images(map.as<Set>(), {&other_key, 1});
  const std::int64_t action = below(20);
  if (action < 8) {
    maps::add_image(map, {&key, 1}, image);
    model.add(pair);
  } else if (action < 13) {
    maps::remove_image(map, {&key, 1}, image);
    std::erase(model.pairs, pair);
  } else if (action < 16 && !model.pairs.empty()) {
    Set::take_front(map);
    model.pairs.erase(model.pairs.begin());
  } else if (action == 16) {
    maps::assign(map, {&key, 1}, image);
    model.assign(pair);
  } else {
    (action == 17 ? maps::assign_images : maps::add_images)(map, {&key, 1}, others);
    if (action == 17) {
      model.remove_key(pair.first);
    }
    for (const std::int64_t other : integers_in(others)) {
      model.add({pair.first, other});
    }
  }
}

TEST(RelationProperty, KeepsThePairsInTheOrderOfInsertion) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    std::mt19937 random(seed);
    Value map = Set::make();
    PairList model;
    for (int round = 0; round < 20; ++round) {
      const Value snapshot = round % 2 == 0 ? map : Set::make();
      const std::vector<PairList::Pair> old_pairs = pairs_in(snapshot);
      for (int step = 0; step < 30; ++step) {
        apply_random_update(map, model, random);
      }
      ASSERT_EQ(pairs_in(snapshot), old_pairs) << "seed " << seed;
      ASSERT_EQ(pairs_in(map), model.pairs) << "seed " << seed;
      ASSERT_EQ(integers_in(maps::domain(map.as<Set>())), model.domain()) << "seed " << seed;
      ASSERT_EQ(hash(map), hash(Set::copy_of(map.as<Set>(), 0))) << "seed " << seed;
    }
    EXPECT_TRUE(map.as<Set>().is_relation()) << "seed " << seed;
  }
}

}  // namespace
}  // namespace polysetl::testing
