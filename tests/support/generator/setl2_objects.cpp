#include "support/generator/generator.hpp"

namespace polysetl::testing {
namespace {

constexpr std::string_view kObjectsOutline = R"(
package state; var n := 0, i := 1, z := "some text", t := [4, 5], g, v, d; end state;
package body state; end state;
class box;
  var items := [3];
  procedure create(x); procedure total; procedure add(x); procedure mix(x); procedure adder;
end box;
class body box;
  use state;
  procedure create(x); items with:= x; end create;
  procedure total; $e return (0 +/ items) mod 97; end total;
  procedure add(x); items with:= x; $e return #items; end add;
  procedure mix(x); items := items + [add(x)] + [total()]; items(1) +:= add(1); return x; end mix;
  procedure adder; return add; end adder;
  procedure self + x; $m $e return box(total() + if is_integer(x) then x else x.total() end if); end;
  procedure x + self; $m $e return x + total(); end;
  procedure self * x; $e return box(total() * x); end;
  procedure self with x; r := self; r.items with:= x; return r; end;
  procedure self - x; $m items(1) := items(1) / x; return box(x); end;
  procedure self < x; $m $e return total() < x.total(); end;
  procedure #self; $m $e return #items; end;
  procedure frome self; x frome items; items with:= 1; $e return x; end;
  procedure selfstr; $e return "box" + str(items) + str($p); end selfstr;
  procedure iterator_start; $e items := items(1 .. 2); end iterator_start;
  procedure iterator_next; x fromb items; return if x = om then om else [x] end if; end iterator_next;
end box;
class crate; inherit box; var label; end crate;
class body crate; procedure self * x; label := x; return self; end; end crate;
class table; var cells := [[1, 2], [3, 4]]; end table;
class body table;
  use state;
  procedure self(k); $e return cells(k); end;
  procedure self(k) := x; cells(k) := x; $e end;
end table;
program test;
  use state, box, crate, table;
  b := box(1); c := crate(2); g := b; v := [b, c]; u := v; d := table(); e := d; j := 2; y := z;
  $h
  $X
  $X
  $X
  $X
  print([n, i, j], z, y, t, [b, c, g], v, u, d.cells, e.cells);
  procedure show; print(n, z, t, g.items, v(1).items, d.cells); end show;
  procedure swap(rw a, rw b); [a, b] := [b, a]; end swap;
end test;
)";

}  // namespace

/// Objects whose methods, operators and `selfstr` read and write globals, and change themselves.
Family setl2_objects() {
  Grammar grammar = {
      {'e',
       {"", "", "", "", "", "", "", "", "", "", "", "", "n +:= 1;", "n := (n + $p) mod 50;",
        "i := 3 - i;", "t(2) +:= 1;", "z := z(2 ..) + \"e\";", "nprint($p, \" \");"}},
      {'m', {"", "", "", "items(1) +:= 1;"}},
      {'p', {"n", "#z", "#t", "t(1)", "#(v ? [])", "#type(g)", "#type(d)"}},
      {'h', {"", "abend_trap := show;"}},
      {'k', {"1", "2", "i", "j", "(j := 3 - j)"}},
      {'b', {"b", "c", "g", "b", "g", "v($k)", "u($k)"}},
      {'d', {"d", "e"}},
      {'t', {"t", "$d($k)", "$b.items"}},
      {'z', {"z", "y"}},
      {'n', {"n", "1", "3", "i"}},
      {'B',
       {"$b", "box($N)", "crate($N)", "($B + $B)", "($B + $N)", "($B * $N)", "($B with $N)",
        "($B - 2)", "($b := $B)", "(b + b)", "(g + g)", "($b +:= $N)"}},
      {'N',
       {"$n", "$B.total()", "#$B", "$b.add($N)", "$b.mix($N)", "($N + $B)", "($N + $N)", "$t($k)",
        "#str($B)", "(0 +/ [x : x in $B])", "if $B < $B then $N else $n end if", "(x frome $b)",
        "$b.adder()($N)", "(n +:= $B)", "[n, #$B, n, #$b, n]($k * 2 - 1)"}},
      {'X',
       {"$b := $B;",
        "$b +:= $B;",
        "$b *:= $N;",
        "$b -:= $N mod 4;",
        "$b with:= $N;",
        "g := g + $N + $B;",
        "v(i) := v(i) + $B;",
        "u(j) := u(j) + $N;",
        "n := n + $B + $N;",
        "$t($k) +:= $N;",
        "$t($k) +:= $B;",
        "$t($k) := $N;",
        "t(i) := t(i) + $B;",
        "$t +:= [$N];",
        "$d($k) := [$N, $N];",
        "d(j) := d(j) + [$N] + [$N];",
        "$z +:= [$B];",
        "$z +:= v;",
        "z := z + \"f\" + [$B] + \"g\";",
        "v with:= $B;",
        "$b.add($N);",
        "x := $b.add; print(x($N), x(1));",
        "swap($b, $b);",
        "print(n, $B, z, $N, n);",
        "for k in [1 .. 2] loop $X end loop;"}},
  };
  return {"objects", "setl2", std::move(grammar), {std::string(kObjectsOutline)}};
}

}  // namespace polysetl::testing
