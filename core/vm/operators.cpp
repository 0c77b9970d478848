#include "core/vm/operators.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/value/compare.hpp"
#include "core/value/map.hpp"
#include "core/value/number.hpp"
#include "core/value/set_algebra.hpp"
#include "core/value/stack_room.hpp"
#include "core/value/string.hpp"
#include "core/vm/concatenation.hpp"
#include "core/vm/semantics.hpp"

namespace polysetl {
namespace {

/// Moves scattered operands side by side, and moves them back however the call ends.
class GatheredOperands {
 public:
  [[gnu::always_inline]] GatheredOperands(OperandList list, std::span<Value> room)
      : list_(list), all_(room) {
    // One register can be both operands, so only the first is moved.
    for (std::size_t index = 0; index < list.more.size(); ++index) {
      all_[index + 1] = list.more[index];
    }
    if (list.last != nullptr) {
      all_.back() = *list.last;
    }
    all_[0] = std::move(list.first);
  }
  GatheredOperands(const GatheredOperands&) = delete;
  GatheredOperands& operator=(const GatheredOperands&) = delete;
  [[gnu::always_inline]] ~GatheredOperands() {
    for (std::size_t index = 0; index < list_.more.size(); ++index) {
      list_.more[index] = std::move(all_[index + 1]);
    }
    list_.first = std::move(all_[0]);
  }

 private:
  OperandList list_;
  std::span<Value> all_;
};

// Each function below yields a hole for operands that the core does not know.

Value integer_operation(Op op, Value& left, const Value& right, bool reuse) {
  const bool by_zero = right.is_same(Value::small(0));
  switch (op) {
    case Op::Add:
      return updated(left, reuse, [&](Value& sum) { integers::add_to(sum, right); });
    case Op::Subtract:
      return updated(left, reuse, [&](Value& rest) { integers::subtract_from(rest, right); });
    case Op::Multiply:
      return updated(left, reuse, [&](Value& product) { integers::multiply_by(product, right); });
    case Op::Divide:
    case Op::IntegerDivide:
      return by_zero ? Value::hole() : integers::divide(left, right);
    case Op::Modulo:
      return integers::sign(right) <= 0 ? Value::hole() : integers::modulo(left, right);
    case Op::Remainder:
      return by_zero ? Value::hole() : integers::remainder(left, right);
    case Op::Power:
      return integers::sign(right) < 0 ? Value::hole() : integers::power(left, right);
    default:
      return Value::hole();
  }
}

Value real_operation(Op op, double left, double right) {
  switch (op) {
    case Op::Add:
      return Value::real(left + right);
    case Op::Subtract:
      return Value::real(left - right);
    case Op::Multiply:
      return Value::real(left * right);
    case Op::Divide:
      return right == 0 ? Value::hole() : Value::real(left / right);
    case Op::Power:
      return Value::real(std::pow(left, right));
    default:
      return Value::hole();
  }
}

constexpr bool combines_sets(Op op) {
  return op == Op::Add || op == Op::Subtract || op == Op::Multiply || op == Op::Modulo ||
         op == Op::Remainder;
}

[[gnu::noinline]] Value combine_sets(Op op, Value& left, const Set& right, bool reuse) {
  switch (op) {
    case Op::Add:
      return updated(left, reuse, [&](Value& set) { sets::unite(set, right); });
    case Op::Subtract:
      return updated(left, reuse, [&](Value& set) { sets::subtract(set, right); });
    case Op::Multiply:
      return sets::intersection(left.as<Set>(), right);
    default:
      return updated(left, reuse, [&](Value& set) { sets::toggle(set, right); });
  }
}

/// The operators that take a count on either side.
Value counted_operation(Op op, const Value& operand, const Value& count) {
  if (integers::sign(count) < 0) {
    return Value::hole();
  }
  const std::size_t times = count.is_small() ? count.as_small() : Value::kMaxSmall;
  if (op == Op::SubsetsOfSize && operand.is_set()) {
    return sets::subsets_of_size(operand.as<Set>(), times);
  }
  if (op == Op::Multiply && operand.is_string()) {
    return strings::repeat(operand.as_string(), times);
  }
  if (op == Op::Multiply && operand.is_tuple()) {
    return tuples::repeat(operand.as<Tuple>(), times);
  }
  return Value::hole();
}

Value change_membership(Op op, Value& left, const Value& right, bool reuse) {
  if (left.is_tuple() && (op == Op::Append || (op == Op::With && !right.is_undefined()))) {
    return updated(left, reuse, [&](Value& tuple) { tuples::push(tuple, right); });
  }
  if (!left.is_set()) {
    return Value::hole();
  }
  if (op == Op::With && !right.is_undefined()) {
    return updated(left, reuse, [&](Value& set) { Set::insert(set, right); });
  }
  if (op == Op::Without) {
    return updated(left, reuse, [&](Value& set) { Set::erase(set, right); });
  }
  if (op == Op::WithoutKey && maps::all_pairs(left.as<Set>())) {
    return updated(left, reuse, [&](Value& map) { maps::remove_key(map, {&right, 1}); });
  }
  return Value::hole();
}

/// A number that orders short strings as their bytes do: the first byte highest, and the length
/// lowest.
std::uint64_t rank_of_short_string(const Value& string) {
  return __builtin_bswap64(string.short_bytes()) | string.short_length();
}

/// Negative, zero or positive; or nothing, unless both are numbers or both are strings.
[[gnu::always_inline]] inline std::optional<int> linear_order(const Value& left,
                                                              const Value& right) {
  if (left.is_short_string() && right.is_short_string()) {
    return three_way(rank_of_short_string(left), rank_of_short_string(right));
  }
  if (left.is_number() && right.is_number()) {
    return compare_numbers(left, right);
  }
  if (left.is_string() && right.is_string()) {
    return left.as_string().compare(right.as_string());
  }
  return std::nullopt;
}

Value known_binary(Op op, Value& left, Value& right, Reuse reuse) {
  if (op >= Op::With && op != Op::SubsetsOfSize) {
    return change_membership(op, left, right, reuse.left);
  }
  if (op == Op::Minimum || op == Op::Maximum) {
    const std::optional<int> order = linear_order(left, right);
    if (!order) {
      return Value::hole();
    }
    const bool is_left = op == Op::Minimum ? *order <= 0 : *order >= 0;
    return is_left ? updated(left, reuse.left, [](Value& /*unchanged*/) {}) : right;
  }
  const Type left_type = left.type();
  const Type right_type = right.type();
  if (left_type == Type::Integer && right_type == Type::Integer) {
    return integer_operation(op, left, right, reuse.left);
  }
  if (left.is_number() && right.is_number()) {
    return real_operation(op, to_real(left), to_real(right));
  }
  if (left_type == Type::Integer) {
    return counted_operation(op, right, left);
  }
  return right_type == Type::Integer ? counted_operation(op, left, right) : Value::hole();
}

std::optional<bool> compare_sets(Op op, const Set& left, const Set& right) {
  const bool is_reversed = op == Op::Greater || op == Op::GreaterEqual || op == Op::Superset;
  const bool is_strict = op == Op::Less || op == Op::Greater;
  return (!is_strict || left.size() != right.size()) &&
         (is_reversed ? sets::is_subset(right, left) : sets::is_subset(left, right));
}

bool contains_equivalent(const Tuple& tuple, const Value& item) {
  if (item.is_small()) {
    // Searches for a small integer are common, and only a real can equal it and be another word.
    return std::ranges::any_of(tuple, [&](const Value& component) {
      return component.is_same(item) || (!component.is_small() && equivalent(component, item));
    });
  }
  if (!item.is_number() && !item.is_tuple()) {
    return tuples::contains(tuple, item);
  }
  return std::ranges::any_of(tuple,
                             [&](const Value& component) { return equivalent(component, item); });
}

std::optional<bool> known_membership(Op op, const Value& item, const Value& whole) {
  if (whole.is_set()) {
    return whole.as<Set>().contains(item);
  }
  if (whole.is_tuple()) {
    return (op == Op::In ? tuples::contains : contains_equivalent)(whole.as<Tuple>(), item);
  }
  if (whole.is_string() && item.is_string()) {
    return whole.as_string().find(item.as_string()) != std::string_view::npos;
  }
  return std::nullopt;
}

[[gnu::always_inline]] inline std::optional<bool> known_comparison(Op op, const Value& left,
                                                                   const Value& right) {
  if (op == Op::Equal || op == Op::NotEqual) {
    return equal(left, right) == (op == Op::Equal);
  }
  if (op == Op::Equivalent) {
    return equivalent(left, right);
  }
  if (is_membership(op)) {
    return known_membership(op, left, right);
  }
  if (left.is_set() && right.is_set()) {
    return compare_sets(op, left.as<Set>(), right.as<Set>());
  }
  const std::optional<int> order = linear_order(left, right);
  if (!order || op == Op::Subset || op == Op::Superset) {
    return std::nullopt;
  }
  if (*order == 0) {
    return op == Op::LessEqual || op == Op::GreaterEqual;
  }
  return (*order < 0) == (op == Op::Less || op == Op::LessEqual);
}

/// Carries out `Arb` or `TakeAny` on a set that is not empty.
Value choose_member(SetOrder* order, Op op, Value& set) {
  if (order == nullptr) {
    return op == Op::Arb ? set.as<Set>().front() : Set::take_front(set);
  }
  Value member = order->choose(set);
  if (op == Op::TakeAny) {
    Set::erase(set, member);
  }
  return member;
}

Value set_unary(Machine& machine, Op op, Value& operand) {
  const auto& set = operand.as<Set>();
  switch (op) {
    case Op::Size:
      return Value::small(static_cast<std::int64_t>(set.size()));
    case Op::Arb:
    case Op::TakeAny:
      return set.empty() ? Value() : choose_member(machine.interpreter().set_order(), op, operand);
    case Op::Domain:
      return maps::all_pairs(set) ? maps::domain(set) : Value::hole();
    case Op::Range:
      return maps::all_pairs(set) ? maps::range(set) : Value::hole();
    case Op::Powerset:
      return sets::powerset(set);
    default:
      return Value::hole();
  }
}

Value tuple_unary(Op op, Value& tuple) {
  switch (op) {
    case Op::Size:
      return Value::small(static_cast<std::int64_t>(tuple.as<Tuple>().size()));
    case Op::TakeFirst:
      return tuples::take_front(tuple);
    case Op::TakeLast:
      return tuples::take_back(tuple);
    case Op::Trim:
      tuples::trim(Tuple::own(tuple));
      return tuple;
    default:
      return Value::hole();
  }
}

Value string_unary(Op op, Value& string) {
  const std::size_t length = string.as_string().size();
  switch (op) {
    case Op::Size:
      return Value::small(static_cast<std::int64_t>(length));
    case Op::TakeFirst:
      return length == 0 ? Value() : strings::take_front(string, 1);
    case Op::TakeLast:
      return length == 0 ? Value() : strings::take_back(string, 1);
    default:
      return Value::hole();
  }
}

Value known_unary(Machine& machine, Op op, Value& operand) {
  switch (operand.type()) {
    case Type::Set:
      return set_unary(machine, op, operand);
    case Type::Tuple:
      return tuple_unary(op, operand);
    case Type::String:
      return string_unary(op, operand);
    case Type::Integer:
      return op == Op::Negate ? integers::negate(operand) : Value::hole();
    case Type::Real:
      return op == Op::Negate ? Value::real(-operand.as_real()) : Value::hole();
    case Type::Boolean:
      return op == Op::Not ? Value::boolean(operand.is_false()) : Value::hole();
    default:
      return Value::hole();
  }
}

[[gnu::noinline]] Value any_operation(Machine& machine, Op op, Value& left, Value& right,
                                      Reuse reuse) {
  Value result;
  if (is_comparison(op)) {
    const std::optional<bool> truth = known_comparison(op, left, right);
    result = truth ? Value::boolean(*truth) : Value::hole();
  } else {
    result = known_binary(op, left, right, reuse);
    if (result.is_real() && !std::isfinite(result.as_real())) {
      return machine.semantics().non_finite(result.as_real());
    }
  }
  return result.is_hole() ? ask_dialect(machine, op, {left, {&right, 1}}) : std::move(result);
}

}  // namespace

Value ask_dialect(Machine& machine, Op op, OperandList operands) {
  const auto operate = [&](std::span<Value> all) {
    return machine.semantics().operate(machine.interpreter(), op, all);
  };
  const std::size_t count = 1 + operands.more.size() + (operands.last != nullptr ? 1 : 0);
  if (count == 1) {
    return operate({&operands.first, 1});
  }
  std::array<Value, 3> few;
  std::vector<Value> many(count > few.size() ? count : 0);
  const std::span<Value> all = many.empty() ? std::span(few).first(count) : std::span(many);
  const GatheredOperands gathered(operands, all);
  return operate(all);
}

Value detail::apply_unwatched(Machine& machine, Op op, Value& left, Value& right, Reuse reuse) {
  // On small operands these take less time than choosing among all the other operations would.
  if (op == Op::Add && left.is_string() && right.is_string()) {
    return join_strings(left, right, reuse);
  }
  if (op == Op::Add && left.is_tuple() && right.is_tuple()) {
    return join_tuples(left, right, reuse);
  }
  if (combines_sets(op) && left.is_set() && right.is_set()) {
    return combine_sets(op, left, right.as<Set>(), reuse.left);
  }
  return any_operation(machine, op, left, right, reuse);
}

bool equivalent(const Value& left, const Value& right) {
  if (left.is_tuple() && right.is_tuple() && !left.is_same(right)) {
    return with_stack_room([&] {
      return std::ranges::equal(left.as<Tuple>().items(), right.as<Tuple>().items(), equivalent);
    });
  }
  return left.is_number() && right.is_number() ? compare_numbers(left, right) == 0
                                               : equal(left, right);
}

bool apply_comparison(Machine& machine, Op op, Value& left, Value& right) {
  if (history_for(machine, left) == nullptr) {
    if (const std::optional<bool> known = known_comparison(op, left, right)) {
      return *known;
    }
  }
  Value truth = apply_binary(machine, op, left, right);
  return truth.is_boolean() ? truth.is_true() : apply_test(machine, truth);
}

Value apply_unary(Machine& machine, Op op, Value& operand) {
  if (SetHistory* history = history_for(machine, operand)) {
    if (Value result = history->unary(op, operand); !result.is_hole()) {
      return result;
    }
  }
  Value result = known_unary(machine, op, operand);
  if (result.is_undefined() && operand.is_string()) {
    return machine.semantics().missing_character(op);
  }
  return result.is_hole() ? ask_dialect(machine, op, {operand}) : std::move(result);
}

Value domain_at(Machine& machine, Value& map, const Value& key) {
  const Values keys(&key, 1);
  if (SetHistory* history = history_for(machine, map)) {
    history->note_use_as_map(map);
  }
  if (map.is_set() && maps::all_pairs(map.as<Set>())) {
    return sets::of_distinct(maps::contains_key(map.as<Set>(), keys) ? keys : Values());
  }
  return apply_unary(machine, Op::Domain, map);
}

bool apply_test(Machine& machine, Value& condition) {
  return ask_dialect(machine, Op::Test, {condition}).is_true();
}

Value make_set(Machine& machine, std::span<Value> members) {
  Interpreter& interpreter = machine.interpreter();
  if (std::ranges::any_of(members, &Value::is_undefined)) {
    // The dialect either fails, or lets the undefined members be left out.
    machine.semantics().operate(interpreter, Op::MakeSet, members);
  }
  SetHistory* history = interpreter.set_history();
  return history != nullptr ? history->make_set(members, SetHistory::Origin::Display)
                            : sets::make(members);
}

}  // namespace polysetl
