#include <gtest/gtest.h>

#include "balm/storage/objects.hpp"
#include "core/value/fault.hpp"
#include "core/value/number.hpp"

namespace polysetl::cdc {
namespace {

Word root_word_of(const Value& value) {
  Storage storage(100);
  const TypeRegistry types;
  Objects(storage, types, Graphics::Either).push(value);
  return storage.pop();
}

TEST(Storage, HasTheRootWordsOfTheNewsletter) {
  EXPECT_EQ(octal(root_word_of(Value::small(5))), "24000000000002400000");
  EXPECT_EQ(octal(root_word_of(Value())), "26000000000000000000");
}

TEST(Storage, ALongValueHasTheNextTypeCode) {
  EXPECT_EQ(root_type_of(root_word_of(Value::string("FIVE5"))), RootType::ShortCharacters);
  EXPECT_EQ(root_type_of(root_word_of(Value::string("SIX666"))), RootType::LongCharacters);
  EXPECT_EQ(root_type_of(root_word_of(Value::small(std::int64_t{1} << 40))), RootType::LongInteger);
}

TEST(Storage, RefusesWhatTheMachineCouldNotHold) {
  EXPECT_THROW(root_word_of(Value::string("~")), Fault);
  EXPECT_THROW(root_word_of(Value::string(std::string(2000, 'A'))), Fault);
}

TEST(Storage, OneIsTheMachinesOwnReal) {
  EXPECT_EQ(octal(to_cdc_real(1.0)), "17204000000000000000");
}

TEST(Storage, CollectionSlidesBlocksAndAdjustsPointers) {
  Storage storage(100);
  storage.get(10);
  const Address kept = storage.get(5);
  storage.reserve(1);
  storage.push(make_root(RootType::LongInteger, field::kPointer.holding(kept)));
  storage.collect();
  EXPECT_EQ(storage.heap_end(), 6U);
  EXPECT_EQ(field::kPointer.of(storage.stacked()), 1U);
}

TEST(Storage, GetCollectsWhenTheHeapMeetsTheStack) {
  Storage storage(30);
  storage.get(20);
  EXPECT_EQ(storage.get(20), 1U);
  EXPECT_THROW(storage.get(40), Fault);
}

}  // namespace
}  // namespace polysetl::cdc
