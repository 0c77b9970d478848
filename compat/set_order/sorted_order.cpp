#include "compat/set_order/sorted_order.hpp"

#include <bit>
#include <cassert>

#include "compat/set_order/ranked_order.hpp"
#include "core/value/number.hpp"

// A rank holds as much of a value's place in the order as fits in a word, so that most sorting
// never looks at the members: its type in the top four bits, and a summary below.
namespace polysetl::compat {
namespace {

enum class TypeRank : std::uint8_t {
  Undefined,
  Atom,
  Boolean,
  Integer,
  Real,
  Set,
  String,
  Tuple,
  Other
};

constexpr int kSummaryBits = 52;
constexpr std::uint64_t kLargestSummary = (std::uint64_t{1} << kSummaryBits) - 1;
constexpr int kLengthBits = 4;
constexpr std::uint64_t kLongestRankedTuple = (1 << kLengthBits) - 1;

std::uint64_t summary_of_integer(const Value& number) {
  constexpr std::int64_t kMiddle = std::int64_t{1} << (kSummaryBits - 1);
  const std::int64_t value =
      number.is_small() ? number.as_small() : integers::sign(number) * kMiddle;
  return std::clamp(value, -kMiddle, kMiddle - 1) + kMiddle;
}

/// The bits of reals ascend with their magnitude, so a negative one has its bits inverted.
std::uint64_t summary_of_real(double number) {
  constexpr std::uint64_t kSign = std::uint64_t{1} << 63;
  // Adding zero turns a negative zero into the positive one.
  const auto bits = std::bit_cast<std::uint64_t>(number + 0.0);
  return ((bits & kSign) != 0 ? ~bits : bits | kSign) >> (64 - kSummaryBits);
}

std::uint64_t summary_of_string(std::string_view text) {
  std::uint64_t leading = 0;
  for (std::size_t index = 0; index < sizeof leading; ++index) {
    leading = leading << 8 | (index < text.size() ? static_cast<unsigned char>(text[index]) : 0);
  }
  return leading >> (64 - kSummaryBits);
}

/// A set's size, and for a small set a bit for each of the first natural numbers that it lacks. Of
/// two sets of one size, the earlier has the least member that is not in both. So those bits order
/// the sets of nodes or states that many programs make, with no need to sort their members.
std::uint64_t summary_of_set(const Set& set) {
  constexpr int kNaturalBits = kSummaryBits - 6;
  constexpr std::uint64_t kSmallSize = 32;
  if (set.size() >= kSmallSize) {
    return (kSmallSize << kNaturalBits) + set.size();
  }
  const std::uint64_t size_bits = std::uint64_t{set.size()} << kNaturalBits;
  std::uint64_t lacking = (std::uint64_t{1} << kNaturalBits) - 1;
  if (set.is_relation()) {
    return size_bits | lacking;
  }
  for (const Value& member : set) {
    if (member.is_small() && member.as_small() >= 0 && member.as_small() < kNaturalBits) {
      lacking &= ~(std::uint64_t{1} << (kNaturalBits - 1 - member.as_small()));
    } else if (member.is_atom() || member.is_boolean() ||
               (member.is_integer() && integers::sign(member) < 0)) {
      // This member comes before all the natural numbers.
      return size_bits;
    }
  }
  return size_bits | lacking;
}

/// The type and the summary, without a look inside a tuple or a large set.
std::uint64_t shallow_rank(const Value& value) {
  const auto rank = [](TypeRank type, std::uint64_t summary) {
    return std::uint64_t{static_cast<std::uint8_t>(type)} << kSummaryBits |
           std::min(summary, kLargestSummary);
  };
  switch (value.type()) {
    case Type::Undefined:
      return rank(TypeRank::Undefined, 0);
    case Type::Atom:
      return rank(TypeRank::Atom, value.as_atom());
    case Type::Boolean:
      return rank(TypeRank::Boolean, value.is_true() ? 1 : 0);
    case Type::Integer:
      return rank(TypeRank::Integer, summary_of_integer(value));
    case Type::Real:
      return rank(TypeRank::Real, summary_of_real(value.as_real()));
    case Type::Set:
      return rank(TypeRank::Set, summary_of_set(value.as<Set>()));
    case Type::String:
      return rank(TypeRank::String, summary_of_string(value.as_string()));
    case Type::Tuple:
      return rank(TypeRank::Tuple, value.as<Tuple>().size());
    default:
      return rank(TypeRank::Other, 0);
  }
}

class SortedOrder final : public ComparingOrder {
 public:
  [[nodiscard]] int break_tie(const Value& left, const Value& right) const override {
    if (left.is_set()) {
      return compare_sets(left, right);
    }
    if (!left.is_tuple()) {
      return compare(left, right);
    }
    const int order = three_way(left.as<Tuple>().size(), right.as<Tuple>().size());
    return order != 0 ? order : compare_tuples(left.as<Tuple>(), right.as<Tuple>());
  }

 private:
  /// A short tuple's rank has its length and then the rank of its first component, which is enough
  /// to sort most maps.
  [[nodiscard]] std::uint64_t rank_of(const Value& member) const override {
    constexpr int kShallowBits = kSummaryBits + 4;
    if (!member.is_tuple()) {
      return shallow_rank(member) << (64 - kShallowBits);
    }
    const auto& tuple = member.as<Tuple>();
    const std::uint64_t length = std::min<std::uint64_t>(tuple.size(), kLongestRankedTuple);
    const std::uint64_t type = static_cast<std::uint8_t>(TypeRank::Tuple);
    const bool is_short = length > 0 && length < kLongestRankedTuple;
    return (type << kLengthBits | length) << kShallowBits | (is_short ? shallow_rank(tuple[0]) : 0);
  }

  /// Their ranks are equal, and so are their sizes.
  [[nodiscard]] int compare_sets(const Value& left, const Value& right) const {
    assert(left.as<Set>().size() == right.as<Set>().size());
    const auto walk_through = [this](const Value& set) {
      const auto& members = set.as<Set>();
      return walk_by_comparing(members.is_relation() ? members.relation().pairs() : set);
    };
    Walk left_members = walk_through(left);
    Walk right_members = walk_through(right);
    while (const Value* member = left_members.next()) {
      if (const int order = compare_members(*member, *right_members.next()); order != 0) {
        return order;
      }
    }
    return 0;
  }
};

}  // namespace

std::unique_ptr<SetOrder> make_sorted_order() {
  return std::make_unique<SortedOrder>();
}

}  // namespace polysetl::compat
