#include "core/ir/ir.hpp"

#include <algorithm>
#include <memory>

#include "core/value/stack_room.hpp"

namespace polysetl::ir {
namespace {

bool is_temporary(const Node& target) {
  return target.kind == Kind::Variable && target.variable().is_temporary;
}

bool has_own_effect(const Node& node) {
  switch (node.kind) {
    case Kind::Assign:
    case Kind::Update:
    case Kind::Extract:
      return !is_temporary(node[0]);
    case Kind::Part:
      // The whole may turn out to be a procedure.
    case Kind::Argument:
    case Kind::Each:
    case Kind::Count:
    case Kind::Call:
    case Kind::CallNative:
    case Kind::CallValue:
    case Kind::CallMethod:
      return true;
    default:
      return false;
  }
}

}  // namespace

Variable* root_of(const Node& node) {
  const Node* at = &node;
  while (at->kind == Kind::Part || at->kind == Kind::Member) {
    at = at->children[0];
  }
  return at->kind == Kind::Variable ? &at->variable() : nullptr;
}

bool is_target(const Node& node) {
  if (node.kind != Kind::Tuple) {
    return root_of(node) != nullptr;
  }
  return with_stack_room([&] {
    return std::ranges::all_of(
        node.children, [](Expr child) { return child->kind == Kind::Skip || is_target(*child); });
  });
}

Function& Module::add_function(std::string name, Span span, Function* parent) {
  Function& function = functions_.emplace_back();
  function.code.name = std::move(name);
  function.code.semantics = &semantics_;
  function.span = span;
  function.parent = parent;
  function.id = functions_.size() - 1;
  return function;
}

Variable& Module::add_local(std::string name, Function& owner) {
  Variable& variable = add_static(std::move(name), &owner);
  variable.is_static = false;
  return variable;
}

Variable& Module::add_temporary(Function& owner) {
  Variable& variable = add_local({}, owner);
  variable.is_temporary = true;
  return variable;
}

Variable& Module::add_static(std::string name, Function* owner) {
  const auto id = static_cast<std::uint32_t>(variables_.size());
  return variables_.emplace_back(Variable{std::move(name), owner, true, false, id});
}

Expr Module::add_node(Node node) {
  std::pmr::polymorphic_allocator<> allocator(&arena_);
  Expr* children = allocator.allocate_object<Expr>(node.children.size());
  std::ranges::copy(node.children, children);
  node.children = {children, node.children.size()};
  node.has_effects = has_own_effect(node) || std::ranges::any_of(node.children, &Node::has_effects);
  Node* added = allocator.new_object<Node>(std::move(node));
  if (std::holds_alternative<Value>(added->detail)) {
    constants_.push_back(added);
  }
  return added;
}

void Module::free_nodes() {
  for (Node* constant : constants_) {
    std::destroy_at(constant);
  }
  constants_.clear();
  arena_.release();
}

std::vector<Function*> Module::batch() {
  std::vector<Function*> functions;
  for (std::size_t index = batch_start_; index < functions_.size(); ++index) {
    if (functions_[index].body != nullptr) {
      functions.push_back(&functions_[index]);
    }
  }
  return functions;
}

bool Module::has_implicit_methods() const {
  return had_implicit_methods_ ||
         std::any_of(functions_.begin() + static_cast<std::ptrdiff_t>(batch_start_),
                     functions_.end(), std::mem_fn(&Function::is_implicit));
}

void Module::finish_batch() {
  had_implicit_methods_ = has_implicit_methods();
  for (; batch_start_ < functions_.size(); ++batch_start_) {
    functions_[batch_start_].body = nullptr;
  }
  free_nodes();
}

}  // namespace polysetl::ir
