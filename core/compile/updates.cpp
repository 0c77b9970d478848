#include <algorithm>

#include "core/compile/expressions.hpp"
#include "core/compile/operands.hpp"
#include "core/compile/places.hpp"

// Compiles `p op:= e`, and also `p := p op e` and longer chains such as `p := p + a + b`.
//
// Each means: read `p`, evaluate the operand, apply the operator, and store the result. Done
// literally, that copies the value, because `p` still holds it when the operator runs. There are
// two ways to avoid the copy.
//
// If the analyses show that nothing can tell the difference, the update is *direct*: evaluate the
// operand, take the value out of `p`, change it and put it back.
//
// Otherwise it is *checked*. The code follows the meaning literally until it has all the operands,
// and then looks at them. If the operator can neither fail nor run any code, it takes the value out
// after all. So `memo(n) with:= f(n - 1)` copies nothing, although `f` may assign `memo`.
namespace polysetl::compiler {
namespace {

/// One operator of an update, with its right operand.
struct Change {
  Op op;
  const Node* operand;
  Span span;
};

/// An update in any of its spellings.
struct Chain {
  /// The node that yields the old value.
  const Node* start;
  /// In the order that they apply.
  std::vector<Change> changes;
};

Chain chain_of(const Node& node) {
  if (node.is(Kind::Update)) {
    return {&node.target(), {{node.op, &node.operand(), node.span}}};
  }
  Chain chain{&node.value(), {}};
  for (; chain.start->is(Kind::Primitive) && chain.start->children.size() == 2;
       chain.start = &chain.start->left()) {
    chain.changes.push_back({chain.start->op, &chain.start->right(), chain.start->span});
  }
  std::ranges::reverse(chain.changes);
  return chain;
}

/// Whether `CanUpdate` could ever hold for it.
bool may_be_in_place(const Change& change) {
  switch (change.op) {
    case Op::Add:
    case Op::Accumulate:
    case Op::Subtract:
    case Op::Modulo:
    case Op::Remainder:
      return !change.operand->is(Kind::Constant) || !change.operand->constant().is_number();
    case Op::With:
    case Op::Append:
    case Op::Without:
    case Op::WithoutKey:
      return true;
    default:
      return false;
  }
}

/// Whether an update of an image set changes just the pairs that differ, rather than assigning the
/// whole set. That shows in the order of the map, so it must not depend on the options.
bool changes_only_pairs(Effects& effects, const Node& node, const Chain& chain,
                        Destination destination) {
  const Change& change = chain.changes.front();
  return chain.changes.size() == 1 && is_image_update(node.target(), change.op) && !destination &&
         !effects.may_assign_explicitly(*change.operand, *root_of(node.target()));
}

class UpdateCompiler {
 public:
  UpdateCompiler(FunctionCompiler& compiler, const Node& node, Destination destination)
      : compiler_(compiler),
        emitter_(compiler.emitter),
        effects_(compiler.effects),
        node_(node),
        target_(node.target()),
        root_(*root_of(target_)),
        chain_(chain_of(node)),
        last_(chain_.changes.back()),
        is_for_images_(changes_only_pairs(compiler.effects, node, chain_, destination)),
        destination_(destination),
        result_(destination ? Destination(emitter_.allocate()) : std::nullopt) {}

  void compile() {
    const bool is_direct = can_be_direct();
    if (is_direct || node_.is(Kind::Update)) {
      place_ = Place::evaluate(compiler_, target_, node_);
    }
    if (is_direct && is_for_images_) {
      update_images(*place_, copy_of(compiler_, *last_.operand));
    } else if (is_direct) {
      compile_direct();
    } else {
      compile_checked();
    }
    if (result_) {
      emitter_.move(destination_, *result_, target_.span);
    }
  }

 private:
  [[nodiscard]] bool can_be_direct() const {
    const Node& operand = *last_.operand;
    const bool is_overtaken =
        !is_read_last(compiler_, target_) && effects_.may_assign(operand, root_);
    const bool writes_back_root = may_change_operand(compiler_, last_.op) &&
                                  operand.is(Kind::Variable) && &operand.variable() == &root_ &&
                                  !target_.is(Kind::Variable);
    // A primitive that is intercepted may ask whether a variable alone holds its operand.
    const bool is_wanted = compiler_.options.optimise || is_read_last(compiler_, target_);
    // It may also rearrange the value whose part it reads, which the operand could then see.
    const bool must_read_first = target_.is(Kind::Part) && compiler_.is_intercepted(target_.op) &&
                                 !operand.is(Kind::Constant, Kind::Variable);
    return is_wanted && chain_.changes.size() == 1 && !is_overtaken && !must_read_first &&
           !writes_back_root && !is_seen_by_overloads(compiler_, root_) && !has_overloaded_step() &&
           (node_.is(Kind::Update) || keeps_its_keys(target_));
  }

  [[nodiscard]] bool has_overloaded_step() const {
    for (const Node* part = &target_; !part->is(Kind::Variable); part = &part->whole()) {
      if (part->is(Kind::Part) &&
          (effects_.is_overloaded(part->op) || effects_.is_overloaded(put_of(part->op)))) {
        return true;
      }
    }
    return false;
  }

  /// An assignment evaluates its keys a second time, after the operator. This tells whether `node`,
  /// which is the target or something in its keys, is sure to come to the same then.
  [[nodiscard]] bool keeps_its_keys(const Node& node, bool is_key = false) const {
    if (node.is(Kind::Variable)) {
      return !is_key || (!effects_.may_assign(*last_.operand, node.variable()) &&
                         !effects_.primitives_may_assign(node.variable()));
    }
    if (node.is(Kind::Primitive) && effects_.has_implicit_methods()) {
      return false;
    }
    return std::ranges::all_of(node.children, [&](const ir::Expr& child) {
      return keeps_its_keys(*child, is_key || &child != &node.children.front());
    });
  }

  void compile_direct() {
    const Operation operation(compiler_, last_.op, *last_.operand);
    Register right = 0;
    if (const Node* node = operation.to_evaluate()) {
      // The variable that is updated may be the operand too.
      const bool is_root = node->is(Kind::Variable) && &node->variable() == &root_;
      right = is_root ? copy_of(compiler_, *node) : operand(compiler_, *node);
    }
    WriteBacks write_backs = watch_operand(last_, right);
    const TakenPart taken = place_->take_unseen();
    apply(operation, taken.value(), right, last_.span);
    report(taken.value());
    taken.put_back(emitter_);
    write_backs.store_changes();
  }

  void compile_checked() {
    value_ = emitter_.allocate();
    if (chain_.changes.size() > 1) {
      postponed_ = emitter_.allocate();
      emitter_.load_constant(postponed_, {}, node_.span);
    }
    for (const Change& change : std::span(chain_.changes).first(chain_.changes.size() - 1)) {
      postpone_or_apply(change);
    }
    const Register right = evaluate_operand(last_);
    const JumpLabel by_copy = emitter_.new_label();
    const JumpLabel done = emitter_.new_label();
    if (is_for_images_ || (compiler_.options.optimise && may_be_in_place(last_))) {
      is_for_images_ ? try_updating_images(right, by_copy) : try_in_place(right, by_copy);
      emitter_.jump(done, node_.span);
    }
    emitter_.bind(by_copy);
    apply_literally(last_, right);
    const Place place = place_to_store();
    report(value_);
    place.store(value_);
    emitter_.bind(done);
  }

  /// With the first operand, it also reads the old value into `value_`.
  Register evaluate_operand(const Change& change) {
    const bool is_first = &change == &chain_.changes.front();
    const bool reads_last = is_read_last(compiler_, target_);
    if (is_first && !reads_last) {
      read_old_value();
    }
    const Register right = operand(compiler_, *change.operand);
    if (is_first && reads_last) {
      read_old_value();
    }
    return right;
  }

  void read_old_value() {
    if (place_) {
      place_->read(value_);
    } else {
      compiler_.compile(*chain_.start, value_);
    }
  }

  Place place_to_store() { return place_ ? *place_ : Place::evaluate(compiler_, target_, target_); }

  void jump_unless_can_update(const Change& change, Register right, JumpLabel label) {
    // Whether a set is a map can depend on what was added to it.
    const auto earlier = std::span(chain_.changes).first(&change - chain_.changes.data());
    if (change.op == Op::WithoutKey && !std::ranges::all_of(earlier, [](const Change& other) {
          return other.op == Op::WithoutKey || other.op == Op::Without || other.op == Op::Subtract;
        })) {
      catch_up(value_);
    }
    emitter_.emit_jump({.opcode = Opcode::CanUpdate, .op = change.op, .b = value_, .c = right},
                       label, change.span);
  }

  void postpone_or_apply(const Change& change) {
    const Emitter::Temporaries temporaries(emitter_);
    const Register right = evaluate_operand(change);
    const JumpLabel at_once = emitter_.new_label();
    const JumpLabel done = emitter_.new_label();
    jump_unless_can_update(change, right, at_once);
    emitter_.emit({.opcode = Opcode::Postpone, .op = change.op, .a = *postponed_, .b = right},
                  change.span);
    emitter_.jump(done, change.span);
    emitter_.bind(at_once);
    apply_literally(change, right);
    emitter_.bind(done);
  }

  void catch_up(Register value) {
    if (postponed_) {
      emitter_.emit({.opcode = Opcode::CatchUp, .a = value, .b = *postponed_}, node_.span);
    }
  }

  void apply_literally(const Change& change, Register right) {
    catch_up(value_);
    WriteBacks write_backs = watch_operand(change, right);
    apply(Operation(compiler_, change.op, *change.operand, true), value_, right, change.span);
    write_backs.store_changes();
  }

  void try_in_place(Register right, JumpLabel by_copy) {
    const Emitter::Temporaries temporaries(emitter_);
    jump_unless_can_update(last_, right, by_copy);
    const Place place = place_to_store();
    if (has_overloaded_step()) {
      place.jump_if_overloaded(false, by_copy);
    }
    if (compiler_.variables.register_of(place.root()) == right) {
      right = copy_of(compiler_, place.root());
    }
    WriteBacks write_backs = watch_operand(last_, right);
    const TakenPart taken = place.take_unseen();
    // As a rule these are two references to one value, and the move leaves just one.
    emitter_.move(taken.value(), value_, target_.span);
    catch_up(taken.value());
    apply(Operation(compiler_, last_.op, *last_.operand, true), taken.value(), right, last_.span);
    report(taken.value());
    taken.put_back(emitter_);
    write_backs.store_changes();
  }

  /// The pairs can be changed where they stand if the image set is still what it was.
  void try_updating_images(Register right, JumpLabel by_copy) {
    const Emitter::Temporaries temporaries(emitter_);
    const Span span = target_.span;
    if (last_.op == Op::Add || last_.op == Op::Subtract) {
      emitter_.jump_on_type(right, Type::Set, false, by_copy, span);
    }
    const Place place = place_to_store();
    const Register current = emitter_.allocate();
    place.outer().read(current);
    const JumpLabel is_set = emitter_.new_label();
    emitter_.jump_on_type(current, Type::Set, true, is_set, span);
    emitter_.drop(current, span);
    emitter_.jump(by_copy, span);
    emitter_.bind(is_set);
    emitter_.emit(place.steps().back().instruction(compiler_, Access::Load, current, current),
                  span);
    emitter_.emit_jump({.opcode = Opcode::Compare, .op = Op::Equal, .b = current, .c = value_},
                       by_copy, span);
    emitter_.drop(value_, span);
    emitter_.move(current, right, span);
    update_images(place, current);
  }

  void update_images(const Place& place, Register operand) {
    place.update_images(last_.op, operand, last_.span);
    if (compiler_.options.trace) {
      place.read(operand);
      report(operand);
      emitter_.drop(operand, target_.span);
    }
  }

  /// A change to the target itself would only be overwritten.
  WriteBacks watch_operand(const Change& change, Register right) {
    WriteBacks write_backs(compiler_);
    if (!is_same_place(*change.operand, target_)) {
      write_backs.watch(change.op, *change.operand, right);
    }
    return write_backs;
  }

  void apply(const Operation& operation, Register value, Register right, Span span) {
    Instruction instruction = operation.applied(value, value, right);
    instruction.updates_part = !is_variable_or_own_field(target_);
    emitter_.emit(instruction, span);
  }

  /// Gives the new value to the trace, and to whatever wants it.
  void report(Register value) {
    compiler_.trace_assignment(target_, value);
    emitter_.move(result_, value, target_.span);
  }

  FunctionCompiler& compiler_;
  Emitter& emitter_;
  Effects& effects_;
  const Node& node_;
  const Node& target_;
  const ir::Variable& root_;
  const Chain chain_;
  const Change& last_;
  const bool is_for_images_;
  const Destination destination_;
  /// Holds the new value until the place has it, since the destination may be one of its keys.
  const Destination result_;
  /// Set if the keys are evaluated just once, at the start.
  std::optional<Place> place_;
  /// In a checked update: the value so far, and the list of the changes that have yet to reach it.
  Register value_ = 0;
  std::optional<Register> postponed_;
};

}  // namespace

bool is_update_in_disguise(const FunctionCompiler& compiler, const Node& assignment) {
  const Chain chain = chain_of(assignment);
  if (chain.changes.empty() || !is_same_place(assignment.target(), *chain.start)) {
    return false;
  }
  return chain.changes.size() == 1 ||
         (compiler.options.optimise &&
          std::ranges::all_of(chain.changes, [&](const Change& change) {
            return may_be_in_place(change) && !may_change_operand(compiler, change.op);
          }));
}

void compile_update(FunctionCompiler& compiler, const Node& node, Destination destination) {
  UpdateCompiler(compiler, node, destination).compile();
}

}  // namespace polysetl::compiler
