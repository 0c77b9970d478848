#include <algorithm>

#include "core/compile/operands.hpp"
#include "core/compile/places.hpp"

// Compiles calls. The arguments go into the last registers in use, which become the callee's first.
//
// An argument that is handed back is copied in and copied out. When nothing can tell, it is moved
// out of its place for the call instead, so that the callee can update it without a copy. The
// receiver of a method is such an argument, if the method may change it.
namespace polysetl::compiler {
namespace {

struct CallArgument {
  /// The expression, or the target if it is handed back.
  const Node* node;
  Mode mode;
  bool is_receiver;
  /// Set if its keys are evaluated in their turn, and its value is read later.
  std::optional<Place> place = std::nullopt;
  /// Set if it is moved rather than copied. There is then a register for each step from `spare` on.
  std::optional<Location> moved_from = std::nullopt;
  Register spare = 0;
  TakenPart taken = {};
  /// For `Mode::InOutIfChanged`, a copy of what was passed.
  Register original = 0;
  Register slot = 0;

  [[nodiscard]] bool is_handed_back() const { return mode != Mode::In; }
};

/// When an argument gets its value.
enum class Moment : std::uint8_t { InTurn, EndOfGroup, EndOfList };

class CallCompiler {
 public:
  CallCompiler(FunctionCompiler& compiler, const Node& call)
      : compiler_(compiler),
        emitter_(compiler.emitter),
        variables_(compiler.variables),
        effects_(compiler.effects),
        call_(call) {
    for (const ir::Expr node : call.arguments()) {
      const bool is_receiver = arguments_.empty() && call.has_receiver();
      if (node->is(Kind::Argument)) {
        arguments_.push_back({&node->target(), node->mode(), false});
      } else if (is_receiver && root_of(*node) != nullptr && effects_.may_change_receiver(call)) {
        arguments_.push_back({node, Mode::InOutIfChanged, true});
      } else {
        arguments_.push_back({node, Mode::In, is_receiver});
      }
    }
  }

  void compile(Register destination) {
    const Register result = can_yield_straight_to(destination) ? destination : emitter_.allocate();
    callee_ = emitter_.allocate(call_.is(Kind::CallValue) ? 1 : 0);
    std::ranges::for_each(arguments_, [&](CallArgument& argument) { prepare(argument); });
    window_ = emitter_.top();
    for (CallArgument& argument : arguments_) {
      argument.slot = emitter_.allocate();
    }
    pass_arguments();
    emit_call(result);
    // From the right, so that the leftmost wins when one variable is passed twice.
    std::for_each(arguments_.rbegin(), arguments_.rend(),
                  [&](const CallArgument& argument) { hand_back(argument); });
    drop_kept_inputs();
    emitter_.move(destination, result, call_.span);
  }

 private:
  /// True if handing the arguments back can neither fail nor touch `destination`.
  [[nodiscard]] bool can_yield_straight_to(Register destination) const {
    return std::ranges::all_of(arguments_, [&](const CallArgument& argument) {
      const std::optional<Register> held = variables_.register_of(*argument.node);
      return !argument.is_handed_back() || (held && *held != destination);
    });
  }

  [[nodiscard]] Moment moment_of(const CallArgument& argument) const {
    if (!argument.is_receiver && is_read_last(compiler_, *argument.node)) {
      return Moment::EndOfGroup;
    }
    return argument.place || argument.is_handed_back() ? Moment::EndOfList : Moment::InTurn;
  }

  /// The index after the group that has the argument at `index`. A receiver is in a group alone.
  [[nodiscard]] std::size_t end_of_group(std::size_t index) const {
    constexpr std::size_t kSize = ir::Rules::kGroupSize;
    const std::size_t first = call_.has_receiver() ? 1 : 0;
    return index < first ? first
                         : std::min(index + kSize - (index - first) % kSize, arguments_.size());
  }

  /// Whether handing back `other` could touch `moved`, or look at it, while that is out.
  [[nodiscard]] bool conflicts(const Node& moved, const CallArgument& other) const {
    const Node& target = *other.node;
    if (target.is(Kind::Tuple) || (other.mode == Mode::Out && !target.is(Kind::Variable))) {
      // Its keys are evaluated only then.
      return true;
    }
    if (root_of(moved) != root_of(target)) {
      return false;
    }
    // Two fields of a record in a register can be out at once. Two elements might be the same one.
    const auto first_step = [](const Node* node) {
      while (!node->is(Kind::Variable) && !node->whole().is(Kind::Variable)) {
        node = &node->whole();
      }
      return node;
    };
    const Node& left = *first_step(&moved);
    const Node& right = *first_step(&target);
    return !left.is(Kind::Member) || !right.is(Kind::Member) ||
           !variables_.register_of(left.whole()) || left.site().symbol == right.site().symbol;
  }

  /// Whether any code could find the variable empty, or half changed by a call that has failed.
  /// A native is trusted to change nothing if it fails.
  [[nodiscard]] bool could_be_seen(const ir::Variable& root) const {
    return !variables_.is_private(root) &&
           (effects_.call_may_use(call_, root) ||
            (!call_.is(Kind::CallNative) && effects_.is_seen_after_error(root)));
  }

  [[nodiscard]] bool can_move(const CallArgument& argument) const {
    const Node& target = *argument.node;
    const ir::Variable& root = *root_of(target);
    const bool must_compare = argument.mode == Mode::InOutIfChanged && !argument.is_receiver &&
                              (!target.is(Kind::Variable) || call_.is(Kind::CallValue));
    // A value is moved at the end of the list, which is too late if a later group assigns it.
    const ir::Exprs later = call_.arguments().subspan(end_of_group(&argument - arguments_.data()));
    const bool is_overtaken =
        moment_of(argument) == Moment::EndOfGroup && std::ranges::any_of(later, [&](ir::Expr node) {
          return effects_.may_assign(node->is(Kind::Argument) ? node->target() : *node, root);
        });
    return compiler_.options.optimise && !must_compare && !is_overtaken && !could_be_seen(root) &&
           std::ranges::none_of(arguments_, [&](const CallArgument& other) {
             return &other != &argument && other.is_handed_back() && conflicts(target, other);
           });
  }

  /// Allocates all that must outlast the call.
  void prepare(CallArgument& argument) {
    const bool is_read_from_place =
        argument.is_handed_back() ? argument.mode != Mode::Out : argument.is_receiver;
    if (!is_read_from_place || root_of(*argument.node) == nullptr) {
      return;
    }
    const Place& place = argument.place.emplace(compiler_, *argument.node, call_);
    if (argument.is_handed_back() && can_move(argument)) {
      argument.moved_from = variables_.locate(place.root().variable(), place.root().span);
      argument.spare = emitter_.allocate(place.steps().size());
    } else if (argument.mode == Mode::InOutIfChanged) {
      argument.original = emitter_.allocate();
    }
  }

  void pass_arguments() {
    const bool has_callee = call_.is(Kind::CallValue);
    if (has_callee && !is_read_last(compiler_, call_.callee())) {
      compiler_.compile(call_.callee(), callee_);
    }
    for (std::size_t begin = 0; begin < arguments_.size(); begin = end_of_group(begin)) {
      const auto group = std::span(arguments_).subspan(begin, end_of_group(begin) - begin);
      for (const CallArgument& argument : group) {
        if (argument.place) {
          argument.place->evaluate_keys();
        }
        pass_if_due(argument, Moment::InTurn);
      }
      for (const CallArgument& argument : group) {
        pass_if_due(argument, Moment::EndOfGroup);
      }
    }
    for (const CallArgument& argument : arguments_) {
      pass_if_due(argument, Moment::EndOfList);
    }
    if (has_callee && is_read_last(compiler_, call_.callee())) {
      compiler_.compile(call_.callee(), callee_);
    }
    for (CallArgument& argument : arguments_) {
      if (argument.moved_from) {
        argument.taken =
            argument.place->take_into(argument.slot, *argument.moved_from, argument.spare);
      }
    }
  }

  void pass_if_due(const CallArgument& argument, Moment now) {
    if (argument.moved_from || moment_of(argument) != now) {
      return;
    }
    if (argument.mode == Mode::Out) {
      emitter_.load_constant(argument.slot, {}, call_.span);
    } else if (!argument.place) {
      compiler_.compile(*argument.node, argument.slot);
    } else {
      argument.place->read(argument.slot);
      if (argument.mode == Mode::InOutIfChanged) {
        emitter_.move(argument.original, argument.slot, call_.span);
      }
    }
  }

  /// How many registers of the window still hold their values after the call.
  [[nodiscard]] std::uint32_t kept_count() const {
    if (call_.is(Kind::Call)) {
      return call_.function().code.kept_count;
    }
    const auto last = std::find_if(
        arguments_.rbegin(), arguments_.rend(),
        [](const auto& argument) { return argument.is_handed_back() || argument.is_receiver; });
    return arguments_.rend() - last;
  }

  void emit_call(Register result) {
    Instruction call{.op = call_.op,
                     .a = result,
                     .c = window_,
                     .count = static_cast<std::uint32_t>(arguments_.size())};
    switch (call_.kind) {
      case Kind::Call:
        assert(arguments_.size() == call_.function().code.parameter_count);
        call.opcode = Opcode::Call;
        call.payload = address_of(call_.function().code);
        call.count += pass_environment();
        break;
      case Kind::CallNative:
        call.opcode = Opcode::CallNative;
        call.payload = address_of(call_.native());
        call.b = kept_count();
        break;
      case Kind::CallMethod:
        call.opcode = Opcode::CallMethod;
        call.payload = address_of(call_.site());
        break;
      default:
        call.opcode = Opcode::CallValue;
        call.b = callee_;
    }
    emitter_.emit(call, call_.span);
  }

  /// Yields how many registers it adds to the window.
  std::uint32_t pass_environment() {
    if (!call_.function().code.takes_environment) {
      return 0;
    }
    const Register slot = emitter_.allocate();
    emitter_.move(slot, *variables_.environment_for(call_.function(), call_.span), call_.span);
    return 1;
  }

  void hand_back(const CallArgument& argument) {
    if (!argument.is_handed_back()) {
      return;
    }
    if (!argument.place) {
      return assign(compiler_, *argument.node, argument.slot);
    }
    if (argument.moved_from) {
      compiler_.trace_assignment(*argument.node, argument.slot);
      return argument.taken.put_back(emitter_);
    }
    const JumpLabel skip = emitter_.new_label();
    if (argument.mode == Mode::InOutIfChanged) {
      skip_unless_changed(argument, skip);
    }
    compiler_.trace_assignment(*argument.node, argument.slot);
    argument.place->store(argument.slot);
    emitter_.bind(skip);
    if (argument.mode == Mode::InOutIfChanged) {
      emitter_.drop(argument.slot, call_.span);
      emitter_.drop(argument.original, call_.span);
    }
  }

  void skip_unless_changed(const CallArgument& argument, JumpLabel skip) {
    if (call_.is(Kind::CallValue)) {
      emitter_.emit_jump({.opcode = Opcode::HandsBack, .b = callee_, .c = argument.slot - window_},
                         skip, call_.span);
    }
    emitter_.jump_if_same(argument.slot, argument.original, skip, call_.span);
    // What looked like a place may have been a call.
    if (!argument.is_receiver && !argument.place->steps().empty()) {
      const Emitter::Temporaries temporaries(emitter_);
      emitter_.jump_on_type(operand(compiler_, argument.place->root()), Type::Procedure, true, skip,
                            call_.span);
    }
  }

  void drop_kept_inputs() {
    const std::uint32_t count = kept_count();
    for (const CallArgument& argument : std::span(arguments_).first(count)) {
      if (!argument.is_handed_back()) {
        emitter_.drop(argument.slot, call_.span);
      }
    }
    if (call_.is(Kind::CallValue) && count > 0) {
      emitter_.drop(callee_, call_.span);
    }
  }

  FunctionCompiler& compiler_;
  Emitter& emitter_;
  Variables& variables_;
  Effects& effects_;
  const Node& call_;
  std::vector<CallArgument> arguments_;
  Register window_ = 0;
  Register callee_ = 0;
};

}  // namespace

void compile_call(FunctionCompiler& compiler, const Node& node, Register destination) {
  CallCompiler(compiler, node).compile(destination);
}

}  // namespace polysetl::compiler
