#include <gtest/gtest.h>

#include "support/grammar.hpp"
#include "support/running.hpp"

namespace polysetl::testing {
namespace {

/// `X` is a statement on the sets a, b and c and the map f, whose result does not depend on order.
Grammar statements_on_sets() {
  return {
      {'s', {"a", "b", "c"}},
      {'N', {"3", "-7", "11", "12", "13", "17", "47", "49", "70", "200"}},
      {'M', {"$N", "$N", "-2 ** 40", "2 ** 40", "\"x\"", "[$N, 1]", "[1, $N]"}},
      {'I', {"i", "5 * i", "[i mod 8, i / 8]", "str(i)"}},
      {'S',
       {"$s", "$s", "{}", "{$M, $M}", "{-5 .. $N}", "{$I : i in [1 .. $N]}", "f{3}", "domain f",
        "range f"}},
      {'X',
       {"$s := $S;",
        "$s := $S + $S;",
        "$s := $S - $S;",
        "$s := $S * $S;",
        "$s := $S mod $S;",
        "$s +:= $S;",
        "$s -:= $S;",
        "$s with:= $M;",
        "$s less:= $M;",
        "$s := $s less $N;",
        "for i in [1 .. $N] loop $s with:= $I; end loop;",
        "for i in [1 .. $N] loop $s less:= $I; end loop;",
        "f($M) := $N;",
        "f(13) := om;",
        "f{$N} with:= $N;",
        "f := {[$M, 1], [$M, 2]};",
        "f{3} := $S;",
        "f{$N} with:= {$N};",
        "f{11} less:= {$N};",
        "f(11) := $S;",
        "f{3} +:= $S;",
        "f{3} -:= $S;",
        "f with:= [$M, $M];",
        "f less:= [3, $M];",
        "f lessf:= $M;",
        "for i in [1 .. $N] loop f($I) := i; end loop;"}},
  };
}

Result run_in_order(std::string_view order, const std::string& program) {
  driver::RunOptions options = options_for("setl2");
  options.order = driver::parse_order(order);
  return run(program, options);
}

constexpr std::string_view kTenStatements =
    "a := {1}; b := {2}; c := {3}; f := {}; $Y $Y $Y $Y $Y $Y $Y $Y $Y $Y";

// Looking indexes a set, and later changes start from that index.
TEST(SetOrderProperty, LookingAtTheOriginalOrderDoesNotChangeIt) {
  Grammar grammar = statements_on_sets();
  grammar['X'].insert(grammar['X'].end(), {"x from $s;", "x from f{3};"});
  grammar['Y'] = {
      "$X if looks then x := [arb a, arb b, arb c, str(f)]; end if;",
      "$X if looks then x := [[y : y in $s] + [[y, z] : [y, z] in f] : i in [1 .. 6]]; end if;"};
  for (int seed = 0; seed < 300; ++seed) {
    std::mt19937 random(seed);
    const std::string program = generate(grammar,
                                         std::string(kTenStatements) +
                                             "print(f); for i in [1 .. 3] loop print([x : x in a], "
                                             "[x : x in b], [x : x in c]); end loop;",
                                         random, 9);
    const Result unseen = run_in_order("setl2", "looks := false;" + program);
    ASSERT_EQ(unseen.error, "") << program;
    ASSERT_EQ(unseen.output, run_in_order("setl2", "looks := true;" + program).output) << program;
  }
}

TEST(SetOrderProperty, TheOriginalOrderGivesTheSameSets) {
  Grammar grammar = statements_on_sets();
  // A pair without an image makes a map that the order leaves to the core.
  grammar['X'].insert(grammar['X'].end(), {"f with:= [$N];", "f -:= {[3], [11], [13]};"});
  grammar['Y'] = {
      // A set prints in its order, so an image that is one shows as its size.
      "$X print(#a, #b, #c, #f, if is_set(f(11)) then #f(11) else f(11) end if, f(11) = f(12), "
      "f{3} = {y : [x, y] in f | x = 3 and y /= om});",
      "$X print({x : x in $s} = a, {[x, y] : y = f(x)} = f, [3, 11] in f, #domain f);",
      "g := f; seen := {1 .. 20} + {f, a}; $X print(f = g, f in seen, a in seen, $M in domain f, "
      "{p : p in f} in seen with f);"};
  for (int seed = 0; seed < 300; ++seed) {
    std::mt19937 random(seed);
    const std::string program = generate(grammar, std::string(kTenStatements), random, 9);
    const Result usual = run(program, options_for("setl2"));
    ASSERT_EQ(usual.error, "") << program;
    ASSERT_EQ(usual.output, run_in_order("setl2", program).output) << program;
  }
}

// A set that is made afresh from a tuple has no index, no holes and no relation.
TEST(SetOrderProperty, TheSortedAndRandomOrdersDependOnTheMembersAlone) {
  Grammar grammar = statements_on_sets();
  grammar['X'].insert(grammar['X'].end(), {"x from $s;", "x from f{3};", "x from f;"});
  grammar['Y'] = {"$X check($s);", "$X check(f);"};
  constexpr std::string_view kCheck = R"(
    procedure check(s);
      t := [x : x in s];
      fresh := {t(i) : i in [#t, #t - 1 .. 1]};
      if t /= [x : x in fresh] or t(1) /= arb s or #t /= #s then print(s); end if;
    end check;)";
  for (int seed = 0; seed < 100; ++seed) {
    std::mt19937 random(seed);
    const std::string program =
        generate(grammar, std::string(kTenStatements), random, 9).append(kCheck);
    ASSERT_EQ(run_in_order(seed % 2 == 0 ? "sorted" : "random:7", program), Result()) << program;
  }
}

}  // namespace
}  // namespace polysetl::testing
