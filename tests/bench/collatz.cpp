#include <cstdint>
#include <iostream>

int main() {
  int64_t longest = 0;
  int64_t best = 0;
  for (int64_t start = 1; start <= 200000; ++start) {
    int64_t n = start;
    int64_t steps = 0;
    while (n != 1) {
      if (n % 2 == 0) {
        n = n / 2;
      } else {
        n = 3 * n + 1;
      }
      ++steps;
    }
    if (steps > longest) {
      longest = steps;
      best = start;
    }
  }
  std::cout << best << ' ' << longest << '\n';
}
