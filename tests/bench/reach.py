seed = 1


def draw(n):
    global seed
    seed = seed * 48271 % 2147483647
    return seed % n + 1


def main():
    nodes = 1200
    total = 0
    for _ in range(3):
        edges = {x: {min(max(x + draw(60) - 8, 1), nodes) for _ in range(2)}
                 for x in range(1, nodes + 1)}
        closure = {x: set(targets) for x, targets in edges.items()}
        known = 0
        while (size := sum(len(targets) for targets in closure.values())) > known:
            known = size
            for x in range(1, nodes + 1):
                for y in edges[x]:
                    closure[x] |= closure[y]
        total += size
    print(total)


main()
