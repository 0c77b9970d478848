#include "dialects/exalt/lower.hpp"

#include <cassert>

#include "core/ir/builder.hpp"
#include "core/syntax/scope.hpp"
#include "dialects/exalt/runtime.hpp"

namespace polysetl::exalt {
namespace {

using ir::Expr;

/// The function of each Unit.
using Functions = std::unordered_map<const Node*, ir::Function*>;

class UnitLowering {
 public:
  UnitLowering(const Node& unit, const Resolution& names, const Functions& functions,
               ir::Module& module)
      : unit_(unit),
        names_(names),
        functions_(functions),
        module_(module),
        build_(module, *functions.at(&unit), unit.span) {}

  void run() {
    ir::Function& function = build_.function();
    for (const Node* name : unit_[0].children) {
      function.parameters.push_back({&module_.add_local(name->text, function)});
      variables_[name->text] = build_.variable(*function.parameters.back().variable);
    }
    std::vector<Expr> statements;
    for (const Node* statement : statements_of(unit_)) {
      statements.push_back(build_.at(statement->span).statement(lower(*statement)));
    }
    std::vector<Expr> steps;
    for (const Expr local : locals_) {
      const Expr first = local == float_base_ ? build_.integer(kFloatBase) : build_.undefined();
      steps.push_back(build_.assign(local, call(unit_, "box", {first})));
    }
    steps.push_back(build_.sequence(statements));
    function.body = build_.scope(locals_, build_.sequence(steps));
  }

 private:
  Expr call(const Node& node, std::string_view native, ir::List arguments) const {
    assert(find_native(native) != nullptr);
    return build_.at(node.span).call(*find_native(native), arguments);
  }

  Expr cell_of(const Node& name) {
    Expr& cell = variables_[name.text];
    if (cell == nullptr) {
      cell = locals_.emplace_back(build_.temporary());
      float_base_ = name.text == "_FBASE" ? cell : float_base_;
    }
    return cell;
  }

  std::vector<Expr> lower_children(const Node& node) {
    std::vector<Expr> children;
    for (const Node* child : node.children) {
      children.push_back(with_stack_room([&] { return lower(*child); }));
    }
    return children;
  }

  Expr lower(const Node& node) {
    const ir::Builder build = build_.at(node.span);
    switch (node.kind) {
      case Kind::Let:
        return node[0].kind == Kind::Name
                   ? call(node, "store", {cell_of(node[0]), lower(node[1])})
                   : call(node, "store element",
                          {cell_of(node[0][0]), lower(node[0][1]), lower(node[1])});
      case Kind::Print:
        return call(node, "print", lower_children(node));
      case Kind::Call:
        return lower_call(node);
      case Kind::Literal:
        return build.constant(node.value);
      case Kind::Name:
        return call(node, "load", {cell_of(node), build.constant(Value::string(node.text))});
      case Kind::Element:
        return call(node, "element", lower_children(node));
      case Kind::Array:
        return build.tuple(lower_children(node));
      case Kind::Operator:
        return lower_operator(node);
      default:
        assert(node.kind == Kind::Trust || node.kind == Kind::Mathematical);
        return build.undefined();
    }
  }

  Expr lower_operator(const Node& node) {
    const std::vector<Expr> operands = lower_children(node);
    switch (const Op op = node.tag<Op>()) {
      case Op::None:
        return operands[0];
      case Op::Negate:
        return build_.at(node.span).unary(op, operands[0]);
      case Op::Power:
        return call(node, "power", operands);
      default:
        return build_.at(node.span).binary(op, operands[0], operands[1]);
    }
  }

  /// Every argument is a cell: the variable's own if it is passed by reference, or else a new one.
  Expr lower_argument(const Node& node) {
    if (node.kind != Kind::Name) {
      return call(node, "box", {lower(node)});
    }
    return names_.shared_arguments.contains(&node) ? cell_of(node)
                                                   : call(node, "copy", {cell_of(node)});
  }

  Expr lower_call(const Node& node) {
    std::vector<Expr> cells;
    for (const Node* argument : node.children) {
      cells.push_back(lower_argument(*argument));
    }
    const auto callee = names_.callees.find(&node);
    return callee != names_.callees.end()
               ? build_.at(node.span).call(*functions_.at(callee->second), cells)
               : call(node, node.text, cells);
  }

  const Node& unit_;
  const Resolution& names_;
  const Functions& functions_;
  ir::Module& module_;
  ir::Builder build_;
  syntax::NameTable<Expr> variables_;
  std::vector<Expr> locals_;
  /// The local `_FBASE`, which alone starts with a value. Null until it is named.
  Expr float_base_ = nullptr;
};

}  // namespace

ir::Function& lower(const Nodes& units, const Resolution& names, ir::Module& module) {
  Functions functions;
  for (const Node* unit : units) {
    functions[unit] = &module.add_function(title_of(*unit), unit->span);
  }
  for (const Node* unit : units) {
    UnitLowering(*unit, names, functions, module).run();
  }
  return *functions.at(units.at(0));
}

}  // namespace polysetl::exalt
