#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <map>
#include <random>
#include <set>

#include "balm/bit_strings.hpp"
#include "balm/storage/objects.hpp"
#include "core/value/map.hpp"
#include "core/value/number.hpp"
#include "core/value/printer.hpp"
#include "core/value/set_algebra.hpp"
#include "core/value/string.hpp"
#include "core/value/tuple.hpp"
#include "support/running.hpp"

namespace polysetl::testing {
namespace {

int pick_below(int bound) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, bound));
}

std::string text_of(const Value& value) {
  Printer printer;
  printer.print_nested(value);
  return printer.take();
}

std::string pick_text(const std::string& alphabet) {
  return *rc::gen::container<std::string>(pick_below(70), rc::gen::elementOf(alphabet));
}

/// Any value that SETL2 and the CDC 6600 could both hold, and perhaps bit strings too.
Value pick_value(int depth, bool with_bits) {
  const int kind = pick_below(depth > 0 ? 9 : 6);
  switch (kind) {
    case 0:
      return Value::small(pick_below(9) - 4);
    case 1:
      return integers::power(Value::small(pick_below(15) - 7), Value::small(pick_below(90)));
    case 2:
      return Value::real((pick_below(2000) - 1000) / 64.0);
    case 3:
      return Value::string(pick_text("ABCXYZ019 +,.").substr(0, pick_below(25)));
    case 4:
      return Value::boolean(pick_below(2) == 0);
    case 5:
      return with_bits ? cdc::make_bits(Value::string(pick_text("01"))) : Value::small(kind);
    default:
      break;
  }
  Value whole = kind == 6 ? Set::make() : tuples::make({});
  for (int count = pick_below(kind == 8 ? 3 : 9); count > 0; --count) {
    Value part = pick_value(depth - 1, with_bits);
    whole.is_set() ? static_cast<void>(Set::insert(whole, part)) : tuples::push(whole, part);
  }
  return whole;
}

TEST(ValueProperty, OrderIsTotalAndAgreesWithEqualityAndHash) {
  EXPECT_TRUE(rc::check([] {
    const Value left = pick_value(2, true);
    const Value right = pick_value(2, true);
    RC_ASSERT((compare(left, right) < 0) == (compare(right, left) > 0));
    RC_ASSERT((compare(left, right) == 0) == equal(left, right));
    RC_ASSERT(!equal(left, right) || hash(left) == hash(right));
  }));
}

TEST(ValueProperty, DivisionAndRemainderRebuildTheDividend) {
  EXPECT_TRUE(rc::check([](std::int64_t high, std::int64_t low, std::int64_t by) {
    RC_PRE(by != 0);
    const Value dividend = integers::multiply(Value::integer(high), Value::integer(low));
    const Value divisor = Value::integer(by);
    const Value whole = integers::multiply(integers::divide(dividend, divisor), divisor);
    RC_ASSERT(equal(integers::add(whole, integers::remainder(dividend, divisor)), dividend));
  }));
}

// A small map is searched more quickly once it is known to have one image for each key.
TEST(ValueProperty, SmallMapsStayRightAsTheyStopAndStartBeingFunctions) {
  EXPECT_TRUE(rc::check([] {
    Value map = Set::make();
    std::set<std::pair<int, int>> model;
    const int keys = 2 + pick_below(20);
    for (int steps = pick_below(200); steps > 0; --steps) {
      const int key = pick_below(keys);
      const int image = pick_below(2);
      const Value first = Value::small(key);
      const int action = pick_below(10);
      if (action == 0) {
        Set::insert(map, tuples::pair(first, Value::small(image)));
        model.emplace(key, image);
      } else if (action < 8) {
        const bool removes = action < 4;
        maps::assign(map, {&first, 1}, removes ? Value() : Value::small(image));
        std::erase_if(model, [&](const auto& pair) { return pair.first == key; });
        if (!removes) {
          model.emplace(key, image);
        }
      } else if (action == 8) {
        Set::insert(map, first);
        RC_ASSERT(map.as<Set>().contains(first) && !maps::all_pairs(map.as<Set>()));
        Set::erase(map, first);
      }
      const std::size_t count = model.count({key, 0}) + model.count({key, 1});
      RC_ASSERT(map.as<Set>().size() == model.size());
      RC_ASSERT(maps::contains_key(map.as<Set>(), {&first, 1}) == (count > 0));
      RC_ASSERT(maps::image(map.as<Set>(), {&first, 1}).is_undefined() == (count != 1));
      RC_ASSERT(count < 2 || !map.as<Set>().keys_differ());
    }
  }));
}

TEST(ValueProperty, SetAndMapOperationsInAnyOrderMatchAModel) {
  EXPECT_TRUE(rc::check([] {
    Value relation = Set::make();
    Value snapshot = relation;
    std::string snapshot_text = text_of(snapshot);
    std::map<int, std::set<int>> model;
    for (int steps = pick_below(300); steps > 0; --steps) {
      const int key = pick_below(25);
      const int image = pick_below(3);
      const Value first = Value::small(key);
      const Value pair = tuples::make({first, Value::small(image)});
      const int action = pick_below(6);
      if (action < 2) {
        RC_ASSERT(Set::insert(relation, pair) == model[key].insert(image).second);
      } else if (action == 2) {
        RC_ASSERT(Set::erase(relation, pair) == (model[key].erase(image) == 1));
      } else if (action == 3) {
        maps::assign(relation, {&first, 1}, Value::small(image));
        model[key] = {image};
      } else if (action == 4) {
        RC_ASSERT(text_of(snapshot) == snapshot_text);
        snapshot = relation;
        snapshot_text = text_of(snapshot);
      }
      RC_ASSERT(maps::images(relation.as<Set>(), {&first, 1}).as<Set>().size() ==
                model[key].size());
      RC_ASSERT(relation.as<Set>().contains(pair) == model[key].contains(image));
    }
  }));
}

TEST(ValueProperty, AChangingSetHashesAndComparesLikeAFreshOne) {
  EXPECT_TRUE(rc::check([] {
    const int width = 2 + pick_below(60);
    std::array both{Set::make(), Set::make()};
    std::array<std::set<int>, 2> models;
    const auto member = [](int number) {
      return number % 3 == 0 ? tuples::pair(Value::small(number), Value::small(1))
                             : Value::small(number);
    };
    for (int steps = pick_below(300); steps > 0; --steps) {
      const int number = pick_below(width);
      const int side = pick_below(2);
      const Value holder = pick_below(8) == 0 ? both[side] : Value();
      if (pick_below(8) > 0) {
        Set::insert(both[side], member(number));
        models[side].insert(number);
      } else {
        Set::erase(both[side], member(number));
        models[side].erase(number);
      }
      Value fresh = Set::make();
      for (const int kept : models[side]) {
        Set::insert(fresh, member(kept));
      }
      RC_ASSERT(hash(both[side]) == hash(fresh));
      RC_ASSERT(sets::is_subset(both[0].as<Set>(), both[1].as<Set>()) ==
                std::ranges::includes(models[1], models[0]));
    }
  }));
}

TEST(ValueProperty, RunsOfIntegersWithStraysMatchAModel) {
  EXPECT_TRUE(rc::check([] {
    const int start = 1000 * pick_below(3);
    const int width = 20 + pick_below(100);
    Value set = Set::make();
    std::set<std::int64_t> model;
    for (int steps = pick_below(400); steps > 0; --steps) {
      // A stray wants the slot of a member of the run.
      const std::int64_t stray = pick_below(60) == 0 ? std::int64_t{1} << pick_below(40) : 0;
      const std::int64_t number = start + pick_below(width) + stray;
      if (pick_below(3) > 0) {
        RC_ASSERT(Set::insert(set, Value::small(number)) == model.insert(number).second);
      } else {
        RC_ASSERT(Set::erase(set, Value::small(number)) == (model.erase(number) == 1));
      }
    }
    for (std::int64_t number = start; number < start + 4 * width; ++number) {
      RC_ASSERT(set.as<Set>().contains(Value::small(number)) == model.contains(number));
    }
  }));
}

// The sizes and kinds of member are chosen to reach each searcher, and bitmaps that come and go.
TEST(ValueProperty, SetAlgebraMatchesAModelInContentAndOrder) {
  using Model = std::vector<int>;
  EXPECT_TRUE(rc::check([] {
    std::minstd_rand random(pick_below(1 << 30));
    const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
    const int width = std::array{8, 40, 150, 400}[below(4)];
    const int kind = below(6);
    const auto member = [&](int number) {
      const std::array kinds{Value::small(number),     Value::small(number * number),
                             Value::small(number - 1), Value::character(static_cast<char>(number)),
                             Value::real(number),      tuples::make({Value::small(number)})};
      return kind == 3 && number > UINT8_MAX ? Value::atom(number) : kinds.at(kind);
    };
    const auto has = [](const Model& model, int number) {
      return std::ranges::find(model, number) != model.end();
    };
    std::array both{Set::make(), Set::make()};
    std::array<Model, 2> models;
    for (int steps = 0; steps < 12; ++steps) {
      const int side = below(2);
      Value& set = both[side];
      Model& model = models[side];
      const Model& others = models[1 - side];
      const auto& other = both[1 - side].as<Set>();
      const Value holder = below(2) == 0 ? both[below(2)] : Value();
      const auto add = [&](int number) {
        if (!has(model, number)) {
          model.push_back(number);
        }
      };
      if (const int action = below(7); action < 3) {
        for (int count = below(width); count > 0; --count) {
          const int number = below(width);
          RC_ASSERT(Set::insert(set, member(number)) != has(model, number));
          add(number);
        }
      } else if (action == 3) {
        for (int count = below(width); count > 0; --count) {
          const int number = below(width);
          RC_ASSERT(Set::erase(set, member(number)) == (std::erase(model, number) == 1));
        }
      } else if (action == 4) {
        sets::unite(set, other);
        std::ranges::for_each(others, add);
      } else if (action == 5) {
        sets::subtract(set, other);
        std::erase_if(model, [&](int number) { return has(others, number); });
      } else {
        set = sets::members_in(set.as<Set>(), other);
        std::erase_if(model, [&](int number) { return !has(others, number); });
      }
      const auto is_member = [&](const Value& found, int number) {
        return equal(found, member(number));
      };
      RC_ASSERT(std::ranges::equal(set.as<Set>(), model, is_member));
      RC_ASSERT(sets::is_subset(other, set.as<Set>()) ==
                std::ranges::all_of(others, [&](int number) { return has(model, number); }));
      const int sought = below(2 * width);
      RC_ASSERT(set.as<Set>().contains(member(sought)) == has(model, sought));
    }
  }));
}

TEST(ValueProperty, AKeyGivenAsComponentsIsTheTupleOfThem) {
  EXPECT_TRUE(rc::check([] {
    const auto pick = [](int limit) {
      const int number = pick_below(limit);
      return number == 0 ? Value() : Value::small(number);
    };
    Value by_components = Set::make();
    Value by_tuple = Set::make();
    for (int steps = pick_below(150); steps > 0; --steps) {
      const std::array components{pick(6), pick(6)};
      const Value key = tuples::make(components);
      RC_ASSERT(equal(maps::image_of_tuple(by_components.as<Set>(), components),
                      maps::image(by_tuple.as<Set>(), {&key, 1})));
      const Value image = pick(6);
      maps::assign_to_tuple(by_components, components, image);
      maps::assign(by_tuple, {&key, 1}, image);
    }
    RC_ASSERT(std::ranges::equal(by_components.as<Set>(), by_tuple.as<Set>(), equal));
    RC_ASSERT(hash(by_components) == hash(by_tuple));
  }));
}

TEST(ValueProperty, StringUpdatesMatchAModelOnBothSidesOfAWord) {
  EXPECT_TRUE(rc::check([] {
    std::string model;
    Value string = Value::string(model);
    for (int steps = pick_below(40); steps > 0; --steps) {
      const Value holder = pick_below(3) == 0 ? string : Value::string(model);
      const std::string before = model;
      std::string part(pick_below(11), ' ');
      std::ranges::generate(part, [] { return static_cast<char>(pick_below(256)); });
      const int from = pick_below(static_cast<int>(model.size()) + 1);
      const int count = pick_below(static_cast<int>(model.size()) - from + 1);
      if (const int action = pick_below(3); action == 0) {
        strings::append(string, Value::string(part));
        model += part;
      } else if (action == 1) {
        strings::keep(string, from, count);
        model = model.substr(from, count);
      } else {
        part.resize(pick_below(2) == 0 ? count : part.size(), 'x');
        strings::splice(string, from, count, Value::string(part));
        model.replace(from, count, part);
      }
      RC_ASSERT(equal(string, Value::string(model)));
      RC_ASSERT(hash(string) == hash(Value::string(model)));
      RC_ASSERT(holder.as_string() == before);
    }
  }));
}

TEST(ValueProperty, TupleUpdatesMatchAModelAndNeverShowThroughACopy) {
  EXPECT_TRUE(rc::check([] {
    Value tuple = tuples::make({});
    std::vector<Value> model;
    std::vector<std::pair<Value, std::vector<Value>>> copies;
    for (int steps = pick_below(100); steps > 0; --steps) {
      const int from = pick_below(static_cast<int>(model.size()) + 1);
      const int count = pick_below(std::min(3, static_cast<int>(model.size()) - from + 1));
      const std::vector<Value> added(pick_below(5),
                                     Value::string("step number " + std::to_string(steps)));
      if (pick_below(4) == 0) {
        copies.emplace_back(tuple, model);
      }
      if (pick_below(3) == 0 && !model.empty()) {
        RC_ASSERT(equal(tuples::take_front(tuple), model.front()));
        model.erase(model.begin());
      } else {
        tuples::splice(tuple, from, count, tuples::make(added));
        model.insert(model.erase(model.begin() + from, model.begin() + from + count), added.begin(),
                     added.end());
      }
    }
    copies.emplace_back(tuple, model);
    for (const auto& [copy, components] : copies) {
      RC_ASSERT(equal(copy, tuples::make(components)));
    }
  }));
}

TEST(ValueProperty, Setl2ReadsBackWhatItWrites) {
  EXPECT_TRUE(rc::check([] {
    const std::string literal = text_of(pick_value(3, false));
    const Result result =
        run("v := [" + literal + "]; print(unstr(str(v)) = v, unbinstr(binstr(v)) = v);",
            options_for("setl2"));
    RC_ASSERT(result.output + result.error == "TRUETRUE\n");
  }));
}

TEST(StorageProperty, AValueReadsBackEqualAlsoAfterCollections) {
  EXPECT_TRUE(rc::check([] {
    cdc::Storage storage(20'000);
    const cdc::TypeRegistry types;
    cdc::Objects objects(storage, types, cdc::Graphics::Either);
    std::vector<Value> stacked;
    for (int steps = pick_below(12); steps > 0; --steps) {
      objects.push(stacked.emplace_back(pick_value(3, true)));
      if (pick_below(2) == 0) {
        storage.pop();
        stacked.pop_back();
      }
      if (pick_below(3) == 0) {
        storage.collect();
      }
    }
    for (; !stacked.empty(); stacked.pop_back()) {
      storage.collect();
      RC_ASSERT(equal(objects.load(storage.pop()), stacked.back()));
    }
    storage.collect();
    RC_ASSERT(storage.heap_end() == 1U);
  }));
}

}  // namespace
}  // namespace polysetl::testing
