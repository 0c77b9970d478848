#include "dialects/setl2/runtime/subsets.hpp"

#include <algorithm>
#include <vector>

#include "compat/set_order/original_order.hpp"
#include "core/value/extension.hpp"
#include "core/value/set.hpp"
#include "core/vm/loops.hpp"
#include "core/vm/operators.hpp"

namespace polysetl::setl2 {
namespace {

/// The state of one loop. No program ever holds it as a value, so it is free to change.
class SubsetCursor final : public Extension {
 public:
  SubsetCursor(std::vector<Value> members, std::optional<std::size_t> size)
      : members_(std::move(members)),
        chosen_(members_.size()),
        is_sized_(size.has_value()),
        is_done_(size > members_.size()) {
    std::fill_n(chosen_.begin(), is_done_ ? 0 : size.value_or(0), true);
  }

  [[nodiscard]] std::string_view type_name() const override { return "a loop over subsets"; }
  [[nodiscard]] int compare(const Extension& /*other*/) const override { return 0; }
  [[nodiscard]] std::uint32_t hash() const override { return 0; }
  [[nodiscard]] std::string spelling() const override { return "<subsets>"; }
  std::span<Value> children() override { return members_; }

  /// A hole at the end.
  [[nodiscard]] Value next() const {
    if (is_done_) {
      return Value::hole();
    }
    Value subset = Set::make(std::count(chosen_.begin(), chosen_.end(), true));
    for (std::size_t index = 0; index < members_.size(); ++index) {
      if (chosen_[index]) {
        Set::add_new(subset, members_[index]);
      }
    }
    is_done_ = is_sized_ ? !next_of_same_size() : !count_up();
    return subset;
  }

 private:
  /// The choices count in binary, with the first member as the lowest bit.
  bool count_up() const {
    const auto lowest_clear = std::find(chosen_.begin(), chosen_.end(), false);
    if (lowest_clear == chosen_.end()) {
      return false;
    }
    *lowest_clear = true;
    std::fill(chosen_.begin(), lowest_clear, false);
    return true;
  }

  bool next_of_same_size() const { return std::prev_permutation(chosen_.begin(), chosen_.end()); }

  std::vector<Value> members_;
  mutable std::vector<bool> chosen_;
  bool is_sized_;
  mutable bool is_done_;
};

}  // namespace

Value subsets_to_loop_over(Machine& machine, Op op, std::span<Value> operands) {
  Value& set = operands[0].is_set() ? operands.front() : operands.back();
  const Value& count = operands[0].is_set() ? operands.back() : operands.front();
  if (op == Op::Powerset && !set.is_set()) {
    return apply_unary(machine, op, set);
  }
  if (op != Op::Powerset && (!set.is_set() || !count.is_small() || count.as_small() < 0)) {
    return apply_binary(machine, op, operands[0], operands[1]);
  }
  // Choosing a member makes a set order settle on the set's order as a set, rather than as a map.
  apply_unary(machine, Op::Arb, set);
  return make_extension<SubsetCursor>(
      members_in_order(machine, set),
      op == Op::Powerset ? std::nullopt : std::optional<std::size_t>(count.as_small()));
}

std::optional<Value> step_through_subsets(Interpreter& interpreter, Op op,
                                          std::span<Value> operands) {
  const auto* cursor = extension_cast<SubsetCursor>(operands[0]);
  if (cursor == nullptr) {
    return std::nullopt;
  }
  Value result = op == Op::EachMember ? operands[0] : cursor->next();
  if (auto* order = dynamic_cast<compat::OriginalOrder*>(interpreter.set_order());
      order != nullptr && result.is_set()) {
    order->arrange_looped_subset(result);
  }
  return result;
}

}  // namespace polysetl::setl2
