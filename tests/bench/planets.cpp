#include <array>
#include <cmath>
#include <iostream>
#include <vector>

namespace {

struct Body {
  double mass;
  std::array<double, 3> position;
  std::array<double, 3> velocity;
};

void advance(std::vector<Body>& bodies, double dt) {
  for (Body& body : bodies) {
    const auto [x, y, z] = body.position;
    auto [vx, vy, vz] = body.velocity;
    for (const Body& other : bodies) {
      if (&other != &body) {
        const double dx = other.position[0] - x;
        const double dy = other.position[1] - y;
        const double dz = other.position[2] - z;
        const double square = dx * dx + dy * dy + dz * dz;
        const double pull = dt * other.mass / (square * std::sqrt(square));
        vx += dx * pull;
        vy += dy * pull;
        vz += dz * pull;
      }
    }
    body.velocity = {vx, vy, vz};
  }
  for (Body& body : bodies) {
    for (int axis = 0; axis < 3; ++axis) {
      body.position[axis] += dt * body.velocity[axis];
    }
  }
}

}  // namespace

int main() {
  std::vector<Body> bodies = {{1000.0, {0.0, 0.0, 0.0}, {0.0, 0.0, 0.0}}};
  for (int i = 1; i <= 7; ++i) {
    const double radius = 10.0 * i;
    bodies.push_back({0.01 * i, {radius, 0.0, 0.1 * i}, {0.0, std::sqrt(1000.0 / radius), 0.0}});
  }
  for (int tick = 0; tick < 90000; ++tick) {
    advance(bodies, 0.01);
  }
  for (const Body& body : bodies) {
    const auto [x, y, z] = body.position;
    std::cout << static_cast<int>(1000.0 * x) << ' ' << static_cast<int>(1000.0 * y) << ' '
              << static_cast<int>(1000.0 * z) << '\n';
  }
}
