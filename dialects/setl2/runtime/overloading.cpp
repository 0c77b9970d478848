#include <fmt/core.h>

#include <array>

#include "core/value/compare.hpp"
#include "core/value/tuple.hpp"
#include "core/vm/trace.hpp"
#include "dialects/setl2/runtime/semantics.hpp"

namespace polysetl::setl2 {
namespace {

/// Lends a receiver to a method that hands it back, and takes it back however the call ends.
class MethodCall {
 public:
  MethodCall(const Function& method, Value& receiver, Values others)
      : receiver_(receiver), count_(others.size() + 1), is_lent_(method.kept_count > 0) {
    std::ranges::copy(others, arguments_.begin() + 1);
    arguments_[0] = is_lent_ ? std::move(receiver) : receiver;
  }
  MethodCall(const MethodCall&) = delete;
  MethodCall& operator=(const MethodCall&) = delete;
  ~MethodCall() {
    if (is_lent_) {
      receiver_ = std::move(arguments_[0]);
    }
  }

  Arguments arguments() { return std::span(arguments_).first(count_); }

 private:
  Value& receiver_;
  std::size_t count_;
  bool is_lent_;
  /// The most is for `self(i .. j) := value`.
  std::array<Value, 4> arguments_;
};

Value call_hook(Interpreter& interpreter, Hook hook, Value& receiver, Values others = {}) {
  const Function* method = ClassShape::hook_of(receiver, hook);
  if (method == nullptr) {
    throw wrong_type(fmt::format("class {} has no method '{}'",
                                 receiver.as<Record>().shape().name(), header_of(hook)),
                     {{"object", receiver}});
  }
  if (interpreter.trace() != nullptr) [[unlikely]] {
    trace_remark(interpreter, fmt::format("calls {}", method->name));
  }
  return interpreter.call(*method, MethodCall(*method, receiver, others).arguments());
}

/// The left operand's method comes first, except for `in`.
Value call_binary(Interpreter& interpreter, Op op, Value& left, Value& right) {
  const bool has_left = ClassShape::hook_of(left, {op}) != nullptr;
  const bool has_right = ClassShape::hook_of(right, {op, true}) != nullptr;
  const bool uses_right =
      has_left == has_right ? (op == Op::In ? right.is_record() : !left.is_record()) : has_right;
  return uses_right ? call_hook(interpreter, {op, true}, right, {&left, 1})
                    : call_hook(interpreter, {op}, left, {&right, 1});
}

Value call_comparison(Interpreter& interpreter, Op op, Value& left, Value& right) {
  const bool is_reversed = op == Op::Greater || op == Op::GreaterEqual;
  Value truth = call_binary(interpreter, op == Op::In ? op : Op::Less, is_reversed ? right : left,
                            is_reversed ? left : right);
  if (!truth.is_boolean()) {
    throw wrong_type(
        fmt::format("the method for '{}' must return true or false", op == Op::In ? "in" : "<"),
        {{"result", truth}});
  }
  const bool allows_equal = op == Op::LessEqual || op == Op::GreaterEqual;
  return Value::boolean(truth.is_true() || (allows_equal && equal(left, right)));
}

Value call_component(Interpreter& interpreter, Op op, std::span<Value> operands) {
  const Values others = operands.subspan(1);
  const Values keys = others.first(others.size() - (is_put(op) ? 1 : 0));
  if (op == Op::Slice || op == Op::PutSlice) {
    return call_hook(interpreter, {op, keys.size() == 1}, operands[0], others);
  }
  if (keys.size() == 1) {
    return call_hook(interpreter, {op}, operands[0], others);
  }
  const std::array packed = {tuples::make(keys), operands.back()};
  return call_hook(interpreter, {op}, operands[0], Values(packed).first(is_put(op) ? 2 : 1));
}

Value next_item(Interpreter& interpreter, Op op, Value& source) {
  const Hook hook{op == Op::NextImageSet ? op : Op::NextMember};
  const Value result = call_hook(interpreter, hook, source);
  if (result.is_undefined()) {
    return Value::hole();
  }
  if (!result.is_tuple()) {
    throw wrong_type(
        fmt::format("{} must return its item inside a tuple, or om at the end", header_of(hook)),
        {{"result", result}});
  }
  return tuples::component(result.as<Tuple>(), 0);
}

}  // namespace

std::optional<Value> apply_overloaded(Interpreter& interpreter, Op op, std::span<Value> operands) {
  if (op >= Op::Add && op <= Op::In && (operands[0].is_record() || operands[1].is_record())) {
    return is_comparison(op) ? call_comparison(interpreter, op, operands[0], operands[1])
                             : call_binary(interpreter, op, operands[0], operands[1]);
  }
  if (!operands[0].is_record()) {
    return std::nullopt;
  }
  if (op >= Op::Negate && op <= Op::TakeLast && op != Op::Not) {
    return call_hook(interpreter, {op}, operands[0]);
  }
  if (op >= Op::Element && op <= Op::PutFlatImages && operands.size() > (is_put(op) ? 2 : 1)) {
    return call_component(interpreter, op, operands);
  }
  if (op >= Op::EachMember && op <= Op::EachImageSet) {
    Value copy = operands[0];
    call_hook(interpreter, {op == Op::EachImageSet ? op : Op::EachMember}, copy);
    return copy;
  }
  if (op >= Op::NextMember && op <= Op::NextImageSet) {
    return next_item(interpreter, op, operands[0]);
  }
  return std::nullopt;
}

}  // namespace polysetl::setl2
