seed = 1


def draw(n):
    global seed
    seed = seed * 48271 % 2147483647
    return seed % n + 1


def random_text(length):
    return "".join("acgt"[draw(4) - 1] for _ in range(length))


def edit_distance(a, b):
    table = [[0] * (len(b) + 1) for _ in range(len(a) + 1)]
    for i in range(len(a) + 1):
        table[i][0] = i
    for j in range(len(b) + 1):
        table[0][j] = j
    for i in range(len(a)):
        for j in range(len(b)):
            cost = 0 if a[i] == b[j] else 1
            table[i + 1][j + 1] = min(table[i][j] + cost, table[i][j + 1] + 1, table[i + 1][j] + 1)
    return table[len(a)][len(b)]


def knapsack(items, capacity):
    best = [0] * (capacity + 1)
    for weight, worth in items:
        for room in range(capacity, weight - 1, -1):
            candidate = best[room - weight] + worth
            if candidate > best[room]:
                best[room] = candidate
    return best[capacity]


def main():
    total = 0
    for _ in range(14):
        total += edit_distance(random_text(500), random_text(520))
    items = [(draw(90) + 10, draw(500)) for _ in range(400)]
    print(total, knapsack(items, 20000))


main()
