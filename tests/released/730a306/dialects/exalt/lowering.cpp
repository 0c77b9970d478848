#include "dialects/exalt/lowering.hpp"

#include <algorithm>

#include "core/ir/builder.hpp"
#include "core/syntax/scope.hpp"
#include "dialects/exalt/runtime.hpp"

namespace polysetl::exalt {
namespace {

using ir::Expr;

struct Subroutine {
  const Node* unit;
  ir::Function* function;
};

using Subroutines = syntax::Scope<Subroutine>;

class UnitLowering {
 public:
  UnitLowering(Subroutine own, const Subroutines& all, ir::Module& module, Diagnostics& diagnostics)
      : unit_(*own.unit),
        subroutines_(all),
        module_(module),
        diagnostics_(diagnostics),
        build_(module, *own.function, own.unit->span) {}

  void run() {
    ir::Function& function = build_.function();
    for (const Node* name : unit_[0].children) {
      function.parameters.push_back({&module_.add_local(name->text, function)});
      if (!variables_.declare(name->text, build_.variable(*function.parameters.back().variable))) {
        diagnostics_.error(name->span, fmt::format("two parameters are named {}", name->text));
      }
    }
    std::vector<Expr> statements;
    for (const Node* statement : std::span(unit_.children).subspan(1)) {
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
    return build_.at(node.span).call(*find_native(native), arguments);
  }

  Expr cell_of(const Node& name) {
    if (variables_.find(name.text) == nullptr) {
      variables_.declare(name.text, locals_.emplace_back(build_.temporary()));
      float_base_ = name.text == "_FBASE" ? locals_.back() : float_base_;
    }
    return *variables_.find(name.text);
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
        return build.undefined();
    }
  }

  Expr lower_operator(const Node& node) {
    constexpr std::array kOps = {Op::Add, Op::Subtract, Op::Multiply, Op::Divide};
    const std::vector<Expr> operands = lower_children(node);
    if (operands.size() == 1) {
      return node.text == "-" ? build_.at(node.span).unary(Op::Negate, operands[0]) : operands[0];
    }
    if (node.text == "^") {
      return call(node, "power", operands);
    }
    return build_.at(node.span).binary(kOps.at(std::string_view("+-*/").find(node.text)),
                                       operands[0], operands[1]);
  }

  /// Whether this unit has a declaration of `kind` that covers an argument of a call.
  [[nodiscard]] bool declares(Kind kind, const Node& call, std::size_t index) const {
    const auto is_position = [&](const Node* position) {
      return std::cmp_equal(position->value.as_small(), index + 1);
    };
    const auto covers = [&](const Node* declared) {
      return declared->text == call.text &&
             (declared->children.empty() || std::ranges::any_of(declared->children, is_position));
    };
    return std::ranges::any_of(unit_.children, [&](const Node* statement) {
      return statement->kind == kind && std::ranges::any_of(statement->children, covers);
    });
  }

  /// EXALT's rule, and the reason for this dialect: a variable is passed itself, unless its
  /// position is MATHEMATICAL, or it also stands in another such position of a subroutine that is
  /// not trusted.
  std::vector<Expr> lower_arguments(const Node& node) {
    std::vector<bool> may_change;
    syntax::NameTable<int> appearances;
    for (const Node* argument : node.children) {
      may_change.push_back(argument->kind == Kind::Name &&
                           !declares(Kind::Mathematical, node, may_change.size()));
      appearances[argument->text] += may_change.back() ? 1 : 0;
    }
    std::vector<Expr> cells;
    for (const Node* argument : node.children) {
      const bool is_shared =
          may_change[cells.size()] &&
          (appearances[argument->text] == 1 || declares(Kind::Trust, node, cells.size()));
      if (argument->kind != Kind::Name) {
        cells.push_back(call(*argument, "box", {lower(*argument)}));
      } else {
        cells.push_back(is_shared ? cell_of(*argument)
                                  : call(*argument, "copy", {cell_of(*argument)}));
      }
    }
    return cells;
  }

  Expr lower_call(const Node& node) {
    const Subroutine* own = subroutines_.find(node.text);
    const Native* native = find_native(node.text);
    if (own == nullptr && native == nullptr) {
      diagnostics_.error(node.span,
                         is_outside_subset(node.text)
                             ? node.text + " needs parts of EXALT that this subset does not have"
                             : "there is no subroutine named " + node.text);
      return build_.undefined();
    }
    const std::size_t least = own != nullptr ? (*own->unit)[0].children.size() : native->least;
    const std::size_t most = own != nullptr ? least : native->most;
    if (node.children.size() < least || node.children.size() > most) {
      diagnostics_.error(node.span,
                         wrong_count_message(node.text, least, most, node.children.size()));
    }
    return own != nullptr ? build_.at(node.span).call(*own->function, lower_arguments(node))
                          : call(node, node.text, lower_arguments(node));
  }

  const Node& unit_;
  const Subroutines& subroutines_;
  ir::Module& module_;
  Diagnostics& diagnostics_;
  ir::Builder build_;
  syntax::Scope<Expr> variables_;
  std::vector<Expr> locals_;
  /// The local `_FBASE`, which alone starts with a value. Null until it is named.
  Expr float_base_ = nullptr;
};

}  // namespace

ir::Function& lower(const Nodes& units, ir::Module& module, Diagnostics& diagnostics) {
  Subroutines subroutines;
  std::vector<Subroutine> all;
  for (const Node* unit : units) {
    all.push_back({unit, &module.add_function(unit->text.empty() ? "the main program" : unit->text,
                                              unit->span)});
    if (!subroutines.declare(unit->text, all.back())) {
      diagnostics.error(unit->focus,
                        fmt::format("{} is defined twice", all.back().function->code.name));
    }
  }
  for (const Subroutine& subroutine : all) {
    UnitLowering(subroutine, subroutines, module, diagnostics).run();
  }
  return *all.at(0).function;
}

}  // namespace polysetl::exalt
