#include <iostream>

int main() {
  int inside = 0;
  for (int row = 0; row < 400; ++row) {
    for (int col = 0; col < 400; ++col) {
      const double cx = col / 160.0 - 2.0;
      const double cy = row / 160.0 - 1.25;
      double x = 0.0;
      double y = 0.0;
      int steps = 0;
      while (steps < 100 && x * x + y * y <= 4.0) {
        const double t = x * x - y * y + cx;
        y = 2.0 * x * y + cy;
        x = t;
        ++steps;
      }
      if (steps == 100) {
        ++inside;
      }
    }
  }
  std::cout << inside << '\n';
}
