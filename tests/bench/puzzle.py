def swapped(board, i, j):
    return board[:i] + board[j] + board[i + 1:j] + board[i] + board[j + 1:]


def explore(start, columns):
    places = range(len(start))
    adjacent = [[q for q in places
                 if abs(p // columns - q // columns) + abs(p % columns - q % columns) == 1]
                for p in places]
    distance = {start: 0}
    frontier = [(start, start.index(" "))]
    while frontier:
        reached = []
        for board, blank in frontier:
            for place in adjacent[blank]:
                moved = swapped(board, min(blank, place), max(blank, place))
                if moved not in distance:
                    distance[moved] = distance[board] + 1
                    reached.append((moved, place))
        frontier = reached
    return distance


def main():
    positions = moves = 0
    for tiles in ["abcde", "aabbccd", "aaabbbcd", "aaabbbbcc", "aaaaabbbbbb"]:
        for columns in range(2, 7):
            for gap in range(len(tiles) + 1):
                distance = explore(tiles[:gap] + " " + tiles[gap:], columns)
                positions += len(distance)
                moves += max(distance.values())
    print(positions, moves)


main()
