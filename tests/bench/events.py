seed = 1


class Heap:
    def __init__(self):
        self.entries = []

    def insert(self, priority, item):
        self.entries.append((priority, item))
        child = len(self.entries) - 1
        while child > 0 and self.precedes(child, (child - 1) // 2):
            self.swap(child, (child - 1) // 2)
            child = (child - 1) // 2

    def remove_least(self):
        self.swap(0, len(self.entries) - 1)
        least = self.entries.pop()
        parent = 0
        while 2 * parent + 1 < len(self.entries):
            child = 2 * parent + 1
            if child + 1 < len(self.entries) and self.precedes(child + 1, child):
                child += 1
            if not self.precedes(child, parent):
                break
            self.swap(child, parent)
            parent = child
        return least

    def precedes(self, i, j):
        return self.entries[i][0] < self.entries[j][0]

    def swap(self, i, j):
        self.entries[i], self.entries[j] = self.entries[j], self.entries[i]


def draw(n):
    global seed
    seed = seed * 48271 % 2147483647
    return seed % n + 1


def main():
    agenda = Heap()
    for source in range(1, 2001):
        agenda.insert(draw(10000), source)
    checksum = 0
    for _ in range(300000):
        now, source = agenda.remove_least()
        checksum = (checksum * 31 + source) % 1000003
        agenda.insert(now + draw(10000), source)
    print(now, checksum)


main()
