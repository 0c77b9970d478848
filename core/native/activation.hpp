#pragma once

#include <map>
#include <memory>
#include <unordered_map>
#include <vector>

#include "core/compile/register_set.hpp"
#include "core/native/state.hpp"

// What the compiler keeps about functions. A small function is inlined where it is called, and its
// frame is not written until the interpreter needs it. So a place in the program is an instruction
// together with the inlined calls that lead to it.
namespace polysetl::native {

/// Bounds on what is inlined. Machine code runs only while the stacks have room for this much.
constexpr std::uint32_t kDeepestInlining = 4;
constexpr Register kMostSlots = 1024;

/// How control and values flow in one function.
class FlowGraph {
 public:
  explicit FlowGraph(const Function& function);

  /// Whether the instruction or a later one needs the register, or would if it failed.
  [[nodiscard]] bool is_live(Register index, const Instruction* pc) const {
    return live_[pc - first_].contains(index);
  }
  /// Whether more than one instruction leads to it, counting a call as leading to the first.
  [[nodiscard]] bool is_join(const Instruction* pc) const { return ways_in_[pc - first_] > 1; }
  /// Whether it is the join at which a loop's turns meet the way into the loop.
  [[nodiscard]] bool heads_loop(const Instruction* pc) const { return heads_loop_[pc - first_]; }
  [[nodiscard]] bool has_several_returns() const { return return_count_ > 1; }

 private:
  void find_live_registers(const Function& function);

  const Instruction* first_;
  std::vector<compiler::RegisterSet> live_;
  std::vector<std::uint32_t> ways_in_;
  std::vector<bool> heads_loop_;
  std::size_t return_count_ = 0;
};

/// The code for a join, and the state that it expects.
struct Version {
  Snapshot state;
  const std::uint8_t* code = nullptr;
};

/// A function as the outermost call of a path, or as inlined by one chain of calls.
struct Activation {
  const Function& function;
  const FlowGraph& graph;
  /// Both are null unless it is inlined.
  Activation* caller = nullptr;
  const Instruction* call = nullptr;
  /// The slot of its first register.
  Register base = 0;
  /// How many inlined calls lead to it.
  std::uint32_t depth = 0;

  std::map<const Instruction*, std::vector<Version>> versions = {};
  std::map<std::pair<const Instruction*, const Function*>, std::unique_ptr<Activation>> callees =
      {};
};

struct Place {
  Activation* activation;
  const Instruction* pc;

  bool operator==(const Place&) const = default;
};

/// Discards each value that the code from `place` on does not need.
void discard_dead(State& state, Place place);

/// Makes the activations, and owns them.
class Activations {
 public:
  /// Null if the function is not to be compiled.
  Activation* outermost(const Function& function);
  /// Null if the function is not to be inlined there. Its registers would start at the slot `base`.
  Activation* inlined(const Function& function, Place call, Register base);

 private:
  struct Known {
    explicit Known(const Function& function) : graph(function), outermost{function, graph} {}

    FlowGraph graph;
    Activation outermost;
  };

  std::unordered_map<const Function*, Known> known_;
};

}  // namespace polysetl::native
