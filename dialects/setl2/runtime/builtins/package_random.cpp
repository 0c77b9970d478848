#include <vector>

#include "core/value/number.hpp"
#include "core/vm/loops.hpp"
#include "dialects/setl2/runtime/builtins/builtin.hpp"

namespace polysetl::setl2 {
namespace {

Value set_seed(Call& call) {
  call.runtime.random.seed(call.integer(0));
  return {};
}

Value random_integer(Call& call) {
  const Value width = integers::subtract(call.integer(1), call.integer(0));
  if (integers::sign(width) < 0) {
    call.fail_value(1, "at least as large as the first");
  }
  return integers::add(call[0], call.runtime.random.below(integers::add(width, Value::small(1))));
}

Value random_real(Call& call) {
  return Value::real(call.runtime.random.fraction());
}

Value random_choice(Call& call) {
  RandomNumbers& random = call.runtime.random;
  if (call[0].is_tuple()) {
    const Tuple& tuple = call.tuple(0);
    return tuple.empty() ? Value() : tuple[random.below(tuple.size())];
  }
  if (call[0].is_string()) {
    const std::string_view text = call.string(0);
    return text.empty() ? Value() : Value::character(text[random.below(text.size())]);
  }
  const Set& set = call.checked(0, call[0].is_set(), "a set, tuple or string").as<Set>();
  Value member = set.empty() ? Value() : Value::hole();
  for (const Values slots = set.with_slots().slots(); member.is_hole();) {
    member = slots[random.below(slots.size())];
  }
  return member;
}

Value shuffle_items(Call& call) {
  std::vector<Value> items = members_in_order(call.interpreter.machine(), call[0]);
  for (std::size_t count = items.size(); count > 1; --count) {
    std::swap(items[count - 1], items[call.runtime.random.below(count)]);
  }
  return tuples::gather(items);
}

constexpr auto kRandomPackageRows = std::to_array<Builtin>({
    {"random_seed", "r", set_seed},
    {"random_integer", "rr", random_integer},
    {"random_real", "", random_real},
    {"random_choice", "r", random_choice},
    {"random_shuffle", "r", shuffle_items},
});

}  // namespace

constexpr Builtins kRandomPackage = kRandomPackageRows;

}  // namespace polysetl::setl2
