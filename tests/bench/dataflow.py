from collections import defaultdict, deque

seed = 1


def draw(n):
    global seed
    seed = seed * 48271 % 2147483647
    return seed % n + 1


def main():
    blocks = 1500
    total = 0
    for _ in range(4):
        succ, uses, defs = {}, {}, {}
        pred, live = defaultdict(set), defaultdict(set)
        for b in range(1, blocks + 1):
            succ[b] = {b % blocks + 1, draw(blocks)}
            for c in succ[b]:
                pred[c].add(b)
            uses[b] = {draw(200) for _ in range(3)}
            defs[b] = {draw(200) for _ in range(25)}
        work = deque(range(1, blocks + 1))
        waiting = set(work)
        while work:
            b = work.popleft()
            waiting.remove(b)
            after = set()
            for c in succ[b]:
                after |= live[c]
            before = (after - defs[b]) | uses[b]
            if before != live[b]:
                live[b] = before
                for c in pred[b]:
                    if c not in waiting:
                        work.append(c)
                        waiting.add(c)
        total += sum(len(variables) for variables in live.values())
    print(total)


main()
