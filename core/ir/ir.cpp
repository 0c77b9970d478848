#include "core/ir/ir.hpp"

#include <algorithm>
#include <memory>

#include "core/value/stack_room.hpp"

namespace polysetl::ir {
namespace {

bool has_own_effect(const Node& node) {
  if (node.is(Kind::Assign, Kind::Update, Kind::Extract)) {
    return !node.target().is(Kind::Variable) || !node.target().variable().is_temporary;
  }
  // The whole of a Part may turn out to be a procedure.
  return node.is(Kind::Part, Kind::Argument, Kind::Each, Kind::Count, Kind::Call, Kind::CallNative,
                 Kind::CallValue, Kind::CallMethod);
}

bool is_written_alike(const Node& one, const Node& other, int depth) {
  constexpr int kDeepest = 16;
  if (one.kind != other.kind || one.op != other.op || depth > kDeepest) {
    return false;
  }
  const auto has_same_children = [&] {
    return std::ranges::equal(one.children, other.children, [&](Expr left, Expr right) {
      return is_written_alike(*left, *right, depth + 1);
    });
  };
  switch (one.kind) {
    case Kind::Variable:
      return &one.variable() == &other.variable();
    case Kind::Constant:
      return one.constant().is_same(other.constant());
    case Kind::Member:
      return one.site().symbol == other.site().symbol && has_same_children();
    case Kind::Part:
      return std::ranges::none_of(one.keys(), &Node::has_effects) && has_same_children();
    case Kind::Tuple:
    case Kind::Primitive:
      return has_same_children();
    default:
      return false;
  }
}

}  // namespace

const Node& Node::body() const {
  switch (kind) {
    case Kind::Case:
      return *children[0];
    case Kind::Each:
      return *children[1];
    case Kind::Count:
      return *children[3];
    default:
      return last_child(Kind::Scope, Kind::While, Kind::Block, Kind::Statement);
  }
}

bool Node::has_receiver() const {
  return is(Kind::CallMethod) || (is(Kind::Call) && function().method_symbol.has_value());
}

Variable* root_of(const Node& node) {
  const Node* at = &node;
  while (at->is(Kind::Part, Kind::Member)) {
    at = &at->whole();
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

bool is_receiver(const Variable& variable) {
  return variable.owner != nullptr && variable.owner->method_symbol.has_value() &&
         variable.owner->parameters[0].variable == &variable;
}

bool is_variable_or_own_field(const Node& node) {
  return node.is(Kind::Variable) || (node.is(Kind::Member) && node.whole().is(Kind::Variable) &&
                                     is_receiver(node.whole().variable()));
}

bool is_same_place(const Node& one, const Node& other) {
  return root_of(one) != nullptr && is_written_alike(one, other, 0);
}

bool is_image_update(const Node& place, Op op) {
  const bool changes_members = op == Op::With || op == Op::Without || op == Op::Add ||
                               op == Op::Subtract || op == Op::TakeAny;
  return changes_members && place.is(Kind::Part) &&
         (place.op == Op::Images || place.op == Op::FlatImages);
}

void Function::fill_in_signature() {
  code.parameter_count = parameters.size();
  for (const Parameter& parameter : parameters) {
    code.modes.push_back(parameter.mode);
    code.kept_count = parameter.mode == Mode::In ? code.kept_count : code.modes.size();
  }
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
  assert(std::ranges::count(node.children, nullptr) == 0 && "a front end has left out an operand");
  std::pmr::polymorphic_allocator<> allocator(&arena_);
  Expr* children = allocator.allocate_object<Expr>(node.children.size());
  std::ranges::copy(node.children, children);
  node.children = {children, node.children.size()};
  node.has_effects = has_own_effect(node) || std::ranges::any_of(node.children, &Node::has_effects);
  node.has_marks = node.is(Kind::Mark) || std::ranges::any_of(node.children, &Node::has_marks);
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
  if (!keeps_nodes_) {
    free_nodes();
  }
}

}  // namespace polysetl::ir
