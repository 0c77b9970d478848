#include "driver/options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <random>

#include "compat/set_order/original_order.hpp"
#include "compat/set_order/random_order.hpp"
#include "compat/set_order/sorted_order.hpp"

namespace polysetl::driver {
namespace {

/// The name of each `Order::Kind`.
constexpr auto kOrderNames =
    std::to_array<std::string_view>({"insertion", "sorted", "setl2", "random"});
constexpr std::string_view kSeededOrder = "random:";

}  // namespace

Order parse_order(std::string_view text) {
  const std::size_t index = std::ranges::find(kOrderNames, text) - kOrderNames.begin();
  if (index < kOrderNames.size()) {
    const auto kind = static_cast<Order::Kind>(index);
    return {kind, kind == Order::Kind::Random ? std::random_device()() : 0};
  }
  if (text.starts_with(kSeededOrder)) {
    Order order{Order::Kind::Random};
    const char* last = text.data() + text.size();
    const auto [end, error] = std::from_chars(text.data() + kSeededOrder.size(), last, order.seed);
    if (error == std::errc() && end == last) {
      return order;
    }
  }
  throw SourceError(fmt::format(
      "--order must be insertion, sorted, setl2, random or random:NUMBER, not '{}'", text));
}

std::string name_of(Order order) {
  return order.kind == Order::Kind::Random
             ? fmt::format("{}{}", kSeededOrder, order.seed)
             : std::string(kOrderNames[static_cast<std::size_t>(order.kind)]);
}

std::unique_ptr<SetOrder> make_set_order(Order order) {
  switch (order.kind) {
    case Order::Kind::Sorted:
      return compat::make_sorted_order();
    case Order::Kind::OriginalSetl2:
      return std::make_unique<compat::OriginalOrder>();
    case Order::Kind::Random:
      return compat::make_random_order(order.seed);
    case Order::Kind::Insertion:
      break;
  }
  return nullptr;
}

}  // namespace polysetl::driver
