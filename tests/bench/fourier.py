from math import cos, pi, sin

seed = 1


def draw(n):
    global seed
    seed = seed * 48271 % 2147483647
    return seed % n + 1


def times(x, y):
    return (x[0] * y[0] - x[1] * y[1], x[0] * y[1] + x[1] * y[0])


def transform(samples):
    n = len(samples)
    if n == 1:
        return samples
    evens = transform(samples[0::2])
    odds = transform(samples[1::2])
    low = []
    high = []
    for k in range(n // 2):
        angle = -2.0 * pi * k / n
        a, b = evens[k]
        c, d = times((cos(angle), sin(angle)), odds[k])
        low.append((a + c, b + d))
        high.append((a - c, b - d))
    return low + high


def main():
    peaks = 0
    energy = 0.0
    for _ in range(70):
        pitch = draw(2000)
        signal = [(sin(2.0 * pi * pitch * i / 4096.0) + draw(100) / 500.0, 0.0)
                  for i in range(4096)]
        powers = [re * re + im * im for re, im in transform(signal)]
        loudest = 0
        for i in range(1, 2048):
            if powers[i] > powers[loudest]:
                loudest = i
        peaks += loudest
        energy += sum(powers) / 4096.0
    print(peaks, int(energy))


main()
