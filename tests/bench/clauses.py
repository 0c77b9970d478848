seed = 1
calls = 0


def draw(n):
    global seed
    seed = seed * 48271 % 2147483647
    return seed % n + 1


def assuming(formula, literal):
    return {clause - {-literal} for clause in formula if literal not in clause}


def satisfiable(formula):
    global calls
    calls += 1
    if not formula:
        return True
    if frozenset() in formula:
        return False
    shortest = min(len(clause) for clause in formula)
    literal = max(max(clause) for clause in formula if len(clause) == shortest)
    return (satisfiable(assuming(formula, literal))
            or (shortest > 1 and satisfiable(assuming(formula, -literal))))


def main():
    satisfied = 0
    for _ in range(140):
        formula = {frozenset(draw(40) * (2 * draw(2) - 3) for _ in range(3)) for _ in range(160)}
        if satisfiable(formula):
            satisfied += 1
    print(satisfied, calls)


main()
