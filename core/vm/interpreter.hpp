#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <typeindex>
#include <vector>

#include "core/source/source.hpp"
#include "core/value/cells.hpp"
#include "core/vm/function.hpp"
#include "core/vm/machine.hpp"
#include "core/vm/set_order.hpp"
#include "core/vm/streams.hpp"

// The interpreter is what a host makes in order to run programs. It gathers all the state of a run
// in one object, so that the core has no global variables. A dialect opens a `Program` in it, and
// several dialects may share one interpreter and pass values to each other.
namespace polysetl {

/// When code is compiled to machine code, where that can be done at all.
enum class Compilation : std::uint8_t {
  Never,
  WhenHot,
  /// A path is compiled as it is first taken, and runs as machine code from then on.
  AtOnce,
  /// The same as `AtOnce`, unless the machine has been given an accelerator that does better.
  BeforeEachInstruction,
};

struct Limits {
  /// In bytes. Zero stands for most of the machine's memory.
  std::size_t memory = 0;
  std::size_t call_depth = 2'500'000;
  Compilation compilation = Compilation::WhenHot;
};

/// Everything that a run has: its code, values, streams and limits. Interpreters share nothing, so
/// one process may hold several. Each is used on one thread, and must outlive its values' use.
class Interpreter {
 public:
  Interpreter(Input& input, Output& output, Limits limits = {});
  Interpreter(const Interpreter&) = delete;
  Interpreter& operator=(const Interpreter&) = delete;
  ~Interpreter();

  Input& input() { return input_; }
  Output& output() { return output_; }
  SourceStore& sources() { return sources_; }
  CycleCollector& collector() { return collector_; }
  Machine& machine() { return machine_; }
  [[nodiscard]] Compilation compilation() const { return compilation_; }

  /// Null for the order of insertion.
  [[nodiscard]] SetOrder* set_order() const { return set_order_.get(); }
  /// Null unless the order has one.
  [[nodiscard]] SetHistory* set_history() const { return set_history_; }
  /// It must be called before any code is compiled.
  void use_set_order(std::unique_ptr<SetOrder> order);
  /// For a dialect to name its own order. It does nothing once `use_set_order` has been called.
  void prefer_set_order(std::unique_ptr<SetOrder> order);
  /// The members of `set` as a tuple, in the order to print them.
  Value arrange_for_printing(const Value& set);

  /// Where statements are shown as they run, or null. It must be set before code is compiled.
  [[nodiscard]] Output* trace() const { return trace_; }
  void trace_to(Output* trace) { trace_ = trace; }

  /// Makes an object that lives as long as the interpreter, such as a module of code.
  template <class T, class... Parameters>
  T& keep(Parameters&&... parameters) {
    auto object = std::make_shared<T>(std::forward<Parameters>(parameters)...);
    kept_.push_back(object);
    return *object;
  }

  /// The one object of its type that all the interpreter's programs share, made on first use.
  template <class T>
  T& shared() {
    void*& object = shared_[typeid(T)];
    if (object == nullptr) {
      object = &keep<T>();
    }
    return *static_cast<T*>(object);
  }

  /// Calls a procedure value. Arguments that it hands back are left in `arguments`.
  /// An error comes out as a `RunError`.
  Value call(const Value& procedure, Arguments arguments = {});
  Value call(const Code& code, Arguments arguments = {}) { return machine_.call(code, arguments); }

  /// The number of an atom that no one has seen before.
  std::uint64_t new_atom_number() { return next_atom_++; }

 private:
  // The collector goes last, when nothing else holds a value.
  CycleCollector collector_;
  Input& input_;
  Output& output_;
  Compilation compilation_;
  Output* trace_ = nullptr;
  SourceStore sources_;
  std::unique_ptr<SetOrder> set_order_;
  /// Kept here because the instructions for sets ask for it each time.
  SetHistory* set_history_ = nullptr;
  bool has_chosen_order_ = false;
  std::vector<std::shared_ptr<void>> kept_;
  std::map<std::type_index, void*> shared_;
  Machine machine_;
  /// Some file formats store the truth values as atoms 0 and 1.
  std::uint64_t next_atom_ = 2;
};

}  // namespace polysetl
