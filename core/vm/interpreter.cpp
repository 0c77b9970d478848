#include "core/vm/interpreter.hpp"

#include "core/value/compare.hpp"
#include "core/value/number.hpp"
#include "core/value/set.hpp"
#include "core/value/tuple.hpp"

namespace polysetl {
namespace {

/// Short of all of it, so that a run ends with an error before the system kills it.
std::size_t most_of_memory() {
  return platform::physical_memory() / 5 * 3;
}

}  // namespace

Interpreter::Interpreter(Input& input, Output& output, Limits limits)
    : input_(input),
      output_(output),
      compilation_(limits.compilation),
      machine_(*this, limits.memory != 0 ? limits.memory : most_of_memory(), limits.call_depth) {
  integers::count_memory();
}

Interpreter::~Interpreter() {
  // What was made later may refer to what was made earlier.
  while (!kept_.empty()) {
    kept_.pop_back();
  }
}

void Interpreter::use_set_order(std::unique_ptr<SetOrder> order) {
  set_order_ = std::move(order);
  set_history_ = set_order_ ? set_order_->history() : nullptr;
  has_chosen_order_ = true;
}

void Interpreter::prefer_set_order(std::unique_ptr<SetOrder> order) {
  if (!has_chosen_order_) {
    use_set_order(std::move(order));
  }
}

Value Interpreter::arrange_for_printing(const Value& set) {
  return set_order_ ? set_order_->arrange_for_printing(set)
                    : tuples::make(sorted_members(set.as<Set>()));
}

Value Interpreter::call(const Value& procedure, Arguments arguments) {
  // The call might overwrite the variable that holds it.
  const Value held = procedure;  // NOLINT(performance-unnecessary-copy-initialization)
  const auto& callee = held.as<Procedure>();
  if (!callee.is_bound_method()) {
    return machine_.call(callee.code(), arguments, callee.environment());
  }
  Value& receiver = Cells::of(callee.environment())[0];
  std::vector<Value> all = {receiver};
  all.insert(all.end(), arguments.begin(), arguments.end());
  const auto& method = static_cast<const Function&>(callee.code());
  if (all.size() != method.parameter_count) {
    const std::size_t wanted = method.parameter_count - 1;
    throw Fault(wrong_count_message(method.name, wanted, wanted, arguments.size()));
  }
  Value result = machine_.call(method, all);
  receiver = std::move(all[0]);
  return result;
}

}  // namespace polysetl
