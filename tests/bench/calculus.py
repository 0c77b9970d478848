from math import sqrt


def polynomial(coefficients):
    def value(x):
        total = 0.0
        for c in coefficients:
            total = total * x + c
        return total

    return value


def compose(f, g):
    return lambda x: f(g(x))


def derivative(f):
    return lambda x: (f(x + 0.0001) - f(x - 0.0001)) / 0.0002


def inverse(f):
    slope = derivative(f)

    def solve(y):
        x = 1.0
        while abs(f(x) - y) > 0.000000001:
            x -= (f(x) - y) / slope(x)
        return x

    return solve


def integral(f, low, high, strips):
    width = (high - low) / strips
    total = 0.0
    for i in range(strips):
        x = low + i * width
        total += f(x) + 4.0 * f(x + width / 2.0) + f(x + width)
    return total * width / 6.0


def bell(x):
    return 1.0 / (1.0 + x * x)


def main():
    for k in range(1, 9):
        cubic = polynomial([0.5, 0.0, float(k), 0.0])
        arc = compose(lambda slope: sqrt(1.0 + slope * slope), derivative(compose(bell, cubic)))
        print(int(1000000.0 * integral(arc, 0.0, 2.0, 60000)),
              int(1000000.0 * integral(inverse(cubic), 0.0, 2.0, 6000)))


main()
