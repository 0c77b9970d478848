from math import sqrt


def advance(bodies, dt):
    for i in range(len(bodies)):
        mass, (x, y, z), (vx, vy, vz) = bodies[i]
        for j in range(len(bodies)):
            if j != i:
                other = bodies[j]
                dx = other[1][0] - x
                dy = other[1][1] - y
                dz = other[1][2] - z
                square = dx * dx + dy * dy + dz * dz
                pull = dt * other[0] / (square * sqrt(square))
                vx += dx * pull
                vy += dy * pull
                vz += dz * pull
        bodies[i][2] = [vx, vy, vz]
    for i in range(len(bodies)):
        for axis in range(3):
            bodies[i][1][axis] += dt * bodies[i][2][axis]


def main():
    bodies = [[1000.0, [0.0, 0.0, 0.0], [0.0, 0.0, 0.0]]]
    for i in range(1, 8):
        radius = 10.0 * i
        bodies.append([0.01 * i, [radius, 0.0, 0.1 * i], [0.0, sqrt(1000.0 / radius), 0.0]])
    for _ in range(90000):
        advance(bodies, 0.01)
    for mass, (x, y, z), velocity in bodies:
        print(int(1000.0 * x), int(1000.0 * y), int(1000.0 * z))


main()
