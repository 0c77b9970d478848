#pragma once

#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include "support/evaluator/evaluator.hpp"

// One call of a function, as the evaluator runs it. Together its methods say what each kind of node
// means:
//
//   variables.cpp    where variables are kept, and how parameters and scopes bind them
//   control.cpp      sequences, choices, loops and jumps
//   expressions.cpp  the order of operands, primitives and parts
//   places.cpp       assignments, updates and extractions
//   calls.cpp        arguments, and how they are handed back
namespace polysetl::testing {

using ir::Kind;
using ir::Node;

/// Does something when its scope ends, whether or not by an error.
class AtExit {
 public:
  explicit AtExit(std::function<void()> action) : action_(std::move(action)) {}
  AtExit(const AtExit&) = delete;
  AtExit& operator=(const AtExit&) = delete;
  ~AtExit() { action_(); }

 private:
  std::function<void()> action_;
};

class Activation {
 public:
  Activation(Evaluator& evaluator, const Definition& definition, Value environment);

  Value run(Arguments arguments);

 private:
  /// How a node ends: with a value, or with a jump that some node around it must finish.
  struct Outcome {
    Value value = {};
    /// The Exit, Goto or Return that is under way, or null.
    const Node* jump = nullptr;
  };

  /// A place whose keys have been evaluated.
  struct Place {
    struct Step {
      const Node* node;
      std::vector<Value> keys;
    };

    const Node* root = nullptr;
    /// From the variable inwards.
    std::vector<Step> steps = {};

    /// The place that this one is a part of.
    [[nodiscard]] Place outer() const { return {root, {steps.begin(), steps.end() - 1}}; }
  };

  /// An argument of a call, and where it came from.
  struct Passed {
    const Node* node;
    Mode mode;
    bool is_receiver;
    /// Set if it is read from a place to which it may be handed back.
    std::optional<Place> place = std::nullopt;
    Value value = {};
  };

  // variables.cpp
  Value& variable(ir::Variable& variable);
  Value environment_of(const ir::Function* owner);
  Outcome execute_scope(const Node& scope);

  // control.cpp. Given a Goto, these start at its Mark rather than at the node's beginning.
  Outcome execute(const Node& node, const Node* go_to = nullptr);
  Outcome execute_kind(const Node& node, const Node* go_to);
  Outcome execute_sequence(const Node& sequence, const Node* go_to);
  const Node& choose_branch(const Node& choice, const Node* go_to);
  Outcome execute_while(const Node& loop);
  Outcome execute_each(const Node& loop);
  Outcome execute_count(const Node& loop);
  bool test(const Node& condition);

  // expressions.cpp
  Value evaluate(const Node& node);
  Value compute(const Node& node);
  std::vector<Value> evaluate_list(ir::Exprs nodes);
  [[nodiscard]] bool is_read_last(const Node& node) const;
  Value evaluate_unary(const Node& primitive);
  Value apply_operator(const Node& node, std::vector<Value> operands, const Node* target = nullptr);
  Value evaluate_part(const Node& part);
  Value get(const Node& part, Value& whole, std::vector<Value> keys);
  void write_back(const Node& operand, const Value& before, const Value& after);

  // places.cpp
  Place evaluate_place(const Node& node);
  Value read(const Place& place);
  void put(Place::Step step, Value& whole, Value value);
  void store(const Place& place, Value value);
  void modify(const Place& place, const std::function<void(Value&)>& change);
  void assign(const Node& target, Value value);
  Value evaluate_assign(const Node& assignment);
  Value evaluate_update(const Node& update);
  Value finish_update(const Node& node, const Place& place, std::vector<Value> operands);
  Value update_images_of(const Place& place, Op op, Value operand);
  Value evaluate_extract(const Node& extraction);

  // calls.cpp
  Value evaluate_call(const Node& call);
  std::vector<Passed> evaluate_arguments(const Node& call);
  Value invoke(const Node& call, Value& callee, Arguments arguments);
  Value invoke_member(const Node& call, Arguments arguments);
  Value apply_value(const Node& call, Value& callee, Arguments arguments);
  void hand_back(const Passed& argument, const Value& value);

  /// Records where the program has got to, for errors, and yields the machine to do `op` with.
  Machine& at(const Node& node, Op op = Op::None, std::string_view native = {});

  Evaluator& evaluator_;
  Interpreter& interpreter_;
  const Definition& definition_;
  /// The cells of the nearest function that has captured variables, counting this one.
  Value environment_;
  std::unordered_map<const ir::Variable*, Value> locals_;
  /// The body of the Statement that began last.
  const Node* statement_ = nullptr;
};

}  // namespace polysetl::testing
