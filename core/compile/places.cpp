#include <algorithm>

#include "core/compile/function_compiler.hpp"
#include "core/value/stack_room.hpp"

// To update `f(x)(i)`, the code takes `f` out of its variable and `f(x)` out of `f`, changes that,
// and puts each back in turn. Nothing is shared in between, so nothing is copied.
namespace polysetl::compiler {

FunctionCompiler::Place FunctionCompiler::evaluate_place(const Node& node, bool must_copy_keys) {
  Place place{&node, {}};
  for (; place.root->kind != Kind::Variable; place.root = place.root->children[0]) {
    place.steps.push_back({place.root, {}});
  }
  std::ranges::reverse(place.steps);
  for (Place::Step& step : place.steps) {
    const ir::Exprs keys = step.node->children.subspan(1);
    const bool is_in_register = keys.size() == 1 && register_of(*keys[0]) && !must_copy_keys &&
                                &keys[0]->variable() != &place.root->variable();
    step.keys = is_in_register ? Window{*register_of(*keys[0]), 1} : operand_window(keys);
  }
  return place;
}

Opcode FunctionCompiler::part_getter(Op part, std::uint32_t key_count) const {
  if (context_.options.optimise && part == Op::Slice) {
    return Opcode::GetSlice;
  }
  const bool is_images = part == Op::Images || part == Op::FlatImages;
  return context_.options.optimise && is_images && key_count == 1 ? Opcode::GetImages
                                                                  : Opcode::GetPart;
}

Instruction FunctionCompiler::stepping(const Place::Step& step, Access access, Register part,
                                       Register whole) const {
  const Node& node = *step.node;
  const auto index = static_cast<std::size_t>(access);
  if (node.kind == Kind::Member) {
    constexpr std::array kMember = {Opcode::GetMember, Opcode::TakeMember, Opcode::PutMember};
    return {.opcode = kMember[index], .a = part, .b = whole, .payload = address_of(node.site())};
  }
  const std::array any_part = {part_getter(node.op, step.keys.count), Opcode::TakePart,
                               Opcode::PutPart};
  constexpr std::array kElement = {Opcode::GetElement, Opcode::TakeElement, Opcode::PutElement};
  const bool is_single = is_element(node.op) && step.keys.count == 1 && context_.options.optimise;
  return {.opcode = is_single ? kElement[index] : any_part[index],
          .op = node.op,
          .a = part,
          .b = whole,
          .c = step.keys.first,
          .count = step.keys.count,
          .payload = is_single && access == Access::Load ? emitter_.top() : 0};
}

void FunctionCompiler::read_place(const Place& place, Register destination) {
  const Emitter::Temporaries temporaries(emitter_);
  if (place.steps.empty()) {
    return compile_into(*place.root, destination);
  }
  Register whole = operand(*place.root);
  for (const Place::Step& step : place.steps) {
    emit(stepping(step, Access::Load, destination, whole), step.node->span);
    whole = destination;
  }
}

/// Takes a variable that an overloaded primitive could look at, but only if none is going to run.
/// Otherwise `root` is left with a copy.
void FunctionCompiler::take_unless_overloaded(const Place& place, std::size_t depth,
                                              const Home& home, Register root, Borrowing how) {
  const Emitter::Temporaries temporaries(emitter_);
  const Span span = place.root->span;
  const Target keep_copy = emitter_.new_target();
  const auto avoid_record_in = [&](Register value) {
    emitter_.emit_jump({.opcode = Opcode::HasType,
                        .sense = true,
                        .b = value,
                        .c = static_cast<Register>(Type::Record)},
                       keep_copy, span);
  };
  emit(accessing(home, Access::Load, root), span);
  std::ranges::for_each(how.operands, avoid_record_in);
  const Register part = emitter_.allocate();
  Register whole = root;
  for (const Place::Step& step : std::span(place.steps).first(depth)) {
    if (step.node->kind != Kind::Member) {
      avoid_record_in(whole);
    }
    emit(stepping(step, Access::Load, part, whole), step.node->span);
    whole = part;
  }
  if (depth == place.steps.size() || place.steps[depth].node->kind != Kind::Member) {
    avoid_record_in(whole);
  }
  emit({.opcode = Opcode::Drop, .a = part}, span);
  emit(accessing(home, Access::Take, root), span);
  emitter_.place(keep_copy);
}

/// Takes out the part that the first `depth` steps lead to.
FunctionCompiler::Loan FunctionCompiler::borrow(const Place& place, std::size_t depth,
                                                Borrowing how) {
  const Span span = place.root->span;
  const ir::Variable& variable = place.root->variable();
  const auto register_for = [&](std::size_t level) {
    if (!how.argument) {
      return emitter_.allocate();
    }
    return level == depth ? *how.argument : how.spare + static_cast<Register>(level);
  };
  Loan loan;
  const Home home = how.home ? *how.home : home_of(variable, span);
  loan.value = home.index;
  if (home.kind != Home::Kind::Register || (depth == 0 && how.argument)) {
    loan.value = register_for(0);
    if (how.argument || !context_.effects.primitives_may_use(variable)) {
      emit(accessing(home, Access::Take, loan.value), span);
    } else {
      take_unless_overloaded(place, depth, home, loan.value, how);
    }
    loan.repayments.push_back(
        {emitter_.position(), accessing(home, Access::Store, loan.value), span});
  }
  for (std::size_t level = 1; level <= depth; ++level) {
    const Place::Step& step = place.steps[level - 1];
    const Register whole = std::exchange(loan.value, register_for(level));
    emit(stepping(step, Access::Take, loan.value, whole), step.node->span);
    loan.repayments.push_back(
        {emitter_.position(), stepping(step, Access::Store, loan.value, whole), step.node->span});
  }
  return loan;
}

void FunctionCompiler::repay(const Loan& loan) {
  std::for_each(loan.repayments.rbegin(), loan.repayments.rend(), [&](const Loan::Repayment& due) {
    emit(due.instruction, due.span);
    emitter_.add_cleanup(due.begin, due.instruction);
  });
}

void FunctionCompiler::store(const Place& place, Register value) {
  const Emitter::Temporaries temporaries(emitter_);
  const Span span = place.root->span;
  if (place.steps.empty()) {
    if (register_of(*place.root) != value) {
      emit(accessing(home_of(place.root->variable(), span), Access::Store, value), span);
    }
    return;
  }
  if (register_of(*place.root) == value) {
    // A value that is stored inside itself must be shared, so that the update copies it first.
    const Register copy = emitter_.allocate();
    emit_move(copy, value, span);
    value = copy;
  }
  const Loan loan = borrow(place, place.steps.size() - 1, {});
  emit(stepping(place.steps.back(), Access::Store, value, loan.value),
       place.steps.back().node->span);
  repay(loan);
}

void FunctionCompiler::assign(const Node& target, Register value) {
  const Emitter::Temporaries temporaries(emitter_);
  if (target.kind == Kind::Skip) {
    return;
  }
  if (target.kind != Kind::Tuple) {
    const Place place = evaluate_place(target);
    trace_assignment(target, value);
    return store(place, value);
  }
  for (Register index = 0; index < target.children.size(); ++index) {
    const Node& component = target[index];
    if (component.kind == Kind::Skip) {
      continue;
    }
    const Emitter::Temporaries component_temporaries(emitter_);
    const Register part = writable(register_of(component));
    emit({.opcode = Opcode::Component, .op = Op::Unpack, .a = part, .b = value, .c = index},
         target.span);
    with_stack_room([&] { assign(component, part); });
  }
}

}  // namespace polysetl::compiler
