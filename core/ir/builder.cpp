#include "core/ir/builder.hpp"

#include <algorithm>
#include <cassert>

#include "core/value/number.hpp"

namespace polysetl::ir {
namespace {

std::vector<Expr> joined(List front, List back) {
  std::vector<Expr> nodes(front.begin(), front.end());
  nodes.insert(nodes.end(), back.begin(), back.end());
  return nodes;
}

}  // namespace

Expr Builder::make(Kind kind, List children, Node::Detail detail, Op op) const {
  return module_->add_node(
      {.kind = kind, .op = op, .span = span_, .children = children, .detail = std::move(detail)});
}

Expr Builder::constant(Value value) const {
  return make(Kind::Constant, {}, std::move(value));
}

Expr Builder::variable(Variable& variable) const {
  return make(Kind::Variable, {}, &variable);
}

Expr Builder::unary(Op op, Expr operand) const {
  // Front ends have no negative literals, but a step or a case label needs to be a constant.
  if (op == Op::Negate && operand->kind == Kind::Constant && operand->constant().is_number()) {
    const Value& number = operand->constant();
    return constant(number.is_real() ? Value::real(-number.as_real()) : integers::negate(number));
  }
  return make(Kind::Primitive, {operand}, {}, op);
}

Expr Builder::binary(Op op, Expr left, Expr right) const {
  return make(Kind::Primitive, {left, right}, {}, op);
}

Expr Builder::tuple(List components) const {
  return make(Kind::Tuple, components);
}

Expr Builder::set(List members) const {
  return make(Kind::Set, members);
}

Expr Builder::record(const Shape& shape) const {
  return make(Kind::Record, {}, &shape);
}

Expr Builder::part(Op op, Expr whole, List keys) const {
  return make(Kind::Part, joined({whole}, keys), {}, op);
}

Expr Builder::member(Expr record, const MemberSite& site) const {
  return make(Kind::Member, {record}, &site);
}

Expr Builder::skip() const {
  return make(Kind::Skip);
}

Expr Builder::closure(Function& function) const {
  return make(Kind::Closure, {}, &function);
}

Expr Builder::assign(Expr target, Expr value) const {
  return make(Kind::Assign, {target, value});
}

Expr Builder::update(Op op, Expr place, Expr operand) const {
  return make(Kind::Update, {place, operand}, {}, op);
}

Expr Builder::extract(Op op, Expr place) const {
  return make(Kind::Extract, {place}, {}, op);
}

Expr Builder::sequence(List nodes) const {
  return make(Kind::Sequence, nodes);
}

Expr Builder::scope(List variables, Expr body) const {
  return variables.empty() ? body : make(Kind::Scope, joined(variables, {body}));
}

Expr Builder::choose(Expr condition, Expr then, Expr otherwise) const {
  return make(Kind::If, {condition, then, or_undefined(otherwise)});
}

Expr Builder::switch_on(Expr subject, Expr otherwise, List cases) const {
  return make(Kind::Switch, joined({subject, or_undefined(otherwise)}, cases));
}

Expr Builder::switch_case(List constants, Expr body) const {
  assert(std::ranges::all_of(constants, [](Expr label) { return label->is(Kind::Constant); }));
  return make(Kind::Case, joined({body}, constants));
}

Expr Builder::repeat_while(Expr condition, Expr body) const {
  return make(Kind::While, {condition, body});
}

Expr Builder::each(Expr target, Expr source, Expr body) const {
  return make(Kind::Each, {source, body, target}, {}, Op::EachMember);
}

Expr Builder::each_pair(Op op, Expr key, Expr image, Expr source, Expr body) const {
  return make(Kind::Each, {source, body, image, key}, {}, op);
}

Expr Builder::count(Expr target, Expr first, Expr last, Expr step, Expr body) const {
  return make(Kind::Count, {first, last, step, body, target});
}

Expr Builder::block(Label label, Expr body) const {
  return make(Kind::Block, {body}, label);
}

Expr Builder::exit(Label label, Expr value) const {
  return make(Kind::Exit, {or_undefined(value)}, label);
}

Expr Builder::mark(Label label) const {
  return make(Kind::Mark, {}, label);
}

Expr Builder::go_to(Label label) const {
  return make(Kind::Goto, {}, label);
}

Expr Builder::return_value(Expr value) const {
  return make(Kind::Return, {or_undefined(value)});
}

Expr Builder::call(Function& function, List arguments) const {
  return make(Kind::Call, arguments, &function);
}

Expr Builder::call(const Native& native, List arguments) const {
  return make(Kind::CallNative, arguments, &native);
}

Expr Builder::call_value(Expr callee, List arguments, Op otherwise) const {
  return make(Kind::CallValue, joined({callee}, arguments), {}, otherwise);
}

Expr Builder::call_method(Expr receiver, const MemberSite& site, List arguments) const {
  return make(Kind::CallMethod, joined({receiver}, arguments), &site, Op::Element);
}

Expr Builder::argument(Mode mode, Expr target) const {
  return mode == Mode::In ? target : make(Kind::Argument, {target}, mode);
}

Expr Builder::statement(Expr node) const {
  return make(Kind::Statement, {node});
}

Expr Builder::let(Expr value, const std::function<Expr(Expr)>& use) const {
  const Expr held = temporary();
  return scope({held}, sequence({assign(held, value), use(held)}));
}

Expr Builder::let_place(Expr place, const std::function<Expr(Expr)>& use) const {
  std::vector<Expr> parts;
  for (; place->is(Kind::Part, Kind::Member); place = &place->whole()) {
    parts.push_back(place);
  }
  std::vector<Expr> temporaries;
  std::vector<Expr> steps;
  for (; !parts.empty(); parts.pop_back()) {
    const Node& part = *parts.back();
    std::vector<Expr> children = {place};
    for (Expr key : part.keys()) {
      if (key->kind != Kind::Constant) {
        steps.push_back(assign(temporaries.emplace_back(temporary()), key));
        key = temporaries.back();
      }
      children.push_back(key);
    }
    place = at(part.span).make(part.kind, children, part.detail, part.op);
  }
  steps.push_back(use(place));
  return scope(temporaries, sequence(steps));
}

Expr Builder::both(Expr left, Expr right) const {
  return choose(left, choose(right, boolean(true), boolean(false)), boolean(false));
}

Expr Builder::either(Expr left, Expr right) const {
  return choose(left, boolean(true), choose(right, boolean(true), boolean(false)));
}

Expr Builder::is_undefined(Expr value) const {
  return binary(Op::Equal, value, undefined());
}

Expr Builder::form_set(const Loop& loop, Expr member) const {
  return let(set({}), [&](Expr result) {
    return sequence({loop(update(Op::With, result, member)), result});
  });
}

Expr Builder::form_tuple(const Loop& loop, Expr component) const {
  return let(tuple({}), [&](Expr result) {
    return sequence({loop(update(Op::Append, result, component)), unary(Op::Trim, result)});
  });
}

Expr Builder::exists(const Loop& loop, Expr otherwise) const {
  const Label done = label();
  return block(
      done, sequence({loop(exit(done, boolean(true))), or_undefined(otherwise), boolean(false)}));
}

Expr Builder::for_all(const Loop& loop, Expr condition) const {
  const Label done = label();
  const Expr check = at(condition->span).choose(condition, undefined(), exit(done, boolean(false)));
  return block(done, sequence({loop(check), boolean(true)}));
}

Expr Builder::reduce(const Loop& loop, Expr item, Expr first,
                     const std::function<Expr(Expr, Expr)>& combine) const {
  // The item is evaluated once, and no code of the program can change a temporary.
  const auto with_item = [&](const std::function<Expr(Expr)>& use) {
    return item->kind == Kind::Variable && item->variable().is_temporary ? use(item)
                                                                         : let(item, use);
  };
  return let(or_undefined(first), [&](Expr total) {
    const auto add = [&](Expr next) { return assign(total, combine(total, next)); };
    if (first != nullptr) {
      return sequence({loop(with_item(add)), total});
    }
    return let(boolean(true), [&](Expr is_first) {
      const auto start_or_add = [&](Expr next) {
        return choose(is_first, sequence({assign(total, next), assign(is_first, boolean(false))}),
                      add(next));
      };
      return sequence({loop(with_item(start_or_add)), total});
    });
  });
}

}  // namespace polysetl::ir
