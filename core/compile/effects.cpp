#include "core/compile/effects.hpp"

#include <algorithm>

#include "core/compile/scope_walk.hpp"

namespace polysetl::compiler {
namespace {

using ir::Kind;

bool is_marked(const std::vector<bool>& marks, std::size_t vertex) {
  return vertex < marks.size() && marks[vertex];
}

/// The targets that `node` itself assigns. A receiver is one only if its method changes it.
ir::Exprs targets_of(const ir::Node& node) {
  if (node.is(Kind::Assign, Kind::Update, Kind::Extract, Kind::Argument)) {
    return node.children.first(1);
  }
  return node.is(Kind::Each, Kind::Count) ? node.loop_targets() : ir::Exprs();
}

template <class Visit>
void for_each_root(const ir::Node& target, const Visit& visit) {
  if (target.kind == Kind::Tuple) {
    for (const ir::Expr component : target.children) {
      with_stack_room([&] { for_each_root(*component, visit); });
    }
  } else if (const ir::Variable* root = root_of(target)) {
    visit(*root);
  }
}

/// Whether what looks like the call of a method may call a procedure that a field holds.
bool may_apply_field(const ir::Node& node) {
  return node.is(Kind::CallMethod) && node.site().may_be_field;
}

/// The operands of `node` that an overloading of its primitive could change.
ir::Exprs changeable_operands(const ir::Node& node) {
  return node.is(Kind::Primitive, Kind::Update) ? node.children
                                                : node.children.first(node.is(Kind::Part) ? 1 : 0);
}

}  // namespace

/// Records what one node of a function does directly.
class Effects::Scanner {
 public:
  Scanner(Effects& effects, const ir::Function& function, const ScopeWalk& walk)
      : effects_(effects), function_(function), walk_(walk), vertex_(vertex_of(function)) {}

  void scan(const ir::Node& node) {
    record_calls(node);
    if (node.is(Kind::Variable)) {
      record(effects_.uses_, node.variable());
    }
    for (const ir::Expr target : targets_of(node)) {
      for_each_root(*target, [&](const ir::Variable& root) { record_assignment(node, root); });
    }
    if (node.has_receiver()) {
      record_receiver(node.receiver(), callee_of(node));
    }
    for (const ir::Expr operand : changeable_operands(node)) {
      if (effects_.is_overloaded(node.op) && is_variable_or_own_field(*operand)) {
        record_receiver(*operand, vertex_of(node.op));
      }
    }
  }

 private:
  void record(Reach& reach, const ir::Variable& variable) {
    const bool is_shared =
        variable.is_static ? !walk_.is_bound(variable) : variable.owner != &function_;
    if (is_shared) {
      std::vector<Vertex>& functions = reach.direct[&variable];
      if (functions.empty() || functions.back() != vertex_) {
        functions.push_back(vertex_);
      }
    }
  }

  void record_assignment(const ir::Node& node, const ir::Variable& root) {
    record(effects_.assignments_, root);
    if (is_receiver(root)) {
      effects_.receiver_writers_.push_back(vertex_of(*root.owner));
    }
    if (root.is_error_handler) {
      const bool is_known = node.is(Kind::Assign) && node.value().is(Kind::Closure);
      effects_.calls_.link(kErrorHandler,
                           is_known ? vertex_of(node.value().function()) : kAnyValue);
    }
  }

  /// `operand` changes if `callee` changes its receiver.
  void record_receiver(const ir::Node& operand, Vertex callee) {
    if (const ir::Variable* root = root_of(operand)) {
      record(effects_.assignments_, *root);
      if (is_receiver(*root)) {
        effects_.receiver_calls_.link(vertex_of(*root->owner), callee);
      }
    }
  }

  void record_calls(const ir::Node& node) {
    if (const Vertex callee = callee_of(node); callee != kNothing) {
      effects_.calls_.link(vertex_, callee);
    }
    if (may_apply_field(node)) {
      effects_.calls_.link(vertex_, kAnyValue);
    } else if (node.is(Kind::Closure)) {
      effects_.calls_.link(kAnyValue, vertex_of(node.function()));
    } else if (node.is(Kind::Member)) {
      // If it names a method, it makes a value of it.
      effects_.calls_.link(kAnyValue, methods_named(node.site().symbol));
    }
  }

  Effects& effects_;
  const ir::Function& function_;
  const ScopeWalk& walk_;
  Vertex vertex_;
};

void Effects::Graph::link(Vertex caller, Vertex callee) {
  callers.resize(std::max<std::size_t>(callers.size(), std::max(caller, callee) + 1));
  if (callers[callee].empty() || callers[callee].back() != caller) {
    callers[callee].push_back(caller);
  }
}

Effects::Marks Effects::Graph::spread(std::vector<Vertex> seeds) const {
  Marks marks(callers.size());
  while (!seeds.empty()) {
    const Vertex vertex = seeds.back();
    seeds.pop_back();
    if (!is_marked(marks, vertex)) {
      marks.resize(std::max<std::size_t>(marks.size(), vertex + 1));
      marks[vertex] = true;
      if (vertex < callers.size()) {
        seeds.insert(seeds.end(), callers[vertex].begin(), callers[vertex].end());
      }
    }
  }
  return marks;
}

Effects::Effects(const ir::Module& module, std::span<ir::Function* const> functions)
    : is_open_(module.rules().is_open), has_implicit_methods_(module.has_implicit_methods()) {
  if (is_open_) {
    may_change_operands_ = has_implicit_methods_;
    return;
  }
  for (const ir::Function* function : functions) {
    const Vertex vertex = vertex_of(*function);
    calls_.link(vertex, kAnyImplicit);
    if (function->is_implicit) {
      calls_.link(kAnyImplicit, vertex);
    }
    if (function->method_symbol) {
      calls_.link(methods_named(*function->method_symbol), vertex);
      receiver_calls_.link(methods_named(*function->method_symbol), vertex);
    }
    for (const Op op : function->overloads) {
      receiver_calls_.link(vertex_of(op), vertex);
      overloaded_.set(static_cast<std::size_t>(op));
    }
  }
  for (const ir::Function* function : functions) {
    ScopeWalk::over(*function, [&](const ir::Node& node, const ScopeWalk& walk) {
      Scanner(*this, *function, walk).scan(node);
    });
  }
  changes_receiver_ = receiver_calls_.spread(receiver_writers_);
  may_change_operands_ = std::ranges::any_of(functions, [&](const ir::Function* function) {
    return !function->overloads.empty() && may_change_receiver(*function);
  });
}

Effects::Vertex Effects::callee_of(const ir::Node& node) {
  switch (node.kind) {
    case Kind::Call:
      return vertex_of(node.function());
    case Kind::CallMethod:
      return methods_named(node.site().symbol);
    case Kind::CallValue:
      return kAnyValue;
    case Kind::CallNative:
      return node.native().calls_back ? kAnyValue : kNothing;
    case Kind::Part:
      return is_element(node.op) ? kAnyValue : kNothing;
    default:
      return kNothing;
  }
}

bool Effects::reaches(Reach& reach, Vertex vertex, const ir::Variable& variable) {
  if (is_open_) {
    return vertex != kNothing && (vertex != kAnyImplicit || has_implicit_methods_);
  }
  const auto direct = reach.direct.find(&variable);
  if (vertex == kNothing || direct == reach.direct.end()) {
    return false;
  }
  const auto [closed, is_new] = reach.closed.try_emplace(&variable);
  if (is_new) {
    closed->second = calls_.spread(direct->second);
  }
  return is_marked(closed->second, vertex);
}

bool Effects::call_may_use(const ir::Node& call, const ir::Variable& variable) {
  return reaches(uses_, callee_of(call), variable) || primitives_may_use(variable) ||
         (may_apply_field(call) && reaches(uses_, kAnyValue, variable));
}

bool Effects::may_use(const ir::Function& function, const ir::Variable& variable) {
  return reaches(uses_, vertex_of(function), variable);
}

bool Effects::primitives_may_use(const ir::Variable& variable) {
  return reaches(uses_, kAnyImplicit, variable);
}

bool Effects::primitives_may_assign(const ir::Variable& variable) {
  return !variable.is_temporary && reaches(assignments_, kAnyImplicit, variable);
}

bool Effects::is_seen_after_error(const ir::Variable& variable) {
  return reaches(uses_, kErrorHandler, variable);
}

bool Effects::may_assign(const ir::Node& node, const ir::Variable& variable) {
  if (node.is(Kind::Constant, Kind::Variable)) {
    return false;
  }
  return primitives_may_assign(variable) || may_assign_explicitly(node, variable);
}

bool Effects::may_assign_explicitly(const ir::Node& node, const ir::Variable& variable) {
  if (!node.has_effects && !variable.is_temporary && !may_change_operands_) {
    return false;
  }
  return assigns_itself(node, variable) || std::ranges::any_of(node.children, [&](ir::Expr child) {
           return with_stack_room([&] { return may_assign_explicitly(*child, variable); });
         });
}

bool Effects::assigns_itself(const ir::Node& node, const ir::Variable& variable) {
  bool assigns = reaches(assignments_, callee_of(node), variable) ||
                 (may_apply_field(node) && reaches(assignments_, kAnyValue, variable)) ||
                 (may_change_receiver(node) && root_of(node.receiver()) == &variable);
  for (const ir::Expr target : targets_of(node)) {
    for_each_root(*target,
                  [&](const ir::Variable& root) { assigns = assigns || &root == &variable; });
  }
  return assigns || std::ranges::any_of(changeable_operands(node), [&](ir::Expr operand) {
           return may_change_operand(node.op) && is_variable_or_own_field(*operand) &&
                  root_of(*operand) == &variable;
         });
}

bool Effects::may_change_receiver(const ir::Node& call) const {
  return call.has_receiver() && (is_open_ || is_marked(changes_receiver_, callee_of(call)));
}

bool Effects::may_change_receiver(const ir::Function& method) const {
  return is_open_ || is_marked(changes_receiver_, vertex_of(method));
}

bool Effects::is_overloaded(Op op) const {
  return is_open_ ? has_implicit_methods_ : overloaded_[static_cast<std::size_t>(op)];
}

bool Effects::may_change_operand(Op op) const {
  return is_open_ ? has_implicit_methods_ : is_marked(changes_receiver_, vertex_of(op));
}

}  // namespace polysetl::compiler
