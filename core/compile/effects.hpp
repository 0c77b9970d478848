#pragma once

#include <bitset>
#include <span>
#include <unordered_map>
#include <vector>

#include "core/ir/ir.hpp"

// Works out which code can reach which variables. A value may be moved out of a global or captured
// variable, to be updated in place, only while no code that could look at that variable runs.
//
// One walk over the batch builds a call graph, and notes the functions that use or assign each
// variable themselves. A question about a variable then marks those functions and all their
// callers, once. Calls whose callee is not known go to vertices that stand for groups: any
// procedure value, any method of one name, or any implicit method, which is one that a primitive or
// a native may call.
//
// Every answer errs on the safe side. In an open module, whose other code is yet to come, any call
// may do anything.
namespace polysetl::compiler {

class Effects {
 public:
  Effects(const ir::Module& module, std::span<ir::Function* const> functions);

  /// Whether the callee of a call node may use `variable`.
  bool call_may_use(const ir::Node& call, const ir::Variable& variable);
  /// Whether `function`, or anything it calls, uses `variable` outside a binding of its own.
  bool may_use(const ir::Function& function, const ir::Variable& variable);
  /// Whether the implicit methods may use `variable`, or may assign to it.
  bool primitives_may_use(const ir::Variable& variable);
  bool primitives_may_assign(const ir::Variable& variable);
  /// Whether code that runs after an error, such as a handler, may use `variable`.
  bool is_seen_after_error(const ir::Variable& variable);
  /// Whether evaluating `node` may assign to `variable`, or to a part of it.
  bool may_assign(const ir::Node& node, const ir::Variable& variable);
  /// The same, but leaving out the implicit methods that its own primitives and natives may call.
  bool may_assign_explicitly(const ir::Node& node, const ir::Variable& variable);

  /// Whether a call node that has a receiver may change it.
  [[nodiscard]] bool may_change_receiver(const ir::Node& call) const;
  [[nodiscard]] bool may_change_receiver(const ir::Function& method) const;
  [[nodiscard]] bool has_implicit_methods() const { return has_implicit_methods_; }
  [[nodiscard]] bool is_overloaded(Op op) const;
  /// Whether an overloading of `op` may change its operand.
  [[nodiscard]] bool may_change_operand(Op op) const;

 private:
  /// A function, or a stand-in for a group of them, such as all methods of one name.
  using Vertex = std::uint32_t;
  using Marks = std::vector<bool>;

  /// Edges run from what is called to its callers.
  struct Graph {
    std::vector<std::vector<Vertex>> callers;

    void link(Vertex caller, Vertex callee);
    /// `seeds`, and all that call them.
    [[nodiscard]] Marks spread(std::vector<Vertex> seeds) const;
  };

  /// The functions that use or assign each variable directly, and then also indirectly.
  struct Reach {
    std::unordered_map<const ir::Variable*, std::vector<Vertex>> direct;
    std::unordered_map<const ir::Variable*, Marks> closed;
  };

  class Scanner;

  static constexpr Vertex kNothing = 0;
  static constexpr Vertex kAnyValue = 1;
  static constexpr Vertex kAnyImplicit = 2;
  static constexpr Vertex kErrorHandler = 3;
  static constexpr Vertex kFirstOp = 4;
  static constexpr Vertex kFirstFunction = kFirstOp + kOpCount;

  static Vertex vertex_of(Op op) { return kFirstOp + static_cast<Vertex>(op); }
  static Vertex vertex_of(const ir::Function& function) { return kFirstFunction + 2 * function.id; }
  static Vertex methods_named(Symbol symbol) { return kFirstFunction + 2 * symbol + 1; }
  /// What a node may call, apart from the implicit methods that any node may.
  static Vertex callee_of(const ir::Node& node);

  bool reaches(Reach& reach, Vertex vertex, const ir::Variable& variable);

  bool assigns_itself(const ir::Node& node, const ir::Variable& variable);

  bool is_open_;
  bool has_implicit_methods_ = false;
  std::bitset<kOpCount> overloaded_;
  /// Whether any overloading may change its operand.
  bool may_change_operands_ = false;
  Graph calls_;
  /// The same, but only for calls on the caller's own receiver.
  Graph receiver_calls_;
  std::vector<Vertex> receiver_writers_;
  Marks changes_receiver_;
  Reach uses_;
  Reach assignments_;
};

}  // namespace polysetl::compiler
