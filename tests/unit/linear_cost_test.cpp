#include <fmt/core.h>
#include <gtest/gtest.h>

#include "core/value/heap.hpp"
#include "support/running.hpp"

// A hidden copy allocates, so it shows in the bytes that a run asks for, whatever the machine's
// speed.
namespace polysetl::testing {
namespace {

struct Workload {
  std::string name;
  std::string dialect;
  /// `@` stands for the size.
  std::string code;
  std::string order = "insertion";
};

std::ostream& operator<<(std::ostream& stream, const Workload& workload) {
  return stream << workload.name;
}

double bytes_allocated(const Workload& workload, int size) {
  std::string code;
  for (const char c : workload.code) {
    code += c == '@' ? std::to_string(size) : std::string(1, c);
  }
  driver::RunOptions options = options_for(workload.dialect);
  options.order = driver::parse_order(workload.order);
  const auto before = heap_account().total;
  EXPECT_EQ(run(code, options).error, "");
  return static_cast<double>(heap_account().total - before);
}

class LinearCost : public ::testing::TestWithParam<Workload> {};

TEST_P(LinearCost, TenTimesTheDataTakesAboutTenTimesTheWork) {
  // Growth by doubling makes the ratio wander up to 20. A copy in each step would make it 100.
  constexpr double kMostRatio = 25;
  EXPECT_LT(bytes_allocated(GetParam(), 20000), kMostRatio * bytes_allocated(GetParam(), 2000));
}

std::string with_box(std::string_view statements) {
  return fmt::format(R"(
    class box; var items := []; procedure add(x); end box;
    class body box; procedure add(x); items with:= x; end add; end box;
    program p; use box; b := box(); {} end p;)",
                     statements);
}

std::string repeated(std::string_view start, std::string_view step, std::string_view end = "") {
  return fmt::format("{} for i in [1 .. @] loop {} end loop; {}", start, step, end);
}

std::vector<Workload> workloads() {
  return {
      {"Queue", "setl2", repeated("q := [1 .. @];", "x fromb q; q with:= x;")},
      {"TailSlice", "setl2", repeated("q := [0 .. @];", "q := q(2 ..);")},
      {"WithByName", "setl2", repeated("s := {};", "s := s with i;")},
      {"Union", "setl2", repeated("s := {};", "s := s + {i}; s -:= {-i};")},
      {"NestedUpdate", "setl2", repeated("f := {[1, [[]]]};", "f(1)(1)(i) := i;")},
      {"ImageSet", "setl2", repeated("f := {};", "f{1} with:= i; n := #f{1}; t := i in f{1};")},
      {"SetInMap", "setl2", repeated("f := {[1, {}]};", "f(1) with:= i;")},
      {"SetAndMapInTurn", "setl2",
       repeated("f := {};", "f with:= [i, i]; f(-i) := f(i); t := [i, i] in f;")},
      {"ReadWriteArgument", "setl2",
       repeated("s := {};", "add(s, i);", "procedure add(rw t, x); t with:= x; end add;")},
      {"GlobalInProcedure", "setl2",
       repeated("var s := [];", "add(i);", "procedure add(x); s +:= [x]; end add;")},
      {"Method", "setl2", with_box(repeated("", "b.add(i);"))},
      {"Field", "setl2", with_box(repeated("", "b.items(i) := i;"))},
      {"StringBuilding", "setl2", repeated("s := \"\";", "s +:= \"word \";")},
      {"StringScanning", "setl2",
       repeated("s := @ * \"several_letters \";", "w := break(s, \" \"); span(s, \" \");")},
      {"SumOfTuples", "setl2", "t := +/[[i] : i in [1 .. @]];"},
      {"SumOfSets", "setl2", "t := +/[{i} : i in [1 .. @]];"},
      {"SumOfStrings", "setl2", "t := +/[str(i) : i in [1 .. @]];"},
      {"DeckQueue", "setlb", "Q = <0>; (1<=∀I<=@) Q = Q + <I,I>; Q = TL. Q;;"},
      {"DeckFlatMap", "setlb", "F = NL.; (1<=∀I<=@) F(I,1) = I; I IN. F{0}; X = F(I,1);;"},
      {"DeckArgument", "setlb", "DEFINE ADD(X,T); X IN. T; END; S = NL.; (1<=∀I<=@) ADD(I,S);;"},
      {"DeckFunctionArgument", "setlb",
       "DEFINEF ADD(X,T); X IN. T; RETURN 0; END; S = NL.; (1<=∀I<=@) N = ADD(I,S);;"},
      {"DeckWithAliases", "setlb",
       "VARDEF(T.); S = NL.; (1<=∀I<=@) S = S WITH. I;; T = [+: X IN. S] <X>;"},
      {"DeckArgumentWithAliases", "setlb",
       "VARDEF(T.); DEFINE ADD(X,T); X IN. T; END; S = NL.; (1<=∀I<=@) ADD(I,S);;"},
      {"DeckCompound", "setlb", "T = [+: 1<=I<=@] <I>;"},
  };
}

/// Loops that look at a large set or relation as it changes.
std::vector<Workload> workloads_in_every_order() {
  constexpr std::string_view kRelation = "f := {[i mod 3, -i] : i in [1 .. @]};";
  const std::vector<std::pair<std::string, std::string>> programs = {
      {"WorkSet", repeated("s := {1 .. @};", "x from s; s with:= -i;")},
      {"Search", repeated("s := {-@ .. 0} + {-2 * @ .. -@};",
                          "t := exists x in s | true; t := exists y in s | true; s less:= x;")},
      {"SearchOfSetThatWasRead",
       repeated("s := unstr(str({[i, i] : i in [1 .. @]}));", "t := exists x in s | true;")},
      {"Union", repeated("s := {};", "s +:= {i, -i}; x := arb s; s -:= {-i};")},
      {"MapSearch", repeated("f := {};", "f(str(i)) := i; t := exists y = f(x) | true;")},
      {"ImageSet", repeated(kRelation, "x from f{1}; f{1} +:= {i, i + @}; f{1} -:= {i};")},
      {"SharedImages", repeated("s := {1 .. @}; f := {};", "f{i mod 50} := s; t := f{1} = s;")},
      {"RelationSearch",
       repeated("f := {};", "f{i mod 100} with:= i; t := exists [x, y] in f | true;")},
      {"SearchByKey", repeated(kRelation, "t := exists [x, y] in f | true;")},
      {"KeyTest", repeated("f := {};", "f{i / 2} with:= i; t := i in domain f;")},
      {"Domain", repeated(kRelation, "f{1} with:= i; n := #domain f;")},
      {"DomainOfPairs", repeated(kRelation, "f with:= [1, i]; n := #domain f;")},
      {"ImageSetLoop", repeated(kRelation, "f{1} with:= i; for s = f{x} loop n := #s; end loop;")},
      {"RelationTests", repeated("f := {}; g := {};",
                                 "f{i mod 9} with:= i; g{i mod 8} with:= i; "
                                 "t := [[1, i] in f, f(1), is_map(f), f = g, f in {1 .. 20}];")},
  };
  std::vector<Workload> all;
  for (const std::string order : {"insertion", "sorted", "setl2", "random:1"}) {
    for (const auto& [name, code] : programs) {
      all.push_back({name + "_" + order.substr(0, order.find(':')), "setl2", code, order});
    }
  }
  return all;
}

INSTANTIATE_TEST_SUITE_P(EveryOrder, LinearCost, ::testing::ValuesIn(workloads_in_every_order()),
                         [](const auto& test) { return test.param.name; });

INSTANTIATE_TEST_SUITE_P(All, LinearCost, ::testing::ValuesIn(workloads()),
                         [](const auto& test) { return test.param.name; });

}  // namespace
}  // namespace polysetl::testing
