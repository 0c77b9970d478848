#include "support/generator/generator.hpp"

namespace polysetl::testing {
namespace {

// Nested procedures can see the declared variables, but not `j`, `k`, `q`, `a`, `u` or `y`.
constexpr std::string_view kProceduresBody = R"(
  var n := 0, i := 1, s := {1, 2}, t := [4, 5], w := [[1, 2], [3, 4]], z := "some text", h,
      m := {[1, {5}], [2, {}]}, r := {[0, 1], [1, 2], [0, 3], [1, 4]};
  j := 2; k := 3; q := s; a := t; u := [t, t]; y := z; h := counter(0); f := $l;
  $h
  $X
  $X
  $X
  $X
  $X
  print([n, i, j, k], s, q, t, a, w, u, z, y, m, [p : p in r], [x : x in s], h(0));
  procedure show; print([n, i], s, t, w, z, m, r); end show;
  procedure bump; $e $e return n +:= 1; end bump;
  procedure next; $e return i := 3 - i; end next;
  procedure peek; return $p + $p; end peek;
  procedure take(rw b); x from b; $e return (x ? 0) + $p; end take;
  procedure grown(b); b with:= 9; $e return b; end grown;
  procedure swap(rw b, rw c); [b, c] := [c, b]; $e end swap;
  procedure give(rw b, wr c, d); c := #b + d; b with:= d; $e end give;
  procedure spoil(rw b, c); b := b with 6 with c; b := b + c; end spoil;
  procedure sum(rw b, c, d, e, g); b +:= c + 2 * d + 3 * e + 5 * g; return b mod 7; end sum;
  procedure counter(c);
    return lambda(x); c +:= 1; $e return if is_procedure(x) then x else c + x end if; end lambda;
  end counter;
  procedure twice(c); var g;
    g := lambda(e, x); return if x > 0 then e(e, x - 1) + c else c end if; end lambda;
    e := lambda(x); return c; end lambda;
    return g(g, 1) + e(e);
  end twice;
)";

}  // namespace

/// Globals, captured variables and locals, changed from inside expressions.
Family setl2_procedures() {
  Grammar grammar = {
      {'e',
       {"", "", "", "", "", "s with:= n mod 9;", "t(i) +:= 1;", "i := 3 - i;", "w(1) with:= 2;",
        "r{1} with:= n mod 5;", "z +:= \"b\";", "m(i) with:= 8;", "t := [7, 8];", "print(n);"}},
      {'p', {"1", "2", "n", "#s", "#t", "#m(2)", "#z", "#w(1)", "#r"}},
      {'h',
       {"", "", "abend_trap := show;", "abend_trap := lambda; print(n, s, t, z); end lambda;",
        "abend_trap := [show](1);"}},
      {'l', {"lambda(x); $e return x + $p; end lambda", "counter(5)", "[3, 4]"}},
      {'n', {"n", "k", "n", "k", "i", "j"}},
      {'v', {"n", "k"}},
      {'k', {"1", "2", "i", "j", "i", "j", "3 - i", "(i := 3 - i)", "(j := 3 - j)", "next()"}},
      {'s', {"s", "q", "s", "q", "m($k)"}},
      {'t', {"t", "a", "t", "a", "w($k)", "u($k)"}},
      {'z', {"z", "y"}},
      {'o', {"with", "with", "less"}},
      {'c', {"+", "-", "*", "mod"}},
      {'b', {"{}", "om", "1", "[1]", "\"x\""}},
      {'N',
       {"$n",
        "1",
        "7",
        "#$S",
        "#$T",
        "#$Z",
        "($N + $N)",
        "($N * 3 mod 5)",
        "($v +:= 1)",
        "bump()",
        "$k",
        "$t($k)",
        "(0 +/ $T)",
        "take($s)",
        "peek()",
        "if $C then $N else $N end if",
        "f($k)",
        "h(h)($N)",
        "twice($N)",
        "sum($v, $N, $n, $n, $N)",
        "[$n, $N, $n, $N, $n]($k * 2 - 1)",
        "($t($k) +:= $N)",
        "((k from $s) ? (k := 0))",
        "((arb $S) ? 0)",
        "(2 ** 62 - $N)",
        "case $N when 1 => $N when 2, 7 => $n otherwise => 0 end case"}},
      {'S',
       {"$s", "{}", "{$N, $N}", "{1, 3, 5}", "{$n, $n, $n, $N}", "($S $c $S)", "($S $o $N)",
        "{x + $N : x in $S}", "r{$N mod 2}", "(domain r)", "($s := $S)", "grown($S)", "(s $c s)",
        "($s $o:= $N)", "(r{$k - 1} with:= $N)"}},
      {'T',
       {"$t", "[$N, $N]", "($T + $T)", "($T with $N)", "([1, 2] + [x : x in $S | $C])",
        "([0] + $T)(2 ..)", "($t := $T)", "(a + a)", "($t +:= [$N])", "grown($T)"}},
      {'Z',
       {"$z", "\"c\"", "str($N)", "($Z + $Z)", "($z +:= \"d\")", "(span($z, \"some\") + \"\")"}},
      {'C',
       {"$n < 2", "$N < $N", "$N in $S", "$N in domain r", "$S = $S", "($C and $C)", "($C or $C)",
        "(not $C)", "(exists x in $T | x > $N)", "(forall x in $S | x /= $N)", "h = h"}},
      {'X',
       {"$v := $N;",
        "$v +:= $N;",
        "n := n + $N - $N;",
        "$s := $S;",
        "$s $o:= $N;",
        "$s $c:= $S;",
        "s := s $c $S $c $S;",
        "s := s $o $N $o $N;",
        "m(i) := m(i) $o $N;",
        "m(j) := m(j) + $S - $S;",
        "$t := $T;",
        "$t +:= $T;",
        "$t($k) := $N;",
        "t(i) := t(i) + $N;",
        "a(j) := a(j) + $N;",
        "u(j)(i) := u(j)(i) + $N;",
        "w(i) := w(i) + [$N] + $T;",
        "t := t + [$N] + [n];",
        "$t($k + 1) ?:= $N;",
        "$t(1 .. $k) := $T;",
        "$t with:= $N; x frome $t; print(x);",
        "x := [1, 2]; x(2) := x; x(2) with:= x; x(1) := x(2)(1 .. 2); print(x);",
        "x := {}; x(x) := x; x{1} with:= x; x with:= [x, 1]; print(#x, x({}));",
        "$z +:= $Z;",
        "z := z + $Z + $Z;",
        "z := z + $N + $Z;",
        "r{$k - 1} $o:= $N;",
        "r{$k - 1} $c:= $S;",
        "r{j} := r{j} $o $N;",
        "r{i} := r{i} + $S;",
        "r{1} := $S;",
        "x from r{$k - 1}; print(x, arb r);",
        "r(2) := $N; r(2) +:= $N;",
        "r := r lessf 2 with [2, $N] lessf $k;",
        "for d = m(e) loop $X print(e, d); end loop;",
        "[s, q] := [$S, $S];",
        "[j, a(j), $t(j)] := [3 - j, $N, $N];",
        "x := [$T, $N]; [x, $v] := x; print(x);",
        "swap($s, $s);",
        "swap($t, $t);",
        "swap($t($k), $v);",
        "give($s, $t($k), $N);",
        "give(a, $t(#a min 2), $N);",
        "print($z, $n, $t, $Z, $N, $T, $s, $S);",
        "if $C then $X else $X end if;",
        "for e in $S loop $X exit when $C; end loop;",
        "for e in [1 .. 2] loop $X $X end loop;",
        "if $C and $C then $F end if;"}},
      // Most of these fail, and a trap may then look at what is left.
      {'F',
       {"n := n + 1 + $b;", "s := s with 4 + {5} + $b;", "t := t + [1] + $T + $b;",
        "z := z + \"e\" + $b + $b;", "w(i) := w(i) + [1] + $b;", "$s +:= $b;", "$t +:= $b;",
        "spoil($s, $N);", "spoil($t, $b);", "$t($b) := $N;", "m($b) := $S;", "r{1} +:= $b;",
        "[s, [t]] := [$S, $b];", "r := r with 1 lessf 1;"}},
  };
  const std::string body(kProceduresBody);
  return {"procedures",
          "setl2",
          std::move(grammar),
          {"program test;" + body + "end test;\n",
           "program test; main(); procedure main;" + body + "end main; end test;\n"}};
}

}  // namespace polysetl::testing
