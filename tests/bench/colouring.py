from collections import defaultdict

seed = 1


def draw(n):
    global seed
    seed = seed * 48271 % 2147483647
    return seed % n + 1


def main():
    nodes = 3000
    total = 0
    for _ in range(8):
        neighbours = defaultdict(set)
        for _ in range(12 * nodes):
            x = draw(nodes)
            y = draw(nodes)
            if x != y:
                neighbours[x].add(y)
                neighbours[y].add(x)
        left = list(range(1, nodes + 1))
        rest = {x: set(neighbours[x]) for x in left}
        removed = []
        degree = 0
        while left:
            kept = []
            for x in left:
                if len(rest[x]) <= degree:
                    for y in rest.pop(x):
                        rest[y].remove(x)
                    removed.append(x)
                else:
                    kept.append(x)
            if len(kept) == len(left):
                degree += 1
            left = kept
        colour = {}
        while removed:
            x = removed.pop()
            taken = {colour.get(y, 0) for y in neighbours[x]}
            c = 1
            while c in taken:
                c += 1
            colour[x] = c
            total += c
    print(total)


main()
