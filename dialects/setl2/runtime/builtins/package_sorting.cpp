#include <algorithm>
#include <array>
#include <vector>

#include "core/value/compare.hpp"
#include "core/vm/loops.hpp"
#include "dialects/setl2/runtime/builtins/builtin.hpp"

// Each procedure takes anything that a loop can run over, and yields a tuple. All are stable.
namespace polysetl::setl2 {
namespace {

std::vector<Value> items_of(Call& call) {
  return members_in_order(call.interpreter.machine(), call[0]);
}

Value sort_naturally(Call& call) {
  std::vector<Value> items = items_of(call);
  std::ranges::stable_sort(
      items, [](const Value& left, const Value& right) { return compare(left, right) < 0; });
  return tuples::gather(items);
}

Value sort_by_key(Call& call) {
  const Value& key_of = call.procedure(1);
  std::vector<Value> items = items_of(call);
  std::vector<std::pair<Value, Value>> keyed;
  for (Value& item : items) {
    Value argument = item;
    keyed.emplace_back(call.interpreter.call(key_of, {&argument, 1}), std::move(item));
  }
  std::ranges::stable_sort(keyed, [](const auto& left, const auto& right) {
    return compare(left.first, right.first) < 0;
  });
  std::ranges::transform(keyed, items.begin(), [](auto& entry) { return std::move(entry.second); });
  return tuples::gather(items);
}

/// Made of plain merges, because the library's sort may run off the end of its range when a
/// comparison is inconsistent, and this one is the program's own.
Value sort_with_test(Call& call) {
  const Value& test = call.procedure(1);
  const auto comes_before = [&](const Value& left, const Value& right) {
    std::array arguments = {left, right};
    const Value truth = call.interpreter.call(test, arguments);
    if (!truth.is_boolean()) {
      throw wrong_type("the comparison for sort_with must return true or false",
                       {{"result", truth}});
    }
    return truth.is_true();
  };
  std::vector<Value> items = items_of(call);
  std::vector<Value> merged(items.size());
  for (std::size_t run = 1; run < items.size(); run *= 2, items.swap(merged)) {
    const auto at = [&](std::size_t index) { return items.data() + std::min(index, items.size()); };
    for (std::size_t start = 0; start < items.size(); start += 2 * run) {
      std::merge(at(start), at(start + run), at(start + run), at(start + 2 * run), &merged[start],
                 comes_before);
    }
  }
  return tuples::gather(items);
}

Value reverse_items(Call& call) {
  std::vector<Value> items = items_of(call);
  std::ranges::reverse(items);
  return tuples::gather(items);
}

constexpr auto kSortingPackageRows = std::to_array<Builtin>({
    {"sort", "r", sort_naturally},
    {"sort_by", "rr", sort_by_key, true},
    {"sort_with", "rr", sort_with_test, true},
    {"reverse", "r", reverse_items},
});

}  // namespace

constexpr Builtins kSortingPackage = kSortingPackageRows;

}  // namespace polysetl::setl2
