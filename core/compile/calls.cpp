#include <algorithm>

#include "core/compile/function_compiler.hpp"

namespace polysetl::compiler {

/// Compiles one call. An argument that is handed back is moved out of its place for the call when
/// that is safe, so that the callee can update it without a copy.
class FunctionCompiler::CallSite {
 public:
  CallSite(FunctionCompiler& compiler, const Node& call)
      : compiler_(compiler), emitter_(compiler.emitter_), call_(call) {
    const ir::Exprs nodes = call.children.subspan(call.kind == Kind::CallValue ? 1 : 0);
    for (std::size_t index = 0; index < nodes.size(); ++index) {
      const Node& node = *nodes[index];
      const bool is_changing_receiver = index == 0 && root_of(node) != nullptr &&
                                        compiler.context_.effects.may_change_receiver(call);
      if (node.kind == Kind::Argument) {
        returned_.push_back({&node[0], node.mode(), static_cast<Register>(index)});
      } else if (is_changing_receiver) {
        returned_.push_back({&node, Mode::InOut, 0});
      }
      inputs_.push_back(node.kind == Kind::Argument || is_changing_receiver ? nullptr : &node);
    }
  }

  void compile(Register destination) {
    const Register result = can_yield_straight_to(destination) ? destination : emitter_.allocate();
    if (call_.kind == Kind::CallValue) {
      callee_ = compiler_.copy_of(call_[0]);
    }
    std::ranges::for_each(returned_, [&](Returned& argument) { prepare(argument); });
    window_ = emitter_.allocate(inputs_.size());
    pass_arguments();
    emit_call(result);
    // From the right, so that the leftmost wins when one variable is passed twice.
    std::for_each(returned_.rbegin(), returned_.rend(),
                  [&](Returned& argument) { hand_back(argument); });
    drop_kept_inputs();
    compiler_.emit_move(destination, result, call_.span);
  }

 private:
  struct Returned {
    const Node* target;
    Mode mode;
    Register index;
    std::optional<Place> place = std::nullopt;
    /// Set if it is moved rather than copied.
    std::optional<Borrowing> borrowing = std::nullopt;
    Loan loan = {};
    /// For `Mode::InOutIfChanged`, a copy of what was passed.
    Register original = 0;
  };

  /// True if handing the arguments back can neither fail nor touch `destination`.
  [[nodiscard]] bool can_yield_straight_to(Register destination) const {
    return std::ranges::all_of(returned_, [&](const Returned& argument) {
      const std::optional<Register> held = compiler_.register_of(*argument.target);
      return held && *held != destination;
    });
  }

  /// Two fields of one record in a register can be out at once; two elements might be the same one.
  [[nodiscard]] bool overlap(const Node& one, const Node& other) const {
    const auto first_step = [](const Node* node) {
      while (node->kind != Kind::Variable && (*node)[0].kind != Kind::Variable) {
        node = node->children[0];
      }
      return node;
    };
    if (other.kind == Kind::Tuple || root_of(one) != root_of(other)) {
      return other.kind == Kind::Tuple;
    }
    const Node& left = *first_step(&one);
    const Node& right = *first_step(&other);
    return left.kind != Kind::Member || right.kind != Kind::Member ||
           !compiler_.register_of(left[0]) || left.site().symbol == right.site().symbol;
  }

  [[nodiscard]] bool can_move(const Returned& argument) const {
    const Node& target = *argument.target;
    const ir::Variable& root = *root_of(target);
    const bool may_stay_unchanged =
        argument.mode == Mode::InOutIfChanged &&
        (target.kind != Kind::Variable || call_.kind == Kind::CallValue);
    const bool is_private = compiler_.registers_.contains(&root);
    return compiler_.context_.options.optimise && !may_stay_unchanged &&
           (is_private || !compiler_.context_.effects.call_may_use(call_, root)) &&
           std::ranges::none_of(returned_, [&](const Returned& other) {
             return &other != &argument && overlap(target, *other.target);
           });
  }

  /// Evaluates the keys, and allocates all that must outlast the call.
  void prepare(Returned& argument) {
    if (argument.mode == Mode::Out || argument.target->kind == Kind::Tuple) {
      return;
    }
    const Place& place = argument.place.emplace(compiler_.evaluate_place(*argument.target, true));
    if (can_move(argument)) {
      const Home home = compiler_.home_of(place.root->variable(), place.root->span);
      argument.borrowing = {.home = home, .spare = emitter_.allocate(place.steps.size())};
    } else if (argument.mode == Mode::InOutIfChanged) {
      argument.original = emitter_.allocate();
    }
  }

  void pass_arguments() {
    compiler_.fill_window(inputs_, window_);
    for (const Returned& argument : returned_) {
      const Register slot = window_ + argument.index;
      if (argument.mode == Mode::Out) {
        compiler_.emit_constant(slot, {}, call_.span);
      } else if (!argument.place) {
        compiler_.compile_into(*argument.target, slot);
      } else if (!argument.borrowing) {
        compiler_.read_place(*argument.place, slot);
        if (argument.mode == Mode::InOutIfChanged) {
          compiler_.emit_move(argument.original, slot, call_.span);
        }
      }
    }
    for (Returned& argument : returned_) {
      if (argument.borrowing) {
        argument.borrowing->argument = window_ + argument.index;
        argument.loan =
            compiler_.borrow(*argument.place, argument.place->steps.size(), *argument.borrowing);
      }
    }
  }

  /// How many registers of the window still hold their values after the call.
  [[nodiscard]] std::uint32_t kept_count() const {
    if (call_.kind == Kind::Call) {
      return call_.function().code.kept_count;
    }
    const std::uint32_t receivers = call_.kind == Kind::CallMethod ? 1 : 0;
    return returned_.empty() ? receivers : returned_.back().index + 1;
  }

  void emit_call(Register result) {
    Instruction call{.op = call_.op,
                     .a = result,
                     .c = window_,
                     .count = static_cast<std::uint32_t>(inputs_.size())};
    switch (call_.kind) {
      case Kind::Call:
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
    compiler_.emit(call, call_.span);
  }

  /// Yields how many registers it adds to the window.
  std::uint32_t pass_environment() {
    const ir::Function* owner = compiler_.context_.storage.environment_owner(call_.function());
    if (owner == nullptr) {
      return 0;
    }
    const Register slot = emitter_.allocate();
    compiler_.emit_move(slot, compiler_.environment_of(owner, call_.span), call_.span);
    return 1;
  }

  void hand_back(const Returned& argument) {
    const Register slot = window_ + argument.index;
    if (!argument.place) {
      return compiler_.assign(*argument.target, slot);
    }
    if (argument.borrowing) {
      compiler_.trace_assignment(*argument.target, slot);
      return compiler_.repay(argument.loan);
    }
    const Target skip = emitter_.new_target();
    if (argument.mode == Mode::InOutIfChanged) {
      skip_unless_changed(argument, skip);
    }
    compiler_.trace_assignment(*argument.target, slot);
    compiler_.store(*argument.place, slot);
    emitter_.place(skip);
    if (argument.mode == Mode::InOutIfChanged) {
      compiler_.emit({.opcode = Opcode::Drop, .a = slot}, call_.span);
      compiler_.emit({.opcode = Opcode::Drop, .a = argument.original}, call_.span);
    }
  }

  void skip_unless_changed(const Returned& argument, Target skip) {
    if (call_.kind == Kind::CallValue) {
      emitter_.emit_jump({.opcode = Opcode::HandsBack, .b = callee_, .c = argument.index}, skip,
                         call_.span);
    }
    emitter_.emit_jump({.opcode = Opcode::Same,
                        .sense = true,
                        .b = window_ + argument.index,
                        .c = argument.original},
                       skip, call_.span);
    // What looked like a place may have been a call.
    if (const Place& place = *argument.place; !place.steps.empty()) {
      const Emitter::Temporaries temporaries(emitter_);
      emitter_.emit_jump({.opcode = Opcode::HasType,
                          .sense = true,
                          .b = compiler_.operand(*place.root),
                          .c = static_cast<Register>(Type::Procedure)},
                         skip, call_.span);
    }
  }

  void drop_kept_inputs() {
    for (Register index = 0; index < kept_count(); ++index) {
      if (inputs_[index] != nullptr) {
        compiler_.emit({.opcode = Opcode::Drop, .a = window_ + index}, call_.span);
      }
    }
    if (call_.kind == Kind::CallValue && !returned_.empty()) {
      compiler_.emit({.opcode = Opcode::Drop, .a = callee_}, call_.span);
    }
  }

  FunctionCompiler& compiler_;
  Emitter& emitter_;
  const Node& call_;
  /// One for each argument: null for those that are handed back.
  std::vector<ir::Expr> inputs_;
  std::vector<Returned> returned_;
  Register window_ = 0;
  Register callee_ = 0;
};

void FunctionCompiler::compile_call(const Node& node, Register destination) {
  CallSite(*this, node).compile(destination);
}

}  // namespace polysetl::compiler
