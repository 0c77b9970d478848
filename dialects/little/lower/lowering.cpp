#include "dialects/little/lower/lowering.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

#include "dialects/little/lower/layout.hpp"

namespace polysetl::little {
namespace {

using ir::Expr;

/// Code that yields a word, with the size of its expression.
struct Sized {
  Expr code;
  unsigned size = kWordBits;

  [[nodiscard]] bool is_constant() const { return code->kind == ir::Kind::Constant; }
  [[nodiscard]] Word constant() const { return word_of(code->constant()); }
  /// How many bits the word may need, which for a constant is fewer than its size.
  [[nodiscard]] unsigned bits() const { return is_constant() ? std::bit_width(constant()) : size; }
};

class RoutineLowering {
 public:
  RoutineLowering(const Routine& routine, const Resolution& names, Runtime& runtime, Layout& layout,
                  ir::Module& module, bool is_traced)
      : routine_(routine),
        names_(names),
        runtime_(runtime),
        layout_(layout),
        build_(module, layout.function_of(routine)),
        is_traced_(is_traced && routine.author == Author::Deck) {}

  void run() {
    std::vector<Expr> steps;
    for (const Node* node : routine_.statements) {
      if (node->kind == Kind::Label) {
        steps.push_back(build_.mark(label_at(*node)));
        continue;
      }
      const Expr code = lower_statement(*node);
      const Expr scoped =
          temporaries_.empty() ? code : build_.scope(std::exchange(temporaries_, {}), code);
      steps.push_back(is_traced_ ? at(*node).statement(scoped) : scoped);
    }
    steps.push_back(result());
    build_.function().body = build_.sequence(steps);
  }

 private:
  /// A variable or an element whose subscript, if it has one, is safe to evaluate again.
  struct Place {
    const Variable* variable;
    Expr subscript;
  };

  [[nodiscard]] ir::Builder at(const Node& node) const {
    return routine_.author == Author::Deck ? build_.at(node.span) : build_;
  }
  [[nodiscard]] Expr word(Word number) const { return build_.constant(value_of(number)); }

  Expr result() {
    return routine_.is_function ? read(build_, {routine_.result, nullptr}).code
                                : build_.undefined();
  }

  ir::Label label_at(const Node& label) {
    const auto known = labels_.find(&label);
    return known != labels_.end() ? known->second : labels_[&label] = build_.label();
  }

  Expr jump_to(const Node& name) { return at(name).go_to(label_at(*names_.label_of.at(&name))); }

  Expr lower_statement(const Node& node) {
    switch (node.kind) {
      case Kind::Assign:
        return lower_assignment(node);
      case Kind::Goto: {
        const Goto jump(node);
        return jump.condition() == nullptr
                   ? jump_to(jump.label())
                   : at(node).choose(lower_condition(*jump.condition()), jump_to(jump.label()));
      }
      case Kind::GoBy:
        return lower_goby(node);
      case Kind::Call:
        return lower_call(node, Application(node).callee(), Application(node).arguments()).code;
      default:
        assert(node.kind == Kind::Return);
        return at(node).return_value(result());
    }
  }

  Expr lower_goby(const Node& node) {
    const ir::Builder build = at(node);
    std::vector<Expr> cases;
    for (const Node* label : GoBy(node).labels()) {
      cases.push_back(build.switch_case({word(cases.size() + 1)}, jump_to(*label)));
    }
    return build.let(lower(GoBy(node).index()).code, [&](Expr index) {
      return build.switch_on(index, build.call(runtime_.miss_label, {index, word(cases.size())}),
                             cases);
    });
  }

  /// The value comes before the target's subscripts, since computing it may run the collector and
  /// so change the pointers in them.
  Expr lower_assignment(const Node& node) {
    const Node* target = &Assignment(node).target();
    const ir::Builder build = at(*target);
    Sized value = lower(Assignment(node).value());
    if (target->kind == Kind::Name) {
      return write(build, {names_.variable_of.at(target), nullptr}, value);
    }
    std::vector<Expr> steps;
    const auto hold = [&](Expr code) {
      if (code->kind == ir::Kind::Constant) {
        return code;
      }
      steps.push_back(build_.assign(temporaries_.emplace_back(build_.temporary()), code));
      return temporaries_.back();
    };
    value.code = hold(value.code);
    // The fields, outermost first, each as its first bit and its length.
    std::vector<std::pair<Expr, Expr>> fields;
    for (; target->kind == Kind::Field; target = &Field(*target).word()) {
      const Expr first = hold(lower(Field(*target).first()).code);
      fields.emplace_back(first, hold(lower(Field(*target).length()).code));
    }
    Place place = place_of(*target);
    place.subscript = place.subscript != nullptr ? hold(place.subscript) : nullptr;
    // The words that hold them, in the same order.
    std::vector<Expr> holders(fields.size());
    for (std::size_t index = fields.size(); index-- > 0;) {
      holders[index] =
          index + 1 == fields.size()
              ? read(build, place).code
              : build.call(runtime_.extract,
                           {fields[index + 1].first, fields[index + 1].second, holders[index + 1]});
      holders[index] = index > 0 ? hold(holders[index]) : holders[index];
    }
    for (std::size_t index = 0; index < fields.size(); ++index) {
      value = {build.call(runtime_.insert,
                          {fields[index].first, fields[index].second, holders[index], value.code})};
    }
    steps.push_back(write(build, place, value));
    return build.sequence(steps);
  }

  Place place_of(const Node& node) {
    if (node.kind == Kind::Name) {
      return {names_.variable_of.at(&node), nullptr};
    }
    const Application element(node);
    return {names_.variable_of.at(&element.callee()), lower(*element.arguments().front()).code};
  }

  Expr reference_to(const Variable& variable) {
    return variable.is_parameter ? build_.variable(layout_.variable_of(variable))
                                 : build_.constant(layout_.reference_to(variable));
  }

  /// The rightmost `size` bits.
  [[nodiscard]] Expr truncated(Sized value, unsigned size) const {
    if (value.is_constant()) {
      return word(value.constant() & ones(size));
    }
    return value.size <= size ? value.code
                              : build_.binary(Op::Modulo, value.code, word(Word{1} << size));
  }

  Sized read(const ir::Builder& build, Place place) {
    const Variable& variable = *place.variable;
    if (!Layout::is_in_memory(variable)) {
      return {build.variable(layout_.variable_of(variable)), variable.size};
    }
    const Expr loaded = build.call(
        runtime_.load,
        {reference_to(variable), place.subscript != nullptr ? place.subscript : word(1)});
    // An argument may be larger than its parameter.
    return {variable.is_parameter ? truncated({loaded}, variable.size) : loaded, variable.size};
  }

  Expr write(const ir::Builder& build, Place place, Sized value) {
    const Variable& variable = *place.variable;
    Expr update = nullptr;
    if (Layout::is_in_memory(variable)) {
      update = build.call(
          runtime_.store,
          {reference_to(variable), place.subscript != nullptr ? place.subscript : word(1),
           variable.is_parameter ? truncated(value, variable.size) : value.code});
    } else {
      // The target has no span, or the core would trace it under the text of a macro's use.
      update = build.assign(build_.variable(layout_.variable_of(variable)),
                            truncated(value, variable.size));
    }
    if (!is_traced_) {
      return update;
    }
    return build.sequence(
        {update, build.call(runtime_.trace,
                            {build.constant(Value::string(variable.name)),
                             place.subscript != nullptr ? place.subscript : build.undefined(),
                             read(build, place).code})});
  }

  /// Yields one of the core's truth values.
  Expr lower_condition(const Node& node) {
    const Node* inner = &node;
    while (inner->kind == Kind::Group) {
      inner = &Unary(*inner).operand();
    }
    if (inner->kind == Kind::Infix && operator_of(*inner).level == kComparisonLevel) {
      const Expr left = lower(Binary(*inner).left()).code;
      return at(node).binary(operator_of(*inner).primitive, left,
                             lower(Binary(*inner).right()).code);
    }
    return at(node).binary(Op::NotEqual, lower(*inner).code, word(0));
  }

  Sized lower(const Node& node) {
    return with_stack_room([&] { return lower_expression(node); });
  }

  Sized lower_expression(const Node& node) {
    switch (node.kind) {
      case Kind::Name:
        return names_.routine_of.contains(&node) ? lower_call(node, node, {})
                                                 : read(at(node), place_of(node));
      case Kind::Apply: {
        const Application application(node);
        return names_.routine_of.contains(&application.callee())
                   ? lower_call(node, application.callee(), application.arguments())
                   : read(at(node), place_of(node));
      }
      case Kind::Field:
        return lower_field(node);
      case Kind::Group:
        return lower(Unary(node).operand());
      case Kind::Prefix:
      case Kind::Infix:
        return lower_operator(node);
      default:
        assert(node.kind == Kind::Number);
        return {build_.constant(node.value)};
    }
  }

  Sized lower_field(const Node& node) {
    const Field field(node);
    const Sized first = lower(field.first());
    const Sized length = lower(field.length());
    return {at(node).call(runtime_.extract, {first.code, length.code, lower(field.word()).code}),
            length.is_constant()
                ? static_cast<unsigned>(std::min<Word>(length.constant(), kWordBits))
                : kWordBits};
  }

  Sized lower_operator(const Node& node) {
    const OperatorEntry& op = operator_of(node);
    const Sized left = lower(node[0]);
    const Sized right =
        op.is_prefix() ? Sized{word(left.size), left.size} : lower(Binary(node).right());
    const bool is_known = left.is_constant() && right.is_constant() &&
                          (op.primitive != Op::Divide || right.constant() != 0);
    return {is_known ? word(op.apply(left.constant(), right.constant()))
                     : apply_operator(at(node), op, left, right),
            op.result_size(left.size, right.size)};
  }

  /// The core's arithmetic is quicker than a native, and is used wherever it gives the same word.
  Expr apply_operator(const ir::Builder& build, const OperatorEntry& op, Sized left, Sized right) {
    const bool may_be_long = op.primitive == Op::Multiply && left.bits() + right.bits() > kWordBits;
    if (op.primitive == Op::None || may_be_long) {
      return build.call(runtime_.operation.at(op.id), {left.code, right.code});
    }
    const Expr exact = build.binary(op.primitive, left.code, right.code);
    if (op.level == kComparisonLevel) {
      return build.choose(exact, word(1), word(0));
    }
    const bool may_wrap =
        op.primitive == Op::Subtract ||
        (op.primitive == Op::Add && std::max(left.bits(), right.bits()) == kWordBits);
    return may_wrap ? build.binary(Op::Modulo, exact, word(Word{1} << kWordBits)) : exact;
  }

  Sized lower_call(const Node& node, const Node& name, View::NodeList arguments) {
    const ir::Builder build = at(node);
    const Routine& callee = *names_.routine_of.at(&name);
    assert(arguments.size() == callee.parameter_count);
    std::vector<Expr> passed;
    for (const Node* argument : arguments) {
      const bool is_word =
          callee.intrinsic != nullptr && callee.intrinsic->takes_word(passed.size());
      passed.push_back(is_word ? lower(*argument).code : lower_reference(*argument));
    }
    if (callee.intrinsic == nullptr) {
      return {build.call(layout_.function_of(callee), passed),
              callee.is_function ? callee.result->size : kWordBits};
    }
    const Native& native = runtime_.intrinsic.at(callee.intrinsic);
    if (callee.name != kCallCode) {
      return {build.call(native, passed)};
    }
    std::vector<Expr> cases;
    for (const Routine* subroutine : names_.code) {
      cases.push_back(build.switch_case({word(cases.size() + 1)},
                                        build.call(layout_.function_of(*subroutine), {})));
    }
    return {build.let(passed.front(), [&](Expr number) {
      return build.switch_on(number, build.call(native, {number}), cases);
    })};
  }

  /// A variable is passed itself. Anything else is put in a temporary, and so is not passed back.
  Expr lower_reference(const Node& node) {
    if (node.kind == Kind::String) {
      return build_.constant(runtime_.memory.add(
          {.name = "the string's array of words", .text = std::string(node.value.as_string())}));
    }
    if (const auto variable = names_.variable_of.find(&node);
        variable != names_.variable_of.end()) {
      return reference_to(*variable->second);
    }
    const auto named = names_.routine_of.find(&node);
    const Expr value =
        named != names_.routine_of.end() && !named->second->is_function
            ? word(std::ranges::find(names_.code, named->second) - names_.code.begin() + 1)
            : lower(node).code;
    Area area{"the argument"};
    area.words.resize(1);
    const Expr temporary = build_.constant(runtime_.memory.add(std::move(area)));
    return build_.sequence({at(node).call(runtime_.store, {temporary, word(1), value}), temporary});
  }

  const Routine& routine_;
  const Resolution& names_;
  Runtime& runtime_;
  Layout& layout_;
  ir::Builder build_;
  bool is_traced_;
  std::unordered_map<const Node*, ir::Label> labels_;
  /// The temporaries of the statement that is being lowered.
  std::vector<Expr> temporaries_;
};

}  // namespace

ir::Function& lower_program(const Resolution& names, Runtime& runtime, ir::Module& module,
                            bool is_traced) {
  assert(names.start != nullptr);
  Layout layout(runtime, module);
  for (const Routine& routine : names.routines) {
    if (routine.author == Author::Deck) {
      layout.function_of(routine);
    }
  }
  for (std::size_t index = 0; index < names.code.size(); ++index) {
    runtime.code[index + 1].name = names.code[index]->name;
  }
  ir::Function& start = layout.function_of(*names.start);
  while (const Routine* routine = layout.take_pending()) {
    RoutineLowering(*routine, names, runtime, layout, module, is_traced).run();
  }
  const ir::Builder build(module, start);
  start.body = build.sequence({layout.allocations(build), start.body});
  return start;
}

}  // namespace polysetl::little
