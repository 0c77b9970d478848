#include <algorithm>

#include "core/value/map.hpp"
#include "core/vm/set_order.hpp"

namespace polysetl {
namespace {

class RandomOrder final : public SetOrder {
 public:
  explicit RandomOrder(std::uint64_t seed) : seed_(seed) {}

  Value take_any(Value& set) override {
    return set.as<Set>().empty() ? Value() : Set::remove(set, choose(set.as<Set>()));
  }

  Value unary(Op op, Value& set) override {
    const auto& members = set.as<Set>();
    return op == Op::Arb && !members.empty() ? members.places()[choose(members)] : Value::hole();
  }

  Value start_loop(Op each, const Value& source) override {
    if (!source.is_set() || (each != Op::EachMember && !maps::all_pairs(source.as<Set>()))) {
      return Value::hole();
    }
    const auto& set = source.as<Set>();
    Value items = shuffled(each == Op::EachImageSet ? maps::image_sets(set) : sets::to_tuple(set));
    return each == Op::EachMember ? items : sets::of_distinct(items.as<Tuple>().items());
  }

  Value arrange_for_printing(const Value& set) override {
    return tuples::make(sorted_members(set.as<Set>()));
  }

 private:
  /// Depends only on the set's layout, so `arb` twice on one set gives one answer.
  [[nodiscard]] std::size_t draw(std::size_t size, std::uint64_t round, std::size_t bound) const {
    return scramble(scramble(seed_ * 0x9E3779B97F4A7C15 + size) + (round << 32)) % bound;
  }

  [[nodiscard]] MemberPosition choose(const Set& set) const {
    const Values places = set.places();
    for (std::uint64_t round = 0;; ++round) {
      const std::size_t position = draw(set.size(), round, places.size());
      if (!places[position].is_hole()) {
        return position;
      }
    }
  }

  [[nodiscard]] Value shuffled(Value members) const {
    Tuple& tuple = Tuple::own(members);
    for (std::size_t count = tuple.size(); count > 1; --count) {
      std::swap(tuple[count - 1], tuple[draw(tuple.size(), count, count)]);
    }
    return members;
  }

  std::uint64_t seed_;
};

}  // namespace

std::unique_ptr<SetOrder> make_random_order(std::uint64_t seed) {
  return std::make_unique<RandomOrder>(seed);
}

}  // namespace polysetl
