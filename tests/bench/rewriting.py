import sys

ZERO = ("0",)
RULES = {
    "add": [(("add", ZERO, "y"), "y"),
            (("add", ("s", "x"), "y"), ("s", ("add", "x", "y")))],
    "mul": [(("mul", ZERO, "y"), ZERO),
            (("mul", ("s", "x"), "y"), ("add", "y", ("mul", "x", "y")))],
    "fib": [(("fib", ZERO), ZERO),
            (("fib", ("s", ZERO)), ("s", ZERO)),
            (("fib", ("s", ("s", "x"))), ("add", ("fib", "x"), ("fib", ("s", "x"))))]}


def normal_form(pattern, bindings):
    if isinstance(pattern, str):
        return bindings[pattern]
    term = (pattern[0], *[normal_form(operand, bindings) for operand in pattern[1:]])
    for left, right in RULES.get(term[0], ()):
        found = {}
        if matches(left, term, found):
            return normal_form(right, found)
    return term


def matches(pattern, term, bindings):
    if isinstance(pattern, str):
        bindings[pattern] = term
        return True
    if pattern[0] != term[0]:
        return False
    for i in range(1, len(pattern)):
        if not matches(pattern[i], term[i], bindings):
            return False
    return True


def numeral(n):
    return ZERO if n == 0 else ("s", numeral(n - 1))


def number(term):
    return 0 if term == ZERO else 1 + number(term[1])


def main():
    sys.setrecursionlimit(5000)
    total = 0
    for m in range(1, 51):
        for n in range(1, 15):
            term = ("add", ("mul", "m", "n"), ("fib", "n"))
            total += number(normal_form(term, {"m": numeral(m), "n": numeral(n)}))
    print(total)


main()
