#include "core/vm/machine.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/value/stack_room.hpp"
#include "core/vm/call_stack.hpp"
#include "core/vm/cleanup.hpp"
#include "core/vm/run_error.hpp"
#include "core/vm/semantics.hpp"

namespace polysetl {
namespace {

constexpr std::size_t kLeastStackBytes = std::size_t{64} << 10;
/// An overloaded operator, or an element that turns out to be a call, writes its arguments past the
/// caller's registers before the stack is checked for room.
constexpr std::size_t kSpareRegisters = 2;
/// An error has to unwind the C++ stack through each call from a native, which is slow.
constexpr std::size_t kMostReentries = 100'000;

/// The caller of a function that C++ calls. Its result goes to its one register.
const Function& boundary_function() {
  static const Function boundary = [] {
    Function function;
    function.code = {{.opcode = Opcode::Call}, {.opcode = Opcode::Leave}};
    function.register_count = 1;
    return function;
  }();
  return boundary;
}

std::size_t frame_bytes(std::size_t depth_limit) {
  return (depth_limit + 2) * sizeof(Frame);
}

std::size_t stack_bytes(std::size_t wanted, std::size_t memory_limit) {
  return std::max(std::min(wanted, memory_limit / 2), kLeastStackBytes);
}

}  // namespace

/// Holds the heap to the machine's limit for the length of an outermost call.
class Machine::MemoryLimit {
 public:
  explicit MemoryLimit(Machine& machine)
      : machine_(machine),
        limit_(std::min<std::int64_t>(std::int64_t{heap_account().limit}, machine.memory_limit_)) {
    machine.running_account_ = &heap_account();
  }
  ~MemoryLimit() { machine_.running_account_ = nullptr; }

 private:
  Machine& machine_;
  ScopedHeapLimit limit_;
};

Machine::Machine(Interpreter& interpreter, std::size_t memory_limit, std::size_t depth_limit)
    : interpreter_(interpreter),
      memory_limit_(memory_limit),
      depth_limit_(depth_limit),
      frames_(stack_bytes(frame_bytes(depth_limit), memory_limit), kLeastStackBytes),
      registers_(stack_bytes(platform::largest_mapping(), memory_limit), kLeastStackBytes),
      last_frame_(first_frame() + std::min(depth_limit + 1, frames_.size() / sizeof(Frame) - 1)),
      last_register_(static_cast<Value*>(registers_.start()) + registers_.size() / sizeof(Value) -
                     kSpareRegisters) {
  // Fresh memory is zero, which is an integer, so every register starts as a valid value.
  frame = first_frame();
  *frame = {&boundary_function(), static_cast<Value*>(registers_.start()), nullptr};
}

void Machine::interrupt(Interruption reason) noexcept {
  interruption_ = reason;
  if (on_interruption_ != nullptr) {
    for (auto& address : dispatch_) {
      address = on_interruption_;
    }
  }
  if (running_account_ != nullptr) {
    running_account_->limit = std::numeric_limits<std::int64_t>::min();
  }
}

void Machine::resume() {
  interruption_ = Interruption::None;
  on_interruption_ = nullptr;
}

const Frame* Machine::innermost_with_source() const {
  for (const Frame* at = frame; at != first_frame(); --at) {
    if (span_of(*at).source != nullptr) {
      return at;
    }
  }
  return nullptr;
}

Semantics& Machine::semantics() const {
  if (engine_ != nullptr && engine_->activity().semantics != nullptr) {
    return *engine_->activity().semantics;
  }
  for (const Frame* at = frame; at != first_frame(); --at) {
    if (at->function->semantics != nullptr) {
      return *at->function->semantics;
    }
  }
  static Semantics neutral;
  return neutral;
}

Span Machine::current_span() const {
  if (engine_ != nullptr) {
    return engine_->activity().span;
  }
  const Frame* at = innermost_with_source();
  return at != nullptr ? span_of(*at) : Span();
}

std::string_view Machine::current_native() const {
  if (engine_ != nullptr) {
    return engine_->activity().native;
  }
  const Code* code = nullptr;
  if (is_running() && frame->pc->opcode == Opcode::CallNative) {
    code = &frame->pc->pointee<Code>();
  } else if (is_running() && frame->pc->opcode == Opcode::CallValue &&
             frame->registers[frame->pc->b].is_procedure()) {
    code = &frame->registers[frame->pc->b].as<Procedure>().code();
  }
  return code != nullptr && code->is_native ? std::string_view(code->name) : std::string_view();
}

void Machine::fail_too_deep() const {
  // A stack that is smaller than it should be has been cut short by a lack of memory.
  const bool lacks_frames = last_frame_ - frame < 2;
  const std::size_t size = (lacks_frames ? frames_ : registers_).size();
  const std::size_t wanted = lacks_frames ? frame_bytes(depth_limit_) : platform::largest_mapping();
  if (size < wanted && reentries_ <= kMostReentries) {
    const std::string refusal = size == stack_bytes(wanted, memory_limit_)
                                    ? out_of_memory_message(HeapLimitReached(), memory_limit_)
                                    : out_of_memory_message(std::bad_alloc(), memory_limit_);
    throw Fault(Fault::Code::OutOfMemory,
                fmt::format("{}, with {} calls in progress", refusal, depth() - 1));
  }
  throw Fault(Fault::Cause::Limit,
              fmt::format("the calls are nested too deeply ({} deep); is there a recursion that "
                          "never ends?",
                          depth() - 1));
}

Value Machine::call(const Code& code, Arguments arguments, const Value& environment) {
  if (code.is_native) {
    const auto& native = static_cast<const Native&>(code);
    if (arguments.size() < native.least || arguments.size() > native.most) {
      throw Fault(wrong_count_message(code.name, native.least, native.most, arguments.size()));
    }
    return with_stack_room([&] { return native.body(interpreter_, arguments); });
  }
  const auto& function = static_cast<const Function&>(code);
  if (arguments.size() != function.parameter_count) {
    throw Fault(wrong_count_message(code.name, function.parameter_count, function.parameter_count,
                                    arguments.size()));
  }
  if (is_running()) {
    return with_stack_room([&] { return call_function(function, arguments, environment); });
  }
  const MemoryLimit limit(*this);
  return engine_ != nullptr ? engine_->call(function, arguments, environment)
                            : call_function(function, arguments, environment);
}

Value Machine::call_function(const Function& function, Arguments arguments,
                             const Value& environment) {
  assert(!function.code.empty() && "a function is called before it is compiled");
  Frame* const caller = frame;
  Value* const result = caller->registers + caller->function->register_count;
  Value* const registers = result + 1;
  if (reentries_ > kMostReentries || last_frame_ - caller < 2 ||
      registers + function.register_count > last_register_) {
    fail_too_deep();
  }
  caller[1] = {&boundary_function(), result, boundary_function().code.data()};
  caller[2] = {&function, registers, function.code.data()};
  frame += 2;
  ++reentries_;
  std::ranges::move(arguments, registers);
  if (function.takes_environment) {
    registers[arguments.size()] = environment;
  }
  const auto leave = [&] {
    std::move(registers, registers + function.kept_count, arguments.begin());
    frame = caller;
    --reentries_;
  };
  try {
    execute_reporting_faults();
  } catch (...) {
    unwind(caller + 1);
    leave();
    throw;
  }
  leave();
  return std::move(*result);
}

void Machine::execute_reporting_faults() {
  try {
    execute();
  } catch (const Fault&) {
    report_failure();
  } catch (const std::bad_alloc&) {
    report_failure();
  }
}

void Machine::report_failure() {
  try {
    throw;
  } catch (const Fault& fault) {
    report(fault);
  } catch (const std::bad_alloc& refusal) {
    report(Fault(Fault::Code::OutOfMemory, out_of_memory_message(refusal, memory_limit_)));
  }
}

void Machine::report(const Fault& fault) {
  // Wording the report takes a little memory, whatever the reason for it.
  const ScopedHeapLimit lifted(kNoHeapLimit);
  Diagnostic diagnostic{Severity::Error, current_span(), fault.message};
  if (interruption_ != Interruption::None) {
    diagnostic.message = describe(interruption_);
  } else {
    const Semantics& dialect = semantics();
    for (const Fault::Operand& operand : fault.operands) {
      diagnostic.notes.push_back(
          {fmt::format("{}: {}", operand.role, dialect.summarise(operand.value))});
    }
    const Op op = engine_ != nullptr ? engine_->activity().op : frame->pc->op;
    dialect.annotate(diagnostic, fault, op, current_native());
  }
  diagnostic.calls = describe_calls({first_frame() + 1, frame + 1});
  throw RunError(std::move(diagnostic), interruption_ != Interruption::None, fault);
}

void Machine::unwind(const Frame* boundary) noexcept {
  const ScopedHeapLimit lifted(kNoHeapLimit);
  assert(boundary <= frame && "an error has ended more calls than were made");
  for (; frame != boundary; --frame) {
    run_cleanups(*this);
    const Function& function = *frame->function;
    for (Register index = function.kept_count; index < function.register_count; ++index) {
      frame->registers[index].drop();
    }
  }
}

}  // namespace polysetl
