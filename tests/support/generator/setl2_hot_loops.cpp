#include "support/generator/generator.hpp"

namespace polysetl::testing {

/// Loops whose values change their forms from one turn to the next, where machine code must notice.
/// There are more variables than the processor has registers, and calls of every kind.
Family setl2_hot_loops() {
  Grammar grammar = {
      {'i', {"i1", "i2", "i3", "i4", "i5", "i6", "gi"}},
      {'x', {"x1", "x2", "x3", "x4", "x5", "x6", "x7", "x8", "gx"}},
      {'t', {"t1", "t2", "gt", "rows(1)", "rows(turn mod 2 + 1)", "box.items"}},
      {'a', {"a1", "a2", "ga", "mixed(turn mod 5 + 1)", "box.thing"}},
      {'s', {"s1", "s2", "gs", "\"b\"", "\"abcdefgh\""}},
      {'k', {"1", "2", "3", "7", "10", "64", "1000003", "4294967297", "2305843009213693952"}},
      {'q', {"0.5", "2.0", "0.0", "3", "1.0e30", "1.0e-30", "1.25"}},
      {'r', {"=", "/=", "<", "<=", ">", ">="}},
      {'o', {"+", "-", "*", "min", "max", "+", "-"}},
      {'n', {"1", "2", "3", "(turn mod 3 + 1)"}},
      {'f', {"twice", "deep", "adders(turn mod 9 + 1)", "gf", "local"}},
      {'I',
       {"$i",
        "turn",
        "$k",
        "($I $o $I)",
        "($I $o $k)",
        "($I / $k)",
        "($I mod $k)",
        "(-$I)",
        "($I / (abs($I) + 1))",
        "($I mod (turn + 1))",
        "abs($I)",
        "#$t",
        "#$s",
        "($i ** 2)",
        "$f($I)",
        "floor($X min 1.0e9 max -1.0e9)",
        "ceil($x min 99.5 max -99.5)",
        "fix($x min 7.5 max -7.5)",
        "if $C then $I else $I end if",
        "box.bump($I)"}},
      {'X',
       {"$x", "($X $o $X)", "($X * $q)", "($q - $X)", "($X / (abs($X) + 0.5))", "($X / 4.0)",
        "(-$X)", "float($I mod 1000)", "sqrt(abs($X))", "sin($X)", "($x + $i mod 100)",
        "(($x min 9.0 max -9.0) ** 3)", "$f($X)", "($x * $x * $x * $x)", "(box + $X).thing"}},
      {'A',
       {"$a", "$I", "$X", "$t", "$s", "om", "[$A, $I]", "[$X, $A, $t]", "{$I}", "$t($n)", "$t(9)",
        "$s(1)", "pick($A, $A, turn)", "($C)"}},
      {'C',
       {"odd(turn)", "$I $r $I", "$X $r $X", "$X $r 0", "$A = $A", "$A /= om", "$s $r $s",
        "is_tuple($A)", "is_string($A)", "is_integer($A)", "even($I)", "turn > 6", "$I in $t",
        "($C and $C)", "$a = []", "$A /= {}", "not is_tuple($a)", "(not ($C))"}},
      {'S',
       {"$i := $I mod 100000;",
        "$i := ($i + $I) mod 2 ** 70 - 5;",
        "$x := $X min 1.0e60 max -1.0e60;",
        "$x := $X min 50.0 max -50.0;",
        "$a := $A;",
        "$t($n) := $A ? 0;",
        "$t($n) := $I;",
        "$t with:= $A ? 1;",
        "$t := $t;",
        "$t(#$t + 1) := $A;",
        "if #t1 > 3 then $a frome t1; $a fromb t2; t2 with:= 1; end if;",
        "s1 +:= $s(1); s2 := $s(1) + $s;",
        "$t(4) := $a;",
        "[$a, $a] := [$A, $A];",
        "[$t($n), $t($n)] := [$I, $X];",
        "swap($a, $a);",
        "s1 := (s1 + \"xy\")(1 .. turn mod 3 + #s1 mod 7);",
        "print($A);",
        "if $C then $S else $S $S end if;",
        "if $C then continue; end if;",
        "for item in $t loop $a := item; $S end loop;",
        "for item = $t(at) loop i1 := at; $S end loop;",
        "for letter in $s loop s2 := letter; end loop;",
        "for item in {1, 2.5, \"c\", [4]} less 2.5 loop $a := item; end loop;",
        "for j in [3, turn mod 3 .. 0] loop i2 := j + $I mod 9; $S end loop;",
        "for j in [2 ** 62 - 1 - turn mod 3 .. 2 ** 62 - turn mod 2] loop i4 := j; end loop;",
        "for j in [1 .. 30] loop a1 := mixed(j mod 5 + 1); a2 := mixed(j / 7 + 1); $S end loop;",
        "if is_set(a1) = is_real(a2) then i5 := turn; end if;",
        "case $A when 1, 2 => $S when \"b\", [1, 2, 3] => $S otherwise => $S end case;",
        "if turn = 5 then gf := twice; i3 := 4611686018427387903; x3 := 1.0e-200; end if;",
        "if turn = 11 and $C then print(twice(deep($a))); end if;"}},
  };
  return {"loops", "setl2", std::move(grammar), {R"(
class cell;
  var items, thing, count;
  procedure create();
  procedure bump(n);
end cell;
class body cell;
  procedure create(); items := [4, 5, 6]; count := 0; end create;
  procedure bump(n); count := (count + n) mod 1000; return count; end bump;
  procedure self + other; sum := self; sum.thing := other * 2.0; return sum; end;
end cell;
program loops;
  use cell;
  var gi := 3, gx := 1.5, gt := [1, 2.0, "c"], gs := "gh", ga, gf;
  gf := deep;
  work(); work();

  procedure work();
    [i1, i2, i3, i4, i5, i6] := [0, 1, -7, 12, 2147483648, -4611686018427387904];
    [x1, x2, x3, x4, x5, x6, x7, x8] := [0.0, 1.0, -2.5, 1.0e38, 1.0e-38, 0.1, 3.0, -0.0];
    t1 := [1, 2, 3]; t2 := t1; rows := [t1, [0.5, [1], "abcdefghi"]];
    mixed := [1, 2.5, "three", [4], {5}];
    s1 := "abc"; s2 := "abcdefghij"; box := cell();
    adders := [adder(1), lambda(n); return n; end lambda, twice, deep, lambda(n); return -n;
               end lambda, lambda(n); return n - 1; end lambda, lambda(n); return n + gi;
               end lambda, lambda(n); return 1 + n; end lambda, adder(2)];
    local := adder(5);
    for turn in [1 .. 12] loop $S $S $S $S $S end loop;
    print(i1, " ", i2, " ", i3, " ", i4, " ", i5, " ", i6, " ", gi, box.count, box.items);
    print([x1, x2, x3, x4, x5, x6, x7, x8, gx], t1, t2, gt, rows, mixed, [a1, a2, ga], s1, s2);
  end work;

  procedure twice(n); return n + n; end twice;
  procedure deep(n); return down(n, 2); end deep;
  procedure down(n, k); return if k = 0 then n else down(n, k - 1) + 1 end if; end down;
  procedure adder(k); return lambda(n); k +:= 1; return n + k; end lambda; end adder;
  procedure swap(rw p, rw q); [p, q] := [q, p]; end swap;
  procedure pick(p, q, n);
    if n mod 3 = 0 then return p; end if;
    return q;
  end pick;
end loops;
)"}};
}

}  // namespace polysetl::testing
