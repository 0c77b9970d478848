#include "support/generator/generator.hpp"

namespace polysetl::testing {
namespace {

// No procedure names j, q, a or w, so those can live in registers. Nothing changes j, and so a
// subscript means the same however often it is evaluated, which is where GNU SETL differs.
constexpr std::string_view kSetlOutline = R"(
var k := 0, i := 1, s := {1, 2}, v := [4, 5], m := [{5}, {6, 7}], f := {[1, 2]};
var r := {[0, 1], [1, 2], [0, 3], [1, 4]};
j := 2; q := s; a := v; w := [v, v]; x := y := 0;
$X
$X
again: $X
part;
if k < 100 then k +:= 100; $g end if;
$X
done: print(k, i, s, q, v, a, m, w, f, r, x, y, z, text);
stop;
part:: $X

proc bump; $e $e k +:= 1; return $p; end;
proc flip; $e return i := 3 - i; end;
proc take(rw set_of); item from set_of; $e return item ? $p; end;
proc swap(rw one, rw other); [one, other] := [other, one]; $e end;
proc count(first, rest(*)); $e return first + nargs + #rest; end;
proc plus(one, other); $e return one + other + $p; end;
op half(n); $e return n div 2; end;
op mix(one, other); $e return (one * 3 + other) mod 11; end;
)";

}  // namespace

/// Loop clauses, iterators that assign ordinary variables, jumps, operators and updates of om.
Family setl_programs() {
  Grammar grammar = {
      {'e',
       {"", "", "", "", "s with:= k mod 9;", "v(i) +:= 1;", "i := 3 - i;", "m(i) with:= 3;",
        "r{1} with:= k mod 5;", "f(k mod 3) +:= 1;", "print(k);"}},
      {'p', {"1", "k", "#s", "#v", "#m(2)", "#r"}},
      {'g', {"", "goto again;", "goto done;"}},
      {'n', {"k", "i", "j", "1", "3"}},
      {'j', {"1", "2", "j"}},
      {'k', {"1", "j", "i", "(i := 3 - i)", "flip()"}},
      {'s', {"s", "q", "s", "q", "m($j)", "r{$j - 1}"}},
      {'t', {"v", "a", "w($j)"}},
      {'c', {"+", "-", "*", "mod"}},
      {'o', {"+", "-", "max", "min", "mix"}},
      {'b', {"x", "y"}},
      {'N',
       {"$n", "$k", "#$S", "$t($j)", "($N $o $N)", "(k +:= 1)", "bump()", "take($s)", "half $N",
        "count($N, $N, $N)", "call(routine plus, $N, $N)", "(if $C then $N else $N end)",
        "(0 $o/ $T)", "(+/$S ? 0)", "($b ? $N)", "(f($N) ? 0)", "(arb $S ? 7)",
        "(case $N / 2 of (1, 2): $N, (0): $N else $N end)", "(expr $X yield $N; end)"}},
      {'S',
       {"$s", "{}", "{$n, $N}", "{1 .. $k}", "($S $c $S)", "($S with $N)", "($S less $N)",
        "{$N mod 7 : $I}", "{z in $S | z > $n}", "(q := $S)", "domain r", "range f"}},
      {'T',
       {"$t", "[$N, $N]", "($T + $T)", "(a := $T)", "[$n, $N, $n, $N]", "$T(.. 2)",
        "([1, 2] + [$N : $I while $C])"}},
      {'C',
       {"k < 2", "$N < $N", "$N = $N", "$N in $S", "odd $N", "($C and $C)", "($C or $C)",
        "($C impl $C)", "(exists $b in $S | $C)", "(notexists $b in $T(.. 2) | $C)",
        "(forall $b in $S | $C)"}},
      {'I',
       {"$b in [1 .. 2]", "$b in $S", "$b in $T(.. 2)", "[x, y] in r", "y = f(x)", "z = r{$b}",
        "$b in [3, 1 .. 0] | $C", "x in m(1), y in [1 .. j]"}},
      {'Q', {"pass;", "if $C then quit; end if;", "if $C then continue; end if;"}},
      {'X',
       {"k +:= $N mod 5;",
        "$s := $S;",
        "$s with:= $N;",
        "$s less:= $N;",
        "$s $c:= $S;",
        "s := s + $S - $S;",
        "$b from $s;",
        "$t := $T(.. 2);",
        "v($k) := $N;",
        "a($k) := i;",
        "$t($j) $o:= $N;",
        "f($j) +:= $N;",
        "f($j) ?:= $N;",
        "f($N mod 4) := $N;",
        "text +:= str $N;",
        "[$b, a(j)] := [$N, $N];",
        "swap($s, $s);",
        "swap($t, $t);",
        "print($n, $S, $T, $N, $b);",
        "if $C then $X elseif $C then $X else $X end if;",
        "if $C then goto done; end if;",
        "case $N mod 4 of (0, 1): $X (3): $X else $X end case;",
        "(for $I) $X $Q $X end;",
        "loop for $I init $X doing $X while $C step $X until $C term $X do $Q $X end loop;",
        "(init fuel := 3; while (fuel -:= 1) > 0 step nprint(k); until $C) $Q print($N); end;"}},
  };
  return {"setl", "setl", std::move(grammar), {std::string(kSetlOutline)}};
}

}  // namespace polysetl::testing
