#pragma once

#include <vector>

#include "core/compile/function_compiler.hpp"

// A place is a variable and a path of steps into its value, as `f(x)(i)` is `f` and two steps.
//
// To update it without copying, the code takes `f` out of its variable and `f(x)` out of `f`,
// changes that, and puts each back in turn. Nothing is shared in between, so nothing is copied.
// Each putting back is also a cleanup, so an error half way loses nothing.
namespace polysetl::compiler {

/// A Part or Member node, and the registers of its keys.
struct Step {
  const Node* node;
  RegisterRange keys;

  /// The instruction that moves the part between the registers `part` and `whole`.
  [[nodiscard]] Instruction instruction(const FunctionCompiler& compiler, Access access,
                                        Register part, Register whole) const;
  /// Emits the reading of the part, as an expression does it.
  void load(FunctionCompiler& compiler, Register part, Register whole) const;
};

/// A part that is out in a register, together with the values that contain it.
class TakenPart {
 public:
  [[nodiscard]] Register value() const { return value_; }
  void put_back(Emitter& emitter) const;

 private:
  friend class Place;

  struct Store {
    /// The position from which an error must run it too.
    std::uint32_t due_from;
    Instruction instruction;
    Span span;
  };

  Register value_ = 0;
  /// From the variable inwards.
  std::vector<Store> stores_;
};

class Place {
 public:
  /// Allocates registers for the keys. They must last while `user`, the node that uses the place,
  /// is evaluated, so a key stays in its variable's register only if `user` leaves that alone.
  Place(FunctionCompiler& compiler, const Node& node, const Node& user);
  void evaluate_keys() const;
  /// Does both.
  static Place evaluate(FunctionCompiler& compiler, const Node& node, const Node& user);

  [[nodiscard]] const Node& root() const { return *root_; }
  /// From the variable inwards.
  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  /// The place that this one is a part of.
  [[nodiscard]] Place outer() const;

  void read(Register destination) const;
  void store(Register value) const;

  /// Takes the value out. If an overloaded primitive on the way could then find the variable
  /// empty, or could one applied to the value when it `is_operand`, this works on a copy instead.
  [[nodiscard]] TakenPart take(bool is_operand) const;
  /// Takes it out when no code of the program can look before it is put back.
  [[nodiscard]] TakenPart take_unseen() const;
  /// The same, for an argument. A call's arguments must be the last registers in use, so the
  /// variable has been located beforehand, and there is a register for each step from `spare` on.
  [[nodiscard]] TakenPart take_into(Register argument, const Location& location,
                                    Register spare) const;
  /// Jumps if reading the place would run an overloaded primitive, or, when it `is_operand`, if
  /// its value is an object of a class.
  void jump_if_overloaded(bool is_operand, JumpLabel label) const;

  /// Emits an image update, whose operand or result is in `operand`. It is in place if `take` is.
  void update_images(Op op, Register operand, Span span) const;

 private:
  /// `register_for(n)` is where the part that is `n` steps in goes.
  TakenPart take_from(const Location& location, const std::function<void(Register)>& take_root,
                      const std::function<Register(std::size_t)>& register_for) const;

  FunctionCompiler* compiler_;
  const Node* root_;
  std::vector<Step> steps_;
};

/// Whether the methods behind overloaded primitives could notice that `variable` is empty, or an
/// error in one of them could leave it half changed for other code to find.
bool is_seen_by_overloads(FunctionCompiler& compiler, const ir::Variable& variable);

}  // namespace polysetl::compiler
