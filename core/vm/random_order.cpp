#include <algorithm>

#include "core/value/map.hpp"
#include "core/vm/set_order.hpp"

namespace polysetl {
namespace {

class RandomOrder final : public SetOrder {
 public:
  explicit RandomOrder(std::uint64_t seed) : seed_(seed) {}

  bool operate(Op op, std::span<Value> operands, Reuse /*reuse*/, Value& result) override {
    if (operands.empty() || !operands[0].is_set() || operands[0].as<Set>().empty()) {
      return false;
    }
    const auto& set = operands[0].as<Set>();
    switch (op) {
      case Op::Arb:
        result = set.places()[choose(set)];
        return true;
      case Op::TakeAny:
        result = Set::remove(operands[0], choose(set));
        return true;
      case Op::EachMember:
        result = shuffled(members_of(set));
        return true;
      case Op::EachPair:
      case Op::EachImageSet:
        if (!maps::all_pairs(set)) {
          return false;
        }
        result = as_set(shuffled(op == Op::EachPair ? members_of(set) : maps::image_sets(set)));
        return true;
      default:
        return false;
    }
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

  static Value members_of(const Set& set) {
    Value members = Tuple::reserve(set.size());
    for (const Value& member : set) {
      tuples::push(members, member);
    }
    return members;
  }

  [[nodiscard]] Value shuffled(Value members) const {
    Tuple& tuple = Tuple::own(members);
    for (std::size_t count = tuple.size(); count > 1; --count) {
      std::swap(tuple[count - 1], tuple[draw(tuple.size(), count, count)]);
    }
    return members;
  }

  static Value as_set(const Value& members) {
    Value set = Set::make(members.as<Tuple>().size());
    for (const Value& member : members.as<Tuple>()) {
      Set::add_new(set, member);
    }
    return set;
  }

  std::uint64_t seed_;
};

}  // namespace

std::unique_ptr<SetOrder> make_random_order(std::uint64_t seed) {
  return std::make_unique<RandomOrder>(seed);
}

}  // namespace polysetl
