#pragma once

#include <array>
#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include "core/compile/compiler.hpp"
#include "core/compile/effects.hpp"
#include "core/compile/emitter.hpp"
#include "core/compile/storage.hpp"
#include "core/ir/ir.hpp"

namespace polysetl::compiler {

using ir::Kind;
using ir::Node;

/// What the functions of one batch share.
struct Context {
  ir::Rules rules;
  CompileOptions options;
  const Storage& storage;
  Effects& effects;
};

/// Where a node's value is wanted, if it is. Code writes there only as its last act, so that a
/// variable can be the destination of an expression that also reads it.
using Destination = std::optional<Register>;

/// Compiles one function. Each group of its methods has the source file named above it.
class FunctionCompiler {
 public:
  FunctionCompiler(ir::Function& function, Context context);

  void compile();

 private:
  /// Where a variable is kept: in a register, in a cell of the cells in a register, or globally.
  struct Home {
    enum class Kind : std::uint8_t { Register, Cell, Global };

    Kind kind;
    Register index = 0;
    std::uint32_t cell = 0;
    const ir::Variable* global = nullptr;
  };

  enum class Access : std::uint8_t { Load, Take, Store };

  /// Consecutive registers.
  struct Window {
    Register first = 0;
    std::uint32_t count = 0;
  };

  /// A place whose keys have been evaluated.
  struct Place {
    struct Step {
      const Node* node;
      Window keys;
    };

    const Node* root;
    /// From the root inwards.
    std::vector<Step> steps;
  };

  /// The value of a place, out in a register together with the values that contain it.
  struct Loan {
    struct Repayment {
      std::uint32_t begin;
      Instruction instruction;
      Span span;
    };

    Register value = 0;
    /// From the root inwards.
    std::vector<Repayment> repayments;
  };

  /// What will be done with a loan.
  struct Borrowing {
    /// Where the value is wanted. That is for a call, which must not be able to see the place.
    Destination argument = std::nullopt;
    /// A call's arguments must be the last registers in use, so with `argument` come the place's
    /// home and a register for each step, all allocated beforehand.
    std::optional<Home> home = std::nullopt;
    Register spare = 0;
    /// Otherwise, the operands of the primitives that will be applied to it.
    std::span<const Register> operands = {};
  };

  /// A construct that must run an instruction however control leaves it.
  struct OpenScope {
    const Node* node;
    std::optional<Instruction> on_exit;
    /// Also on an error, from this position on.
    std::optional<std::uint32_t> protected_from;
  };

  struct LabelInfo {
    Target target;
    /// The innermost loop or scope around it, or null.
    const Node* enclosing = nullptr;
    Destination destination = std::nullopt;
    /// For a block that is a condition: where its exits go on false and on true.
    std::optional<std::array<Target, 2>> outcomes = std::nullopt;
  };

  struct Change {
    Op op;
    const Node* operand;
    Span span;
  };

  /// An operand that a primitive may change, with a copy of what it was.
  struct Watch {
    const Node* operand;
    Register value;
    Register original;
  };

  class CallSite;

  // function_compiler.cpp
  void declare_parameters();
  void declare_locals(const Node& node, const Node* enclosing);
  void compile_into(const Node& node, Destination destination);
  void compile_kind(const Node& node, Destination destination);
  void compile_value(const Node& node, Register destination);
  void emit(Instruction instruction, Span span) { emitter_.emit(instruction, span); }
  void emit_move(Destination to, Register from, Span span);
  void emit_constant(Destination to, const Value& value, Span span);
  Register writable(Destination destination);
  void trace_statement(const Node& statement);
  void trace_assignment(const Node& target, Register value);

  // variables.cpp
  [[nodiscard]] std::optional<Register> register_of(const Node& node) const;
  Home home_of(const ir::Variable& variable, Span span);
  Register environment_of(const ir::Function* owner, Span span);
  static Instruction accessing(const Home& home, Access access, Register value);
  void bind_dynamically(const ir::Variable& variable, Register holder, const Node* scope);
  void compile_scope(const Node& node, const std::function<void(const Node&)>& compile_body);
  void compile_closure(const Node& node, Register destination);

  // expressions.cpp
  Register operand(const Node& node);
  Register copy_of(const Node& node);
  std::vector<Register> operands(ir::Exprs nodes);
  Window operand_window(ir::Exprs nodes);
  void fill_window(ir::Exprs nodes, Register first);
  [[nodiscard]] bool is_read_last(const Node& node) const;
  [[nodiscard]] bool is_own_receiver(const Node& node) const;
  [[nodiscard]] bool is_variable_or_own_member(const Node& node) const;

  [[nodiscard]] bool may_change(Op op, const Node& operand) const;
  [[nodiscard]] std::optional<Value> constant_value(const Node& node,
                                                    bool shows_order = true) const;
  [[nodiscard]] bool adds_one(Op op, const Node& right) const;
  void emit_add_one(Op op, Register destination, Register left, Register component, Span span);
  void emit_binary(Op op, Register destination, Register left, Register right, Span span,
                   bool is_for_part = false);
  void emit_binary(Op op, Register destination, Register left, const Value& right, Span span);
  [[nodiscard]] bool has_constant_form(Op op, const Node& right) const;
  [[nodiscard]] bool is_overtaken(const Node& variable, ir::Exprs later) const;
  Watch watch(const Node& operand, Register value, Register original);
  std::vector<Watch> watch_operands(Op op, ir::Exprs nodes, std::span<const Register> values);
  void store_if_changed(std::span<const Watch> watches);
  void compile_primitive(const Node& node, Register destination);
  void compile_collection(const Node& node, Register destination);
  void compile_element(const Node& node, Register destination);
  void compile_part(const Node& node, Register destination);

  // conditions.cpp
  [[nodiscard]] bool is_branching_comparison(const Node& primitive) const;
  void compile_truth(const Node& comparison, Register destination);
  void branch(const Node& condition, bool sense, Target target);
  void branch_on_kind(const Node& condition, bool sense, Target target);
  void branch_on_choice(const Node& choice, bool sense, Target target);
  void branch_on_comparison(const Node& comparison, bool sense, Target target);
  void branch_on_block(const Node& block, bool sense, Target target);

  // control.cpp
  LabelInfo& label_info(ir::Label label);
  void jump(Target target, Span span);
  void compile_if(const Node& node, Destination destination);
  void compile_switch(const Node& node, Destination destination);
  void compile_block(const Node& node, Destination destination);
  void compile_control(const Node& node);
  void compile_while(const Node& node);
  void compile_loop_body(const Node& body, ir::Exprs targets, Instruction next, Span span);
  void compile_each(const Node& node);
  void compile_count(const Node& node);
  void compile_exit(const Node& node);
  void compile_return(const Node& value, Span span);
  void leave_scopes(std::size_t depth, Span span, const std::function<void()>& transfer);
  void leave_for(const LabelInfo& label, Target target, Span span);
  void close_scopes(std::size_t depth, Span span);

  // places.cpp
  Place evaluate_place(const Node& node, bool must_copy_keys = false);
  [[nodiscard]] Opcode part_getter(Op part, std::uint32_t key_count) const;
  [[nodiscard]] Instruction stepping(const Place::Step& step, Access access, Register part,
                                     Register whole) const;
  void read_place(const Place& place, Register destination);
  Loan borrow(const Place& place, std::size_t depth, Borrowing how);
  void take_unless_overloaded(const Place& place, std::size_t depth, const Home& home,
                              Register root, Borrowing how);
  void repay(const Loan& loan);
  void store(const Place& place, Register value);
  void assign(const Node& target, Register value);

  // assignments.cpp
  void compile_assign(const Node& node, Destination destination);
  bool compile_parallel_assign(const Node& target, const Node& value);
  void compile_update(const Node& target, std::span<const Change> changes, Destination destination);
  void update_in_place(const Node& target, std::span<const Change> changes,
                       Destination destination);
  void update_by_copy(const Node& target, std::span<const Change> changes, Destination destination);
  [[nodiscard]] bool is_image_update(const Node& target, Op op) const;
  void update_images(const Place& place, Op op, Register operand, Span span);
  void compile_extract(const Node& node, Register destination);

  // calls.cpp
  void compile_call(const Node& node, Register destination);

  ir::Function& function_;
  Context context_;
  Emitter emitter_;
  std::unordered_map<const ir::Variable*, Register> registers_;
  /// Of the function's own cells, and of those that it was given.
  std::optional<Register> own_cells_;
  std::optional<Register> given_cells_;
  std::unordered_map<ir::Label, LabelInfo> labels_;
  std::vector<OpenScope> scopes_;
  /// Variables that a `Scope` will give a register, while the function is first scanned.
  std::vector<const ir::Variable*> scoped_;
};

}  // namespace polysetl::compiler
