#include "core/compile/places.hpp"

#include <algorithm>

#include "core/compile/operands.hpp"

namespace polysetl::compiler {
namespace {

/// The instructions that load, take and store a part.
std::array<Opcode, 3> opcodes_for_part(Op part, std::uint32_t key_count, bool optimise) {
  if (optimise && is_element(part) && key_count == 1) {
    return {Opcode::GetElement, Opcode::TakeElement, Opcode::PutElement};
  }
  Opcode get = Opcode::GetPart;
  if (optimise && part == Op::Slice) {
    get = Opcode::GetSlice;
  } else if (optimise && key_count == 1) {
    get = Opcode::GetImages;
  }
  return {get, Opcode::TakePart, Opcode::PutPart};
}

/// The register of a step's only key, if that is a variable which can stay where it is.
std::optional<Register> stable_key(FunctionCompiler& compiler, const Node& part, const Node& user) {
  if (part.keys().size() != 1) {
    return std::nullopt;
  }
  const Node& key = *part.keys().front();
  const std::optional<Register> held = compiler.variables.register_of(key);
  const bool is_stable = held && &key.variable() != root_of(part) &&
                         !compiler.effects.may_assign(user, key.variable());
  return is_stable ? held : std::nullopt;
}

}  // namespace

Instruction Step::instruction(const FunctionCompiler& compiler, Access access, Register part,
                              Register whole) const {
  const auto index = static_cast<std::size_t>(access);
  if (node->is(Kind::Member)) {
    constexpr std::array kMember = {Opcode::GetMember, Opcode::TakeMember, Opcode::PutMember};
    return {.opcode = kMember[index], .a = part, .b = whole, .payload = address_of(node->site())};
  }
  const Opcode opcode = opcodes_for_part(node->op, keys.count, compiler.options.optimise)[index];
  return {.opcode = opcode,
          .op = node->op,
          .a = part,
          .b = whole,
          .c = keys.first,
          .count = keys.count,
          .payload = opcode == Opcode::GetElement ? compiler.emitter.top() : 0};
}

void Step::load(FunctionCompiler& compiler, Register part, Register whole) const {
  WriteBacks write_backs(compiler);
  if (node->is(Kind::Part)) {
    write_backs.watch(node->op, node->whole(), whole);
  }
  compiler.emitter.emit(instruction(compiler, Access::Load, part, whole), node->span);
  write_backs.store_changes();
}

void TakenPart::put_back(Emitter& emitter) const {
  std::for_each(stores_.rbegin(), stores_.rend(), [&](const Store& store) {
    emitter.emit(store.instruction, store.span);
    emitter.add_cleanup(store.due_from, store.instruction);
  });
}

Place::Place(FunctionCompiler& compiler, const Node& node, const Node& user)
    : compiler_(&compiler), root_(&node) {
  for (; !root_->is(Kind::Variable); root_ = &root_->whole()) {
    const auto count = static_cast<std::uint32_t>(root_->keys().size());
    const std::optional<Register> held = stable_key(compiler, *root_, user);
    steps_.push_back({root_, {held ? *held : compiler.emitter.allocate(count), count}});
  }
  std::ranges::reverse(steps_);
}

void Place::evaluate_keys() const {
  for (const bool is_second_pass : {false, true}) {
    for (const Step& step : steps_) {
      const ir::Exprs keys = step.node->keys();
      if ((keys.size() == 1 && is_read_last(*compiler_, *keys.front())) == is_second_pass) {
        fill_window(*compiler_, keys, step.keys.first);
      }
    }
  }
}

Place Place::evaluate(FunctionCompiler& compiler, const Node& node, const Node& user) {
  Place place(compiler, node, user);
  place.evaluate_keys();
  return place;
}

Place Place::outer() const {
  assert(!steps_.empty());
  Place outer = *this;
  outer.steps_.pop_back();
  return outer;
}

void Place::read(Register destination) const {
  Emitter& emitter = compiler_->emitter;
  const Emitter::Temporaries temporaries(emitter);
  if (steps_.empty()) {
    return compiler_->compile(*root_, destination);
  }
  Register whole = operand(*compiler_, *root_);
  for (const Step& step : steps_) {
    const Register part = &step == &steps_.back() ? destination : emitter.allocate();
    step.load(*compiler_, part, std::exchange(whole, part));
  }
}

void Place::store(Register value) const {
  Emitter& emitter = compiler_->emitter;
  const Emitter::Temporaries temporaries(emitter);
  const Span span = root_->span;
  const bool is_root = compiler_->variables.register_of(*root_) == value;
  if (steps_.empty()) {
    if (!is_root) {
      const Location location = compiler_->variables.locate(root_->variable(), span);
      emitter.emit(access_variable(location, Access::Store, value), span);
    }
    return;
  }
  if (is_root) {
    // A value that is stored inside itself must be shared, so that the update copies it first.
    value = copy_of(*compiler_, *root_);
  }
  const Step& last = steps_.back();
  const TakenPart whole = outer().take(last.node->is(Kind::Part));
  emitter.emit(last.instruction(*compiler_, Access::Store, value, whole.value()), last.node->span);
  whole.put_back(emitter);
}

TakenPart Place::take(bool is_operand) const {
  const bool has_parts =
      std::ranges::any_of(steps_, [](const Step& step) { return step.node->is(Kind::Part); });
  if ((!has_parts && !is_operand) || !is_seen_by_overloads(*compiler_, root_->variable())) {
    return take_unseen();
  }
  Emitter& emitter = compiler_->emitter;
  const Span span = root_->span;
  const Location location = compiler_->variables.locate(root_->variable(), span);
  const auto take_or_copy = [&](Register value) {
    const JumpLabel keep_copy = emitter.new_label();
    emitter.emit(access_variable(location, Access::Load, value), span);
    jump_if_overloaded(is_operand, keep_copy);
    emitter.emit(access_variable(location, Access::Take, value), span);
    emitter.bind(keep_copy);
  };
  return take_from(location, take_or_copy, [&](std::size_t /*n*/) { return emitter.allocate(); });
}

TakenPart Place::take_unseen() const {
  Emitter& emitter = compiler_->emitter;
  const Location location = compiler_->variables.locate(root_->variable(), root_->span);
  return take_from(location, nullptr, [&](std::size_t n) {
    return n == 0 && location.kind == Location::Kind::Register ? location.index
                                                               : emitter.allocate();
  });
}

TakenPart Place::take_into(Register argument, const Location& location, Register spare) const {
  return take_from(location, nullptr, [&](std::size_t n) {
    if (n == steps_.size()) {
      return argument;
    }
    return n == 0 && location.kind == Location::Kind::Register ? location.index
                                                               : spare + static_cast<Register>(n);
  });
}

TakenPart Place::take_from(const Location& location, const std::function<void(Register)>& take_root,
                           const std::function<Register(std::size_t)>& register_for) const {
  Emitter& emitter = compiler_->emitter;
  TakenPart taken;
  taken.value_ = register_for(0);
  if (location.kind != Location::Kind::Register || taken.value_ != location.index) {
    if (take_root) {
      take_root(taken.value_);
    } else {
      emitter.emit(access_variable(location, Access::Take, taken.value_), root_->span);
    }
    taken.stores_.push_back(
        {emitter.position(), access_variable(location, Access::Store, taken.value_), root_->span});
  }
  for (std::size_t index = 0; index < steps_.size(); ++index) {
    const Step& step = steps_[index];
    const Register whole = std::exchange(taken.value_, register_for(index + 1));
    emitter.emit(step.instruction(*compiler_, Access::Take, taken.value_, whole), step.node->span);
    taken.stores_.push_back({emitter.position(),
                             step.instruction(*compiler_, Access::Store, taken.value_, whole),
                             step.node->span});
  }
  return taken;
}

void Place::jump_if_overloaded(bool is_operand, JumpLabel label) const {
  Emitter& emitter = compiler_->emitter;
  const Emitter::Temporaries temporaries(emitter);
  const Span span = root_->span;
  const JumpLabel is_overloaded = emitter.new_label();
  const JumpLabel is_ordinary = emitter.new_label();
  const Register value = copy_of(*compiler_, *root_);
  for (const Step& step : steps_) {
    if (step.node->is(Kind::Part)) {
      emitter.jump_on_type(value, Type::Record, true, is_overloaded, span);
    }
    if (is_operand || &step != &steps_.back()) {
      emitter.emit(step.instruction(*compiler_, Access::Load, value, value), step.node->span);
    }
  }
  if (is_operand) {
    emitter.jump_on_type(value, Type::Record, false, is_ordinary, span);
  } else {
    emitter.jump(is_ordinary, span);
  }
  // On both paths the copy has to go, or it would keep the value shared.
  emitter.bind(is_overloaded);
  emitter.drop(value, span);
  emitter.jump(label, span);
  emitter.bind(is_ordinary);
  emitter.drop(value, span);
}

void Place::update_images(Op op, Register operand, Span span) const {
  const Step& last = steps_.back();
  assert(is_image_update(*last.node, op));
  const TakenPart map = outer().take(true);
  compiler_->emitter.emit({.opcode = Opcode::UpdateImages,
                           .op = last.node->op,
                           .a = operand,
                           .b = map.value(),
                           .c = last.keys.first,
                           .count = last.keys.count,
                           .payload = static_cast<std::uint64_t>(op)},
                          span);
  map.put_back(compiler_->emitter);
}

bool is_seen_by_overloads(FunctionCompiler& compiler, const ir::Variable& variable) {
  Effects& effects = compiler.effects;
  return !compiler.variables.is_private(variable) && effects.has_implicit_methods() &&
         (effects.primitives_may_use(variable) || effects.is_seen_after_error(variable));
}

}  // namespace polysetl::compiler
