#include "compat/set_order/random_order.hpp"

#include "compat/set_order/ranked_order.hpp"

namespace polysetl::compat {
namespace {

class RandomOrder final : public ComparingOrder {
 public:
  explicit RandomOrder(std::uint64_t seed) : salt_(std::uint64_t{scramble(seed)} << 32) {}

  Value arrange_for_printing(const Value& set) override {
    return tuples::make(sorted_members(set.as<Set>()));
  }

  [[nodiscard]] int break_tie(const Value& left, const Value& right) const override {
    if (left.is_tuple() && right.is_tuple()) {
      return compare_tuples(left.as<Tuple>(), right.as<Tuple>());
    }
    // A tuple has the rank of its first component, and comes after it.
    if (left.is_tuple() != right.is_tuple()) {
      return left.is_tuple() ? 1 : -1;
    }
    return left.is_procedure() && right.is_procedure() ? 0 : compare(left, right);
  }

 private:
  [[nodiscard]] std::uint64_t rank_of(const Value& member) const override {
    const Value* leading = &member;
    while (leading->is_tuple() && !leading->as<Tuple>().empty()) {
      leading = leading->as<Tuple>().begin();
    }
    // A procedure hashes by its address, which changes from run to run.
    const std::uint32_t leading_hash = leading->is_procedure() ? 0 : hash(*leading);
    return scramble(salt_ | scramble(salt_ | leading_hash));
  }

  std::uint64_t salt_;
};

}  // namespace

std::unique_ptr<SetOrder> make_random_order(std::uint64_t seed) {
  return std::make_unique<RandomOrder>(seed);
}

}  // namespace polysetl::compat
