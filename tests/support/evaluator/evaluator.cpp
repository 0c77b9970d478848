#include "support/evaluator/evaluator.hpp"

#include <algorithm>
#include <limits>

#include "core/value/stack_room.hpp"
#include "core/vm/run_error.hpp"
#include "support/evaluator/activation.hpp"

namespace polysetl::testing {
namespace {

constexpr std::int64_t kBytesPerNode = 1000;
constexpr std::size_t kDeepestCall = 2000;

bool reads_a_part(Op op) {
  return op >= Op::Element && op <= Op::FlatImages;
}

}  // namespace

Evaluator::Evaluator(Interpreter& interpreter, std::int64_t budget, std::uint32_t choices)
    : interpreter_(interpreter),
      nodes_left_(budget),
      last_byte_(heap_account().total + budget * kBytesPerNode),
      choices_(choices) {
  interpreter.machine().use_engine(*this);
}

void Evaluator::adopt(ir::Module& module) {
  module.keep_nodes();
  for (ir::Function* function : module.batch()) {
    function->fill_in_signature();
    definitions_[&function->code] = {function, function->body, module.rules()};
  }
  for (const ir::Function* function : module.batch()) {
    find_captured(*function, *function->body);
  }
}

void Evaluator::find_captured(const ir::Function& function, const Node& node) {
  if (node.is(Kind::Variable) && !node.variable().is_static && node.variable().owner != &function) {
    auto& captured = definitions_.at(&node.variable().owner->code).captured;
    if (std::ranges::count(captured, &node.variable()) == 0) {
      captured.push_back(&node.variable());
    }
  }
  for (const ir::Expr child : node.children) {
    with_stack_room([&] { find_captured(function, *child); });
  }
}

Value Evaluator::call(const Function& function, Arguments arguments, const Value& environment) {
  const AtExit leave([&] { activities_.pop_back(); });
  activities_.push_back({function.semantics});
  try {
    return Activation(*this, definitions_.at(&function), environment).run(arguments);
  } catch (const std::exception&) {
    if (!std::exchange(has_failed_, true)) {
      has_failed_to_read_ = reads_a_part(activity().op);
    }
    interpreter_.machine().report_failure();
  }
}

Engine::Activity Evaluator::activity() const {
  Activity innermost = activities_.empty() ? Activity() : activities_.back();
  // Code that a front end makes up has no place of its own, and goes by that of its caller.
  for (auto outer = activities_.rbegin();
       outer != activities_.rend() && innermost.span.source == nullptr; ++outer) {
    innermost.span = outer->span;
  }
  return innermost;
}

bool Evaluator::chooses_whole_set(const Node& update) {
  const std::size_t index = std::ranges::find(open_choices_, &update) - open_choices_.begin();
  if (index == open_choices_.size()) {
    open_choices_.push_back(&update);
  }
  return index < std::numeric_limits<decltype(choices_)>::digits && (choices_ >> index & 1) != 0;
}

void Evaluator::spend() {
  if (--nodes_left_ < 0 || heap_account().total > last_byte_ || activities_.size() > kDeepestCall) {
    has_given_up_ = true;
    throw Halt();
  }
}

}  // namespace polysetl::testing
