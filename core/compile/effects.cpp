#include "core/compile/effects.hpp"

#include <algorithm>

#include "core/value/stack_room.hpp"

namespace polysetl::compiler {
namespace {

using ir::Kind;

bool is_marked(const std::vector<bool>& marks, std::size_t vertex) {
  return vertex < marks.size() && marks[vertex];
}

/// The targets that `node` itself assigns. A receiver is one only if its method changes it.
ir::Exprs targets_of(const ir::Node& node) {
  switch (node.kind) {
    case Kind::Assign:
    case Kind::Update:
    case Kind::Extract:
    case Kind::Argument:
      return node.children.first(1);
    case Kind::Each:
      return node.children.subspan(2);
    case Kind::Count:
      return node.children.last(1);
    default:
      return {};
  }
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

bool has_receiver(const ir::Node& node) {
  return node.kind == Kind::CallMethod ||
         (node.kind == Kind::Call && node.function().method_symbol.has_value());
}

bool is_receiver(const ir::Variable& variable) {
  return variable.owner != nullptr && variable.owner->method_symbol.has_value() &&
         variable.owner->parameters[0].variable == &variable;
}

}  // namespace

/// Records what one function does directly.
class Effects::Scanner {
 public:
  Scanner(Effects& effects, const ir::Function& function)
      : effects_(effects), function_(function), vertex_(vertex_of(function)) {
    for (const ir::Parameter& parameter : function.parameters) {
      bound_.push_back(parameter.variable);
    }
  }

  void scan(const ir::Node& node) {
    const std::size_t bound_outside = bound_.size();
    note_calls(node);
    if (node.kind == Kind::Scope) {
      for (const ir::Expr declared : node.children.first(node.children.size() - 1)) {
        if (declared->variable().is_static) {
          bound_.push_back(&declared->variable());
        }
      }
    } else if (node.kind == Kind::Variable) {
      note(effects_.uses_, node.variable());
    }
    for (const ir::Expr target : targets_of(node)) {
      for_each_root(*target, [&](const ir::Variable& root) { note_assignment(root); });
    }
    for (const ir::Expr child : node.children) {
      with_stack_room([&] { scan(*child); });
    }
    bound_.resize(bound_outside);
  }

 private:
  void note(Reach& reach, const ir::Variable& variable) {
    const bool is_shared = variable.is_static ? std::ranges::find(bound_, &variable) == bound_.end()
                                              : variable.owner != &function_;
    if (is_shared) {
      std::vector<Vertex>& functions = reach.direct[&variable];
      if (functions.empty() || functions.back() != vertex_) {
        functions.push_back(vertex_);
      }
    }
  }

  void note_assignment(const ir::Variable& root) {
    note(effects_.assignments_, root);
    if (is_receiver(root)) {
      effects_.receiver_writers_.push_back(vertex_of(*root.owner));
    }
  }

  /// `operand` changes if `callee` changes its receiver.
  void note_receiver(const ir::Node& operand, Vertex callee) {
    if (const ir::Variable* root = root_of(operand); root != nullptr && is_receiver(*root)) {
      effects_.receiver_calls_.link(vertex_of(*root->owner), callee);
    }
  }

  void note_calls(const ir::Node& node) {
    if (const Vertex callee = callee_of(node); callee != kNothing) {
      effects_.calls_.link(vertex_, callee);
    }
    if (node.kind == Kind::CallMethod && node.site().may_be_field) {
      effects_.calls_.link(vertex_, kAnyValue);
    }
    if (has_receiver(node)) {
      note_receiver(node[0], callee_of(node));
      if (const ir::Variable* root = root_of(node[0])) {
        note(effects_.assignments_, *root);
      }
    } else if (node.kind == Kind::Primitive) {
      for (const ir::Expr operand : node.children) {
        note_receiver(*operand, vertex_of(node.op));
      }
    } else if (node.kind == Kind::Part || node.kind == Kind::CallValue) {
      note_receiver(node[0], vertex_of(node.op));
    } else if (node.kind == Kind::Closure) {
      effects_.calls_.link(kAnyValue, vertex_of(node.function()));
    } else if (node.kind == Kind::Member) {
      // If it names a method, it makes a value of it.
      effects_.calls_.link(kAnyValue, methods_named(node.site().symbol));
    }
  }

  Effects& effects_;
  const ir::Function& function_;
  Vertex vertex_;
  std::vector<const ir::Variable*> bound_;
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
    }
    Scanner(*this, *function).scan(*function->body);
  }
  changes_receiver_ = receiver_calls_.spread(receiver_writers_);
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
  const bool may_apply_field = call.kind == Kind::CallMethod && call.site().may_be_field;
  return reaches(uses_, callee_of(call), variable) || primitives_may_use(variable) ||
         (may_apply_field && reaches(uses_, kAnyValue, variable));
}

bool Effects::may_use(const ir::Function& function, const ir::Variable& variable) {
  return reaches(uses_, vertex_of(function), variable);
}

bool Effects::primitives_may_use(const ir::Variable& variable) {
  return reaches(uses_, kAnyImplicit, variable);
}

bool Effects::may_assign(const ir::Node& node, const ir::Variable& variable) {
  if (!node.has_effects) {
    return false;
  }
  bool assigns = reaches(assignments_, callee_of(node), variable) ||
                 (has_receiver(node) && root_of(node[0]) == &variable && may_change_receiver(node));
  for (const ir::Expr target : targets_of(node)) {
    for_each_root(*target,
                  [&](const ir::Variable& root) { assigns = assigns || &root == &variable; });
  }
  return assigns || std::ranges::any_of(node.children, [&](ir::Expr child) {
           return with_stack_room([&] { return may_assign(*child, variable); });
         });
}

bool Effects::may_change_receiver(const ir::Node& call) const {
  return has_receiver(call) && (is_open_ || is_marked(changes_receiver_, callee_of(call)));
}

bool Effects::may_change_receiver(const ir::Function& method) const {
  return is_open_ || is_marked(changes_receiver_, vertex_of(method));
}

bool Effects::may_change_operand(Op op) const {
  return is_open_ ? has_implicit_methods_ : is_marked(changes_receiver_, vertex_of(op));
}

}  // namespace polysetl::compiler
