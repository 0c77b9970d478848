#include <gtest/gtest.h>

#include "core/value/cells.hpp"
#include "core/value/heap.hpp"
#include "core/value/map.hpp"
#include "core/value/number.hpp"
#include "core/value/set_algebra.hpp"
#include "core/value/string.hpp"
#include "core/value/tuple.hpp"

namespace polysetl {
namespace {

Value pair_of(std::int64_t key, std::int64_t image) {
  return tuples::make({Value::small(key), Value::small(image)});
}

TEST(Values, EverydayValuesNeedNoAllocation) {
  for (const Value& value : {Value::integer(Value::kMaxSmall), Value::real(0.0), Value::real(-1e30),
                             Value::string("seven!!"), Value::boolean(true), Value::atom(9)}) {
    EXPECT_FALSE(value.is_object());
  }
}

TEST(Values, RealsKeepEveryBit) {
  for (const double number : {0.1, -2.5e-300, 1.7e308, 5e-324, 6.9e38}) {
    EXPECT_EQ(Value::real(number).as_real(), number);
  }
}

TEST(Values, AnIntegerHasOneForm) {
  const Value largest = Value::small(Value::kMaxSmall);
  const Value beyond = integers::add(largest, Value::small(1));
  EXPECT_TRUE(beyond.is_object());
  EXPECT_TRUE(integers::subtract(beyond, Value::small(1)).is_same(largest));
}

TEST(Values, AStringHasOneForm) {
  Value text = Value::string("a rather long string");
  strings::keep(text, 2, 6);
  EXPECT_TRUE(text.is_same(Value::string("rather")));
}

TEST(Tuples, AnUpdateCopiesOnlyWhatIsShared) {
  Value tuple = pair_of(1, 2);
  const Object* const original = tuple.object();
  tuples::assign(tuple, 0, Value::small(5));
  EXPECT_EQ(tuple.object(), original);

  const Value alias = tuple;
  tuples::assign(tuple, 0, Value::small(6));
  EXPECT_TRUE(equal(alias, pair_of(5, 2)));
  EXPECT_TRUE(equal(tuple, pair_of(6, 2)));
}

TEST(Sets, OrderOfInsertionAffectsNeitherEqualityNorHash) {
  Value rising = Set::make();
  Value falling = Set::make();
  for (int number = 0; number < 100; ++number) {
    Set::insert(rising, Value::small(number));
    Set::insert(falling, Value::small(99 - number));
  }
  EXPECT_TRUE(equal(rising, falling));
  EXPECT_EQ(hash(rising), hash(falling));
  EXPECT_EQ((*falling.as<Set>().begin()).as_small(), 99);
}

TEST(Maps, AKeyWithTwoImagesHasNoSingleOne) {
  Value map = Set::make();
  Set::insert(map, pair_of(1, 2));
  Set::insert(map, pair_of(1, 3));
  const Value key = Value::small(1);
  EXPECT_TRUE(maps::image(map.as<Set>(), {&key, 1}).is_undefined());
  EXPECT_EQ(maps::images(map.as<Set>(), {&key, 1}).as<Set>().size(), 2U);
}

/// `{[1, 2], [1, 3], [4, 5]}`
Value small_relation() {
  Value pairs = sets::make(std::array{pair_of(1, 2), pair_of(1, 3), pair_of(4, 5)});
  Relation::convert(pairs);
  return pairs;
}

TEST(Relations, ReadAsTheirPairs) {
  const Value pairs = sets::make(std::array{pair_of(4, 5), pair_of(1, 3), pair_of(1, 2)});
  const Value relation = small_relation();
  EXPECT_TRUE(relation.as<Set>().contains(pair_of(1, 3)));
  EXPECT_FALSE(relation.as<Set>().contains(pair_of(4, 3)));
  EXPECT_TRUE(equal(pairs, relation) && equal(relation, pairs));
  EXPECT_TRUE(equal(relation, small_relation()));
  EXPECT_EQ(hash(relation), hash(pairs));
  EXPECT_EQ(compare(relation, pairs), 0);
}

TEST(Relations, AnUpdateChangesOnlyItsOwnCopy) {
  const Value relation = small_relation();
  Value more = relation;
  Value fewer = relation;
  EXPECT_TRUE(Set::insert(more, Value::small(6)));
  EXPECT_TRUE(Set::erase(fewer, pair_of(1, 2)));
  EXPECT_TRUE(equal(fewer, sets::make(std::array{pair_of(1, 3), pair_of(4, 5)})));
  EXPECT_TRUE(sets::is_subset(relation.as<Set>(), more.as<Set>()));
  EXPECT_EQ(more.as<Set>().size(), 4U);
  EXPECT_TRUE(equal(relation, small_relation()));
}

TEST(Relations, ShareAnImageSetThatIsAssigned) {
  const Value images = sets::make(std::array{Value::small(7), Value::small(8)});
  const Value key = Value::small(4);
  Value relation = small_relation();
  maps::assign_images(relation, {&key, 1}, images);
  EXPECT_TRUE(maps::images(relation.as<Set>(), {&key, 1}).is_same(images));
}

TEST(Heap, ABlockThatWasJustFreedStillCountsAgainstTheLimit) {
  constexpr std::size_t kBytes = 40;
  deallocate(allocate(kBytes), kBytes);
  HeapAccount& account = heap_account();
  const std::int64_t in_use = account.in_use;
  const std::int64_t limit = account.limit;
  account.limit = in_use;
  EXPECT_THROW(allocate(kBytes), std::bad_alloc);
  account.limit = limit;
  EXPECT_EQ(account.in_use, in_use);
}

TEST(Cells, TheCollectorFreesACycleOnlyWhenNothingHoldsIt) {
  static constexpr CellsKind kKind{"test"};
  CycleCollector collector;
  const Value witness = pair_of(1, 2);
  Value cycle = collector.make_cells(kKind, 2);
  Cells::of(cycle)[0] = tuples::make({cycle});
  Cells::of(cycle)[1] = witness;
  collector.collect();
  EXPECT_FALSE(witness.is_unshared());
  cycle = Value();
  collector.collect();
  EXPECT_TRUE(witness.is_unshared());
}

}  // namespace
}  // namespace polysetl
