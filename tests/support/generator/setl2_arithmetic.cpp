#include "support/generator/generator.hpp"

namespace polysetl::testing {

/// Numbers at the edges of their representations, where the quick instructions must give way.
Family setl2_arithmetic() {
  Grammar grammar = {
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
  return {"arithmetic", "setl2", std::move(grammar), {R"(
    zero := 0; less_one := -1; most := 2 ** 62 - 1; least := -most - 1; long := 2 ** 70;
    half := 0.5; vast := 1.0e300; tiny := 1.0e-300;
    $X $X
)"}};
}

}  // namespace polysetl::testing
