def turn_over(p, low, high):
    while low < high:
        p[low], p[high] = p[high], p[low]
        low += 1
        high -= 1


def flips(stack):
    stack = stack[:]
    count = 0
    while stack[0] != 1:
        turn_over(stack, 0, stack[0] - 1)
        count += 1
    return count


def advance(p):
    i = len(p) - 2
    while p[i] > p[i + 1]:
        i -= 1
    j = len(p) - 1
    while p[j] < p[i]:
        j -= 1
    p[i], p[j] = p[j], p[i]
    turn_over(p, i + 1, len(p) - 1)


def main():
    stack = list(range(1, 11))
    most = total = 0
    while stack[0] <= 3:
        count = flips(stack)
        most = max(most, count)
        total += count
        advance(stack)
    print(most, total)


main()
