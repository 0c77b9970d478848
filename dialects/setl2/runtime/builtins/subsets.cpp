#include <algorithm>
#include <vector>

#include "core/value/generator.hpp"
#include "core/value/set_filler.hpp"
#include "core/vm/loops.hpp"
#include "core/vm/operators.hpp"
#include "dialects/setl2/runtime/builtins/builtin.hpp"

// A loop over `pow s` or `k npow s` makes one subset at a time, as the original does, so that a
// search which stops early never pays for the rest.
namespace polysetl::setl2 {
namespace {

class Subsets final : public Generator {
 public:
  Subsets(std::vector<Value> members, std::optional<std::size_t> size, SetHistory* history)
      : history_(history),
        members_(std::move(members)),
        chosen_(members_.size()),
        size_(size),
        is_done_(size > members_.size()) {
    std::fill_n(chosen_.begin(), is_done_ ? 0 : size.value_or(0), 1);
  }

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
    if (history_ != nullptr) {
      return history_->make_set(subset.as<Set>().slots(), SetHistory::Origin::LoopOverSubsets);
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

  SetHistory* history_;
  std::vector<Value> members_;
  /// Bytes, since the bits of a `std::vector<bool>` are slow to reach.
  std::vector<char> chosen_;
  /// Of each subset, unless all sizes are wanted.
  std::optional<std::size_t> size_;
  bool is_done_;
};

}  // namespace

Value loop_over_subsets(ArgumentList& call) {
  Machine& machine = call.interpreter.machine();
  const Arguments operands = call.values;
  const Op op = operands.size() == 1 ? Op::Powerset : Op::SubsetsOfSize;
  Value& set = operands[0].is_set() ? operands.front() : operands.back();
  const Value& count = operands[0].is_set() ? operands.back() : operands.front();
  if (op == Op::Powerset && !set.is_set()) {
    return apply_unary(machine, op, set);
  }
  if (op != Op::Powerset && (!set.is_set() || !count.is_small() || count.as_small() < 0)) {
    return apply_binary(machine, op, operands[0], operands[1]);
  }
  // Choosing a member makes a set history settle on the set's order as a set, rather than as a map.
  apply_unary(machine, Op::Arb, set);
  return make_extension<Subsets>(
      members_in_order(machine, set),
      op == Op::Powerset ? std::nullopt : std::optional<std::size_t>(count.as_small()),
      call.interpreter.set_history());
}

}  // namespace polysetl::setl2
