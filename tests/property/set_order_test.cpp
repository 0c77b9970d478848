#include <gtest/gtest.h>

#include "grammar.hpp"
#include "support/running.hpp"

namespace polysetl::testing {
namespace {

// Looking makes the order of a set be worked out at once, and then be kept step by step.
TEST(SetOrderProperty, LookingAtTheOriginalOrderDoesNotChangeIt) {
  const Grammar grammar = {
      {'s', {"a", "b", "c"}},
      {'N', {"3", "-7", "11", "12", "13", "17", "47", "49", "70", "200"}},
      {'M', {"$N", "$N", "-2 ** 40", "2 ** 40", "\"x\"", "[$N, 1]"}},
      {'S', {"$s", "$s", "{}", "{$M, $M}", "{-5 .. $N}", "{x * $N mod 301 : x in [1 .. $N]}"}},
      {'X',
       {"$s := $S;", "$s := $S + $S;", "$s := $S - $S;", "$s := $S * $S;", "$s := $S mod $S;",
        "$s +:= $S;", "$s -:= $S;", "$s with:= $M;", "$s less:= $M;", "$s := $s less $N;",
        "for i in [1 .. $N] loop $s with:= 5 * i; end loop;",
        "for i in [1 .. $N] loop $s less:= i; end loop;", "x from $s;", "f($M) := $N;",
        "f(13) := om;", "f{$N} with:= $N;", "f := {[$M, 1], [$M, 2]};", "$s := domain f;"}},
      {'Y', {"$X if looks then x := [arb a, arb b, arb c, str(f)]; end if;"}},
  };
  cli::RunOptions options = options_for("setl2");
  options.order = "setl2";
  for (int seed = 0; seed < 300; ++seed) {
    std::mt19937 random(seed);
    const std::string program =
        generate(grammar,
                 "a := {1}; b := {2}; c := {3}; f := {}; $Y $Y $Y $Y $Y $Y $Y $Y $Y $Y"
                 "print(f); for i in [1 .. 3] loop print([x : x in a], [x : x in b], [x : x in "
                 "c]); end loop;",
                 random, 9);
    const Result unseen = run("looks := false;" + program, options);
    ASSERT_EQ(unseen.error, "") << program;
    ASSERT_EQ(unseen.output, run("looks := true;" + program, options).output) << program;
  }
}

}  // namespace
}  // namespace polysetl::testing
