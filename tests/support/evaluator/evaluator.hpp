#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "core/ir/ir.hpp"
#include "core/vm/interpreter.hpp"

// The specification of the IR, as a program: an evaluator that walks the trees and does the obvious
// thing at each node. It copies every value that it uses and analyses nothing. It shares no code
// with the compiler or the dispatch loop, so a program that runs differently here shows a fault in
// one of them. What it does share is the meaning of each primitive, and the dialect's natives.
//
// Read activation.hpp next, and then the files that it lists.
namespace polysetl::testing {

/// A function, with what its calls need to know.
struct Definition {
  const ir::Function* function = nullptr;
  const ir::Node* body = nullptr;
  ir::Rules rules = {};
  /// Its variables that nested functions name, and that must therefore outlive a call.
  std::vector<const ir::Variable*> captured = {};
};

class Evaluator final : public Engine {
 public:
  /// From now on, it runs all the interpreter's functions. Copying always can make a quick program
  /// very slow, so it gives up after `budget` nodes.
  /// Where the IR leaves it open how an image set is updated, `choices` decides. It has a bit for
  /// each such node, in the order of meeting them, and a one assigns the whole set.
  Evaluator(Interpreter& interpreter, std::int64_t budget, std::uint32_t choices = 0);

  /// Takes in the module's current batch. This is what `Settings::back_end` should call.
  void adopt(ir::Module& module);

  Value call(const Function& function, Arguments arguments, const Value& environment) override;
  [[nodiscard]] Activity activity() const override;

  /// Whether it has stopped the program for going over the budget.
  [[nodiscard]] bool has_given_up() const { return has_given_up_; }
  /// Whether the first failure was in reading a part. A compiler may find that one sooner or later.
  [[nodiscard]] bool has_failed_to_read() const { return has_failed_to_read_; }
  /// How many of the choices it has used.
  [[nodiscard]] std::size_t choice_count() const { return open_choices_.size(); }

 private:
  friend class Activation;

  void find_captured(const ir::Function& function, const ir::Node& node);
  /// Counts one node against the budget.
  void spend();
  bool chooses_whole_set(const ir::Node& update);

  Interpreter& interpreter_;
  std::unordered_map<const Code*, Definition> definitions_;
  /// One for each call in progress.
  std::vector<Activity> activities_;
  std::int64_t nodes_left_;
  /// The total of the heap's allocations at which the budget is spent too.
  std::int64_t last_byte_;
  std::uint32_t choices_;
  std::vector<const ir::Node*> open_choices_;
  bool has_given_up_ = false;
  bool has_failed_ = false;
  bool has_failed_to_read_ = false;
};

}  // namespace polysetl::testing
