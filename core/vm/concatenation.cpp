#include "core/vm/concatenation.hpp"

#include "core/value/string.hpp"
#include "core/value/tuple.hpp"

namespace polysetl {
namespace {

/// Whether to build a concatenation out of this operand. Copying one that is shorter than the other
/// operand costs no more than adding that other to it.
template <class Whole>
bool is_worth_extending(const Value& operand, bool reuse, std::size_t other_length) {
  return reuse && operand.is_object() && operand.is_unshared() &&
         operand.as<Whole>().size() >= other_length;
}

template <class Whole>
[[gnu::noinline]] Value concatenation(typename Whole::Items left, typename Whole::Items right) {
  Value result = Whole::reserve(left.size() + right.size());
  Whole& whole = Whole::own(result);
  whole.push(left);
  whole.push(right);
  return result;
}

}  // namespace

[[gnu::noinline]] Value join_strings(Value& left, Value& right, Reuse reuse) {
  if (right.is_object() &&
      is_worth_extending<LongString>(right, reuse.right, left.as_string().size() + 1)) {
    return updated(right, true, [&](Value& string) { strings::splice(string, 0, 0, left); });
  }
  if (left.is_object() && !(reuse.left && left.is_unshared()) && !right.as_string().empty()) {
    return concatenation<LongString>(left.as_string(), right.as_string());
  }
  return updated(left, reuse.left, [&](Value& string) { strings::append(string, right); });
}

[[gnu::noinline]] Value join_tuples(Value& left, Value& right, Reuse reuse) {
  const Values head = left.as<Tuple>().items();
  const Values tail = right.as<Tuple>().items();
  if (head.empty()) {
    return reuse.right ? std::move(right) : right;
  }
  if (tail.empty()) {
    return reuse.left ? std::move(left) : left;
  }
  if (is_worth_extending<Tuple>(left, reuse.left, tail.size())) {
    return updated(left, true, [&](Value& tuple) { Tuple::own(tuple, tail.size()).push(tail); });
  }
  if (is_worth_extending<Tuple>(right, reuse.right, head.size())) {
    return updated(right, true, [&](Value& tuple) { Tuple::splice(tuple, 0, 0, head); });
  }
  return concatenation<Tuple>(head, tail);
}

}  // namespace polysetl
