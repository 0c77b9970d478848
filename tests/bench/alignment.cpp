#include <algorithm>
#include <cstdint>
#include <iostream>
#include <string>
#include <vector>

namespace {

struct Item {
  int64_t weight;
  int64_t worth;
};

int64_t seed = 1;

int64_t draw(int64_t n) {
  seed = seed * 48271 % 2147483647;
  return seed % n + 1;
}

std::string random_text(int length) {
  std::string text;
  for (int i = 0; i < length; ++i) {
    text += "acgt"[draw(4) - 1];
  }
  return text;
}

int64_t edit_distance(const std::string& a, const std::string& b) {
  std::vector table(a.size() + 1, std::vector<int64_t>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); ++i) {
    table[i][0] = static_cast<int64_t>(i);
  }
  for (size_t j = 0; j <= b.size(); ++j) {
    table[0][j] = static_cast<int64_t>(j);
  }
  for (size_t i = 0; i < a.size(); ++i) {
    for (size_t j = 0; j < b.size(); ++j) {
      const int64_t cost = a[i] == b[j] ? 0 : 1;
      table[i + 1][j + 1] =
          std::min({table[i][j] + cost, table[i][j + 1] + 1, table[i + 1][j] + 1});
    }
  }
  return table[a.size()][b.size()];
}

int64_t knapsack(const std::vector<Item>& items, int64_t capacity) {
  std::vector<int64_t> best(capacity + 1);
  for (const auto& [weight, worth] : items) {
    for (int64_t room = capacity; room >= weight; --room) {
      best[room] = std::max(best[room], best[room - weight] + worth);
    }
  }
  return best[capacity];
}

}  // namespace

int main() {
  int64_t total = 0;
  for (int trial = 0; trial < 14; ++trial) {
    const std::string first = random_text(500);
    total += edit_distance(first, random_text(520));
  }
  std::vector<Item> items(400);
  for (Item& item : items) {
    item = {draw(90) + 10, draw(500)};
  }
  std::cout << total << ' ' << knapsack(items, 20000) << '\n';
}
