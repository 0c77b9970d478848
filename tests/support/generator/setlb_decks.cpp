#include "support/generator/generator.hpp"

namespace polysetl::testing {
namespace {

// No routine names J, Q, A or W, so those can live in registers.
constexpr std::string_view kDeckRoutines = R"(
DEFINEF BUMP; $e $e K = K+1; RETURN $p; END;
DEFINEF NEXTI; $e I = 3-I; RETURN I; END;
DEFINEF TAKE(B); LOCAL X; X FROM. B; $e RETURN $p; END;
DEFINEF SHADOW(S); RETURN BUMP() + #S; END;
DEFINEF HIDE; LOCAL V; V = <#S, 8>; $e RETURN BUMP() + V(1); END;
DEFINEF AGAIN(G, N); IF N GT. 0 THEN RETURN G(G, N-1) + $p;; RETURN 1; END;
DEFINEF SAME(G); RETURN G; END;
DEFINE SWAP(S, Z); <S,Z> = <Z,S>; $e END;
DEFINE GROW(N, B); IF N GT. 1 THEN N IN. B;; $e END;
K = 0; I = 1; J = 2; S = {1,2}; Q = S; V = <4,5>; A = V; M = <{5},{6,7}>; W = <V,V>;
R = {<0,1>, <1,2>, <0,3>, <1,4>}; H = SAME;
)";

constexpr std::string_view kDeckAliases = R"(
DEFINEF PLUS(X, Y); $e RETURN $p + Y; END;
KD = ISKIND. KD; ALIAS2 = {<'PLS.', KD, INT., PLUS>}; E = 1 AS. KD; VARDEF(T.);
)";

constexpr std::string_view kDeckStatements = R"(
$X
$X
AGAIN1: $X
$X
IF K LT. 100 THEN K = K+100; $g;
$X
DONE: PRINT. K, I, J, S, Q, V, A, M, W, R;
(∀P IN. R) PRINT. P;;
)";

}  // namespace

/// Dynamic binding, arguments that come back if they change, jumps, and aliases.
Family setlb_decks() {
  Grammar grammar = {
      {'e',
       {"", "", "", "", "K//9 IN. S;", "V(I) = V(I)+1;", "I = 3-I;", "3 IN. M(I);",
        "K//5 IN. R{1};", "PRINT. K;"}},
      {'p', {"1", "K", "#S", "#V", "#M(2)", "#R"}},
      {'g', {"", "GO TO AGAIN1;", "GO TO DONE;", "L = AGAIN1; GO TO L;"}},
      {'n', {"K", "I", "J", "1"}},
      {'k', {"1", "2", "I", "J", "(3-I IS. I)", "(3-J IS. J)", "NEXTI()"}},
      {'s', {"S", "Q", "S", "Q", "M($k)", "R{$k-1}"}},
      {'t', {"V", "A", "W($k)"}},
      {'c', {"+", "-", "*", "//"}},
      {'N',
       {"$n", "$k", "#$S", "$t($k)", "($N + $N)", "(K+1 IS. K)", "BUMP()", "TAKE($s)", "SHADOW($S)",
        "HIDE()", "AGAIN(AGAIN, $k)", "H(H)($N)", "(E + $N)", "(IF $C THEN $N ELSE $N)",
        "([+: 1<=X<=2] (X + $N))"}},
      {'S',
       {"$s", "NL.", "{:$N}", "{$n, $N}", "($S $c $S)", "($S WITH. $N)", "($S LESS. $N)",
        "{X + $N, X IN. $S}", "($S IS. Q)", "($S IS. S)"}},
      {'T', {"$t", "<$N, $N>", "($T + $T)", "($T IS. A)", "<$n, $N, $n, $N>"}},
      {'C', {"K LT. 2", "$N LT. $N", "($N IN. $S)", "($C AND. $C)", "(∃X IN. $S | X GT. $N)"}},
      {'X',
       {"K = K + $N;",
        "$s = $S;",
        "$N IN. $s;",
        "$N OUT. $s;",
        "S = S $c $S;",
        "S = S + $S - $S;",
        "Q = Q + $S;",
        "M(I) = M(I) WITH. $N;",
        "R{J} = R{J} WITH. $N;",
        "R{I} = R{I} $c $S;",
        "X FROM. $s; PRINT. X;",
        "$t = $T;",
        "$t($k) = $N;",
        "V(I) = V(I) + $N;",
        "A(J) = A(J) + $N;",
        "W(J) = W(J) + $T + $T;",
        "<J, A(J)> = <3-J, $N>;",
        "SWAP($s, $s);",
        "SWAP($t, $t);",
        "GROW($N, $s);",
        "U = GROW; U($N, $s);",
        "PRINT. $n, $S, $T, $N;",
        "IF $C THEN $X ELSE $X;",
        "IF $C THEN GO TO DONE;;",
        "(∀Y IN. $S) $X IF $C THEN QUIT;;;",
        "(1<=∀Z<=2) $X $X;",
        "CASE. $N OF. (1,2): $X ELSE. $X;"}},
  };
  const std::string routines(kDeckRoutines);
  const std::string statements(kDeckStatements);
  return {"decks",
          "setlb",
          std::move(grammar),
          {routines + "E = 1;" + statements, routines + std::string(kDeckAliases) + statements}};
}

}  // namespace polysetl::testing
