from collections import defaultdict

seed = 1


def draw(n):
    global seed
    seed = seed * 48271 % 2147483647
    return seed % n + 1


def pick(choices):
    return choices[draw(len(choices)) - 1]


def main():
    nonterminals = [f"N{i}" for i in range(1, 301)]
    terminals = [f"t{i}" for i in range(1, 121)]
    first_total = follow_total = 0
    for _ in range(12):
        rules = []
        for head in nonterminals:
            for _ in range(3):
                rules.append((head, [pick(terminals if draw(5) <= 2 else nonterminals)
                                     for _ in range(draw(6) - 1)]))
        first = defaultdict(set, {t: {t} for t in terminals})
        follow = defaultdict(set, {"N1": {"$"}})
        nullable = set()
        changed = True
        while changed:
            changed = False
            for head, symbols in rules:
                known = len(first[head]) + len(nullable)
                if all(symbol in nullable for symbol in symbols):
                    nullable.add(head)
                for symbol in symbols:
                    first[head] |= first[symbol]
                    if symbol not in nullable:
                        break
                changed = changed or len(first[head]) + len(nullable) > known
        changed = True
        while changed:
            changed = False
            for head, symbols in rules:
                trailer = follow[head]
                for symbol in reversed(symbols):
                    if not trailer <= follow[symbol]:
                        follow[symbol] |= trailer
                        changed = True
                    trailer = trailer | first[symbol] if symbol in nullable else first[symbol]
        first_total += sum(len(symbols) for symbols in first.values())
        follow_total += sum(len(symbols) for symbols in follow.values())
    print(first_total, follow_total)


main()
