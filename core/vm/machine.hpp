#pragma once

#include <array>
#include <cassert>
#include <cstdint>
#include <exception>
#include <memory>

#include "core/source/diagnostic.hpp"
#include "core/value/fault.hpp"
#include "core/value/heap.hpp"
#include "core/vm/function.hpp"
#include "platform/memory.hpp"

// The machine runs bytecode. It has two stacks of its own, one of frames and one of registers, so a
// call between compiled functions costs no C++ call, and recursion can go millions deep. C++ calls
// in through `call`, and may do so again from inside a native or an overloaded primitive.
//
// A failure starts as a `Fault`, which knows no place. The innermost `call` catches it, adds the
// place and the calls in progress, runs the cleanups of the frames that it ends, and throws it on
// as a `RunError`.
namespace polysetl {

class Interpreter;

/// One call in progress.
struct Frame {
  const Function* function;
  Value* registers;
  /// Saved before anything that can fail or call.
  const Instruction* pc;
  /// Where an accelerator's code goes on when this call returns. Null if the caller is interpreted.
  const void* continuation = nullptr;
};

enum class Interruption : std::uint8_t { None, TimeLimit, User };

/// The message for the error that an interruption causes.
inline std::string describe(Interruption reason) {
  return reason == Interruption::TimeLimit ? "the time limit ran out here" : "interrupted";
}

/// Runs functions in some other way than as bytecode. Natives and primitives still call through the
/// machine, and still ask it where the program has got to, so it passes both on to its engine.
class Engine {
 public:
  /// What the innermost call is doing.
  struct Activity {
    Semantics* semantics = nullptr;
    Span span = {};
    Op op = Op::None;
    /// The name of the native that it is calling, if any.
    std::string_view native = {};
  };

  Engine() = default;
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  virtual ~Engine() = default;

  /// Leaves in `arguments` those that the function hands back.
  virtual Value call(const Function& function, Arguments arguments, const Value& environment) = 0;
  [[nodiscard]] virtual Activity activity() const = 0;
};

class Machine {
 public:
  Machine(Interpreter& interpreter, std::size_t memory_limit, std::size_t depth_limit);

  Value call(const Code& code, Arguments arguments, const Value& environment = {});
  /// It must be set before anything runs.
  void use_engine(Engine& engine) { engine_ = &engine; }
  /// It must be set before any code is compiled.
  void use_accelerator(std::unique_ptr<Accelerator> accelerator) {
    assert(accelerator_ == nullptr && "compiled code refers to the accelerator that it has");
    accelerator_ = std::move(accelerator);
  }
  /// Null if there is none.
  [[nodiscard]] Accelerator* accelerator() const { return accelerator_.get(); }
  /// Comes in a `catch` block. Throws a fault or a lack of memory on as a `RunError` of the
  /// innermost call, and anything else as it is.
  [[noreturn]] void report_failure();

  /// Stops the run with an error at its next instruction or allocation.
  /// It is safe to call from a signal handler.
  void interrupt(Interruption reason) noexcept;
  /// Allows another run after an interruption.
  void resume();
  [[nodiscard]] Interruption interruption() const { return interruption_; }

  [[nodiscard]] Interpreter& interpreter() const { return interpreter_; }
  [[nodiscard]] bool is_running() const { return frame != first_frame(); }
  [[nodiscard]] std::size_t depth() const { return frame - first_frame(); }
  /// Those of the innermost function that is running.
  [[nodiscard]] Semantics& semantics() const;
  [[nodiscard]] Span current_span() const;
  /// The name of the native that the innermost function is calling, or "".
  [[nodiscard]] std::string_view current_native() const;

  /// Starts a call whose registers begin at `registers`.
  [[gnu::always_inline]] void push(const Function& function, Value* registers) {
    if (frame == last_frame_ || registers + function.register_count > last_register_) [[unlikely]] {
      fail_too_deep();
    }
    assert(registers >= frame->registers &&
           registers <= frame->registers + frame->function->register_count);
    ++frame;
    frame->function = &function;
    frame->registers = registers;
    frame->continuation = nullptr;
  }

  /// The innermost call. Only the dispatch loop and the accelerator change it.
  Frame* frame;
  /// What a step has thrown, until the accelerator can throw it on. See steps.hpp.
  std::exception_ptr held_failure;

 private:
  friend struct Layout;
  class MemoryLimit;

  [[nodiscard]] Frame* first_frame() const { return static_cast<Frame*>(frames_.start()); }
  [[nodiscard]] const Frame* innermost_with_source() const;
  [[noreturn]] void fail_too_deep() const;

  Value call_function(const Function& function, Arguments arguments, const Value& environment);
  /// The dispatch loop. Runs the innermost call until it returns to a `Leave`.
  void execute();
  void execute_reporting_faults();
  [[noreturn]] void report(const Fault& fault);
  void unwind(const Frame* boundary) noexcept;

  Interpreter& interpreter_;
  Engine* engine_ = nullptr;
  std::unique_ptr<Accelerator> accelerator_;
  std::size_t memory_limit_;
  std::size_t depth_limit_;
  /// How many of the calls in progress came from C++.
  std::size_t reentries_ = 0;
  platform::Mapping frames_;
  platform::Mapping registers_;
  Frame* last_frame_;
  Value* last_register_;

  /// The address of each instruction's code. An interruption overwrites them all, so that a
  /// running program never has to poll for one.
  std::array<const void* volatile, kOpcodes.size()> dispatch_{};
  const void* volatile on_interruption_ = nullptr;
  volatile Interruption interruption_ = Interruption::None;
  HeapAccount* volatile running_account_ = nullptr;
};

}  // namespace polysetl
