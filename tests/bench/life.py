OFFSETS = [(-1, -1), (-1, 0), (-1, 1), (0, -1), (0, 1), (1, -1), (1, 0), (1, 1)]


def successor(cells):
    neighbours = {}
    for x, y in cells:
        for dx, dy in OFFSETS:
            neighbours[x + dx, y + dy] = neighbours.get((x + dx, y + dy), 0) + 1
    return {cell for cell, count in neighbours.items()
            if count == 3 or (count == 2 and cell in cells)}


def main():
    cells = {(1, 0), (3, 1), (0, 2), (1, 2), (4, 2), (5, 2), (6, 2)}
    total = 0
    for _ in range(2200):
        cells = successor(cells)
        total += len(cells)
    print(len(cells), total)


main()
