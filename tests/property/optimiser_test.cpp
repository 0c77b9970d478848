#include <gtest/gtest.h>

#include "core/value/heap.hpp"
#include "grammar.hpp"
#include "support/running.hpp"

// The optimiser moves values rather than copying them. These programs share and update values in as
// many ways as they can, so that a move which comes too soon changes what they print.
namespace polysetl::testing {
namespace {

void expect_agreement(const std::string& dialect, const Grammar& grammar, std::string_view start) {
  constexpr int kPrograms = 600;
  int finished = 0;
  for (int seed = 0; seed < kPrograms; ++seed) {
    std::mt19937 random(seed);
    const std::string program = generate(grammar, start, random, 4);
    cli::RunOptions options = options_for(dialect);
    const std::int64_t bytes_before = heap_account().in_use;
    const Result optimised = run(program, options);
    ASSERT_EQ(heap_account().in_use, bytes_before) << "leaked by " << program;
    options.settings.optimise = false;
    const Result plain = run(program, options);
    ASSERT_EQ(optimised.output + optimised.error, plain.output + plain.error) << program;
    finished += plain.error.empty() ? 1 : 0;
  }
  EXPECT_GT(finished, kPrograms / 2);
}

TEST(OptimiserProperty, Setl2ProgramsDoTheSameWithoutIt) {
  const Grammar grammar = {
      {'s', {"s", "u", "m(1)", "m(2)", "b.items"}},
      {'t', {"t", "v", "w(1)"}},
      {'N',
       {"n", "1", "7", "#$S", "#$T", "($N + $N)", "($N * 3 mod 5)", "(n +:= 1)", "bump()",
        "(0 +/ $T)", "take($s)", "peek()", "if $C then $N else $N end if", "b.size()",
        "(2 ** 62 - $N)", "#str($T)"}},
      {'S',
       {"$s", "{}", "{$N, $N}", "($S + $S)", "($S - $S)", "($S * $S)", "($S with $N)",
        "($S less $N)", "{x + $N : x in $S}", "r{$N mod 2}", "(domain r)", "($s := $S)",
        "grown($S)"}},
      {'T',
       {"$t", "[$N]", "($T + $T)", "($T with $N)", "[x : x in $S | $C]", "([0] + $T)(2 ..)",
        "($t := $T)"}},
      {'C',
       {"true", "$N < $N", "$N in $S", "$N in domain r", "$S = $S", "($C and $C)", "(not $C)",
        "(exists x in $T | x > $N)"}},
      {'X',
       {"n := 2;",
        "$s := $S;",
        "$s with:= $N;",
        "$s less:= $N;",
        "$s +:= $S;",
        "$s -:= $S;",
        "$t := $T;",
        "$t +:= $T;",
        "$t(1) := $N;",
        "f := [1, 2]; f(2) := $S; g := f + $T; f(2) := $N; g(1 .. 1) := [$T]; print(f, g(2 ..));",
        "$t +:= [$N];",
        "$t := $t + [$N] + [n];",
        "r{$N mod 2} with:= $N;",
        "r{1} := $S;",
        "r(2) := $N; r(2) +:= $N;",
        "for z = m(y) loop $X print(y, z); end loop;",
        "[s, u] := [$S, $S];",
        "swap($s, $s);",
        "b.add($N);",
        "c := b;",
        "n := $N;",
        "print($S, $T);",
        "if $C then $X else $X end if;",
        "for y in $S loop $X exit when $C; end loop;",
        "for i in [1 .. 2] loop $X $X end loop;"}},
  };
  expect_agreement("setl2", grammar, R"(
    class box; var items := {3}; procedure add(x); procedure size; end box;
    class body box;
      procedure add(x); items with:= x; end add;
      procedure size; return #items; end size;
    end box;
    program p;
      use box;
      var n := 0, s := {1, 2}, t := [4], m := {[1, {5}], [2, {}]};
      u := s; v := t; w := [t]; r := {}; b := box(); c := b;
      $X $X $X $X $X $X
      print([n, s, t, m, u, v, w, r, b.items, c.items]);
      procedure bump; s with:= n; t with:= #m(1); return n +:= 1; end bump;
      procedure peek; return #s + #t + #m(2); end peek;
      procedure take(rw a); x from a; return (x ? 0) + #s; end take;
      procedure grown(a); a with:= 9; return a; end grown;
      procedure swap(rw a, rw z); [a, z] := [z, a]; end swap;
    end p;)");
}

TEST(OptimiserProperty, QuickFormsOfArithmeticAgreeWithTheGeneralOnes) {
  const Grammar grammar = {
      {'v', {"zero", "less_one", "most", "least", "long", "half", "vast", "tiny"}},
      {'k', {"1", "0", "7", "4611686018427387903", "2.5", "0.0", "1.0e300"}},
      {'o', {"+", "-", "*", "/", "min", "max", "+", "*"}},
      {'r', {"=", "/=", "<", "<=", ">", ">="}},
      {'N', {"$v", "$k", "($v $o $k)", "($k $o $v)", "(-$v)", "($N $o $N)", "(less_one mod 7)"}},
      {'X',
       {"print($N);", "print($N $r $N);", "print(if $N $r $k then 1 else 2 end if);",
        "if not ($N $r $N) then print(3); end if;", "half := $N $o half;",
        "print(forall x in [$N, $N] | x $r $N);",
        "print([x $o $k : x in [half, $N, vast, $N, half]]);",
        "for i in [1 .. 30] loop long *:= i * i; end loop; long *:= $k; print(long $o $N);"}},
  };
  expect_agreement("setl2", grammar, R"(
    zero := 0; less_one := -1; most := 2 ** 62 - 1; least := -most - 1; long := 2 ** 70;
    half := 0.5; vast := 1.0e300; tiny := 1.0e-300;
    $X $X)");
}

TEST(OptimiserProperty, OverloadedOperatorsDoTheSameWithoutIt) {
  const Grammar grammar = {
      {'b', {"b", "c", "g", "t(1)"}},
      {'B',
       {"$b", "box($N)", "crate($N)", "($B + $B)", "($B + $N)", "($B * $N)", "(2 * $B)",
        "($B with $N)", "($B - $N)", "($B max $B)", "($b := $B)"}},
      {'N', {"1", "3", "$B.total()", "#$B", "peek()"}},
      {'X',
       {"c := b;", "$b := $B;", "$b +:= $B;", "$b *:= $N;", "$b -:= $N;", "$b with:= $N;",
        "b := b + b;", "c := b + c;", "print($N);"}},
  };
  expect_agreement("setl2", grammar, R"(
    class box; var items; procedure create(n); procedure total; end box;
    class body box;
      procedure create(n); items := [n]; end create;
      procedure total; return 0 +/ items; end total;
      procedure self + x; return box(total() + if is_integer(x) then x else x.total() end if); end;
      procedure self * n; return box(total() * n); end;
      procedure n * self; return box(total() * n + 1); end;
      procedure self with n; r := self; r.items with:= n; return r; end;
      procedure self - n; items with:= -n; return box(n); end;
      procedure self max x; return if total() > x.total() then self else x end if; end;
      procedure #self; return #items; end;
    end box;
    class crate; inherit box; var label; end crate;
    class body crate; procedure self * n; label := n; return self; end; end crate;
    program p;
      use box, crate;
      var g;
      g := box(5); b := box(1); c := crate(2); t := [b];
      $X $X $X $X $X $X
      print([b, c, g, t]);
      procedure peek; return #g; end peek;
    end p;)");
}

TEST(OptimiserProperty, SetlbDecksDoTheSameWithoutIt) {
  const Grammar grammar = {
      {'s', {"S", "U", "M(1)", "R{0}"}},
      {'N',
       {"K", "1", "#$S", "($N + $N)", "(K+1 IS. K)", "BUMP()", "TAKE($s)", "SHADOW($S)", "HIDE()",
        "(IF $C THEN $N ELSE $N)"}},
      {'S',
       {"$s", "NL.", "{:$N}", "($S + $S)", "($S - $S)", "($S WITH. $N)", "{X + $N, X IN. $S}",
        "($S IS. U)"}},
      {'C', {"T.", "$N LT. $N", "($N IN. $S)", "($C AND. $C)", "(∃X IN. $S | X GT. $N)"}},
      {'X',
       {"K = 2;", "$s = $S;", "$N IN. $s;", "$N OUT. $s;", "S = S + $S;", "SWAP($s, $s);",
        "K = $N;", "PRINT. $S;", "IF $C THEN $X ELSE $X;", "(∀Y IN. $S) $X IF $C THEN QUIT;;;",
        "(1<=∀I<=2) $X $X;", "CASE. $N OF. (1,2): $X ELSE. $X;"}},
  };
  const std::string deck = R"(
    DEFINEF BUMP; K IN. S; K = K+1; RETURN #U; END;
    DEFINEF TAKE(A); LOCAL X; X FROM. A; RETURN #S; END;
    DEFINEF SHADOW(S); RETURN BUMP() + #S; END;
    DEFINEF HIDE; LOCAL U; U = S; 8 IN. U; RETURN BUMP(); END;
    DEFINE SWAP(S,Z); <S,Z> = <Z,S>; END;
    K = 0; S = {1,2}; U = S; M = <{5}>; R = NL.;
    $X $X $X $X $X $X
    PRINT. K, S, U, M, R;)";
  expect_agreement("setlb", grammar, deck);
  expect_agreement("setlb", grammar, "VARDEF(T.);" + deck);
}

}  // namespace
}  // namespace polysetl::testing
