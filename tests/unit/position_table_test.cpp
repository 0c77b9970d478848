#include "core/value/position_table.hpp"

#include <gtest/gtest.h>

namespace polysetl::testing {
namespace {

/// Fills a table with the multiples of `stride`, and removes every third.
double mean_distance(std::uint32_t stride, std::uint32_t count) {
  PositionTable table;
  for (MemberPosition position = 0; position < count; ++position) {
    table.reserve(1);
    table.add(position * stride, position);
  }
  double total = 0;
  for (MemberPosition position = 0; position < count; ++position) {
    PositionTable::Entry& entry = table.entry_of(position * stride, position);
    if (entry.is_free()) {
      ADD_FAILURE() << "lost " << position << " times " << stride;
      break;
    }
    total += table.distance_of(entry);
    if (position % 3 == 0) {
      table.remove(entry);
    }
  }
  return total / count;
}

TEST(PositionTable, ARunNeedsNoSearch) {
  EXPECT_EQ(mean_distance(1, 5000), 0);
}

TEST(PositionTable, NoStrideMakesSearchesLong) {
  // Powers of two defeat the first layout, and Fibonacci numbers the second.
  for (const std::uint32_t stride : {2, 144, 987, 1000, 1024, 6765, 46368, 65536, 317811}) {
    for (const std::uint32_t count : {300, 3000, 12000}) {
      EXPECT_LT(mean_distance(stride, count), 20) << count << " multiples of " << stride;
    }
  }
}

}  // namespace
}  // namespace polysetl::testing
