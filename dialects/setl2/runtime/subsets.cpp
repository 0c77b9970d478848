#include "dialects/setl2/runtime/subsets.hpp"

#include <algorithm>
#include <vector>

#include "compat/set_order/original_order.hpp"
#include "core/value/extension.hpp"
#include "core/value/set_filler.hpp"
#include "core/vm/loops.hpp"
#include "core/vm/operators.hpp"

namespace polysetl::setl2 {
namespace {

/// The state of one loop.
class SubsetCursor final : public Extension {
 public:
  SubsetCursor(std::vector<Value> members, std::optional<std::size_t> size,
               bool follows_original_order)
      : follows_original_order_(follows_original_order),
        members_(std::move(members)),
        chosen_(members_.size()),
        size_(size),
        is_done_(size > members_.size()) {
    std::fill_n(chosen_.begin(), is_done_ ? 0 : size.value_or(0), 1);
  }

  [[nodiscard]] std::string_view type_name() const override { return "a loop over subsets"; }
  [[nodiscard]] int compare(const Extension& /*other*/) const override { return 0; }
  [[nodiscard]] std::uint32_t hash() const override { return 0; }
  [[nodiscard]] std::string spelling() const override { return "<subsets>"; }
  std::span<Value> children() override { return members_; }

  std::optional<Value> step() override {
    if (is_done_) {
      return Value::hole();
    }
    Value subset = Set::make(size_ ? *size_ : std::ranges::count(chosen_, 1));
    const char* is_chosen = chosen_.data();
    for (SetFiller filler(subset); const Value& member : members_) {
      if (*is_chosen++ != 0) {
        filler.add(member);
      }
    }
    is_done_ = size_ ? !next_of_same_size() : !count_up();
    if (follows_original_order_) {
      compat::OriginalOrder::arrange_looped_subset(subset);
    }
    return subset;
  }

 private:
  /// The choices count in binary, with the first member as the lowest bit.
  bool count_up() {
    const auto lowest_clear = std::find(chosen_.begin(), chosen_.end(), 0);
    if (lowest_clear == chosen_.end()) {
      return false;
    }
    *lowest_clear = 1;
    std::fill(chosen_.begin(), lowest_clear, 0);
    return true;
  }

  bool next_of_same_size() { return std::prev_permutation(chosen_.begin(), chosen_.end()); }

  bool follows_original_order_;
  std::vector<Value> members_;
  /// Bytes, since the bits of a `std::vector<bool>` are slow to reach.
  std::vector<char> chosen_;
  /// Of each subset, unless all sizes are wanted.
  std::optional<std::size_t> size_;
  bool is_done_;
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
      op == Op::Powerset ? std::nullopt : std::optional<std::size_t>(count.as_small()),
      dynamic_cast<compat::OriginalOrder*>(machine.interpreter().set_order()) != nullptr);
}

bool is_loop_over_subsets(const Value& value) {
  return extension_cast<SubsetCursor>(value) != nullptr;
}

}  // namespace polysetl::setl2
