#include <algorithm>

#include "core/native/translator.hpp"

// What a path does at a join. It jumps to a version of the code there if that loses nothing that
// the path knows, and otherwise starts a new one. So the first turn of a loop finds the forms and
// loads the registers, and the second is compiled with all that known. The number of versions is
// bounded, and the last one assumes nothing, so that any path can join it.
namespace polysetl::native {
namespace {

/// With so many versions, a path settles for one that loses something.
constexpr std::size_t kEnoughForLoop = 4;
constexpr std::size_t kEnoughElsewhere = 2;
/// With so many, a path that fits none gives up what it knows.
constexpr std::size_t kMostVersions = 8;
/// A path that has failed so many guards on its way into a version tries no more.
constexpr int kMostGuesses = 3;

/// What it costs a path to join a version.
struct Cost {
  int facts_lost = 0;
  int guards = 0;

  [[nodiscard]] bool exceeds(const Cost& other) const {
    return std::pair(facts_lost, guards) > std::pair(other.facts_lost, other.guards);
  }
};

bool is_at_loop(const Translator& at) {
  return at.activation().graph.heads_loop(at.pc());
}

/// Nothing if the path does not fit the version.
std::optional<Cost> cost_of_joining(Translator& at, const State& version) {
  Cost cost;
  for (Register index = 0; index < version.size(); ++index) {
    const Slot& has = at.trace.state[index];
    const Slot& wants = version[index];
    if (wants.form.is(Kind::Nothing)) {
      cost.guards += has.form.may_be_object() ? 1 : 0;
    } else if (has.form.implies(wants.form)) {
      const bool is_spilled = (has.is_in_register() && !wants.is_in_register()) ||
                              (has.is_in_register() && !has.is_stored && wants.is_stored);
      const bool is_slower = is_at_loop(at) && is_spilled && has.form.is_number();
      cost.facts_lost += has.form != wants.form || is_slower ? 1 : 0;
    } else if (at.trace.position.misses < kMostGuesses &&
               at.slots.likely({index}).implies(wants.form)) {
      ++cost.guards;
    } else {
      return std::nullopt;
    }
  }
  return cost;
}

/// Each version takes its reals to be of everyday size, which keeps their bounds out of the choice.
void limit_magnitude(Translator& at, Register index) {
  if (Slot& slot = at.trace.state[index]; slot.form.is(Kind::Real)) {
    if (slot.magnitude > kEverydayMagnitude) {
      at.slots.unpin();
      at.slots.guard_magnitude(at.slots.real({index}), Miss::Final);
    }
    slot.magnitude = kEverydayMagnitude;
  }
}

struct RegisterMove {
  x86::Reg to;
  x86::Reg from;
};

/// Makes the moves as if all at once. `scratch` breaks the cycles among them.
void move_registers(Assembler& as, std::vector<RegisterMove> moves, std::uint32_t instruction,
                    const x86::Reg& scratch) {
  std::erase_if(moves, [](const RegisterMove& move) { return move.to == move.from; });
  while (!moves.empty()) {
    const auto ready = std::ranges::find_if(moves, [&](const RegisterMove& move) {
      return std::ranges::find(moves, move.to, &RegisterMove::from) == moves.end();
    });
    if (ready != moves.end()) {
      as.emit(instruction, ready->to, ready->from);
      moves.erase(ready);
    } else {
      as.emit(instruction, scratch, moves.front().from);
      moves.front().from = scratch;
    }
  }
}

/// Puts each value in the register where the version has it. The state is out of date after this.
void fill_registers(Translator& at, const State& version) {
  const State& state = at.trace.state;
  std::vector<RegisterMove> words;
  std::vector<RegisterMove> reals;
  for (Register index = 0; index < version.size(); ++index) {
    if (version[index].gp != kNoRegister && state[index].gp != kNoRegister) {
      words.push_back({x86::gpq(version[index].gp), x86::gpq(state[index].gp)});
    } else if (version[index].xmm != kNoRegister && state[index].xmm != kNoRegister) {
      reals.push_back({x86::xmm(version[index].xmm), x86::xmm(state[index].xmm)});
    }
  }
  move_registers(at.as, reals, x86::Inst::kIdMovaps, x86::xmm0);
  for (Register index = 0; index < version.size(); ++index) {
    if (version[index].xmm != kNoRegister && state[index].xmm == kNoRegister) {
      at.slots.load_real(x86::xmm(version[index].xmm), index);
    }
  }
  move_registers(at.as, words, x86::Inst::kIdMov, x86::rax);
  for (Register index = 0; index < version.size(); ++index) {
    if (version[index].gp != kNoRegister && state[index].gp == kNoRegister) {
      const Gp word = x86::gpq(version[index].gp);
      if (state[index].constant) {
        at.as.mov(word, *state[index].constant);
      } else {
        at.as.mov(word, Slots::memory_of(index));
      }
    }
  }
}

void conform_to(Translator& at, const State& version) {
  const State& state = at.trace.state;
  for (Register index = 0; index < version.size(); ++index) {
    at.slots.unpin();
    if (const Form form = version[index].form; !form.is(Kind::Nothing)) {
      at.slots.expect({index}, form);
    }
    if (version[index].form.is(Kind::Real)) {
      limit_magnitude(at, index);
    }
  }
  at.slots.unpin();
  for (Register index = 0; index < version.size(); ++index) {
    const bool needs_boxing = version[index].gp != kNoRegister && state[index].gp == kNoRegister &&
                              !state[index].constant;
    if (version[index].form.is(Kind::Nothing)) {
      at.slots.drop(index);
    } else if (version[index].is_stored || needs_boxing) {
      at.slots.store(index);
    }
  }
  fill_registers(at, version);
}

/// Brings the state to a form that other paths can be brought to as well.
void start_version(Translator& at, bool forgets_all) {
  State& state = at.trace.state;
  for (Register index = 0; index < state.size(); ++index) {
    limit_magnitude(at, index);
  }
  for (Register index = 0; index < state.size(); ++index) {
    Slot& slot = state[index];
    if (forgets_all || slot.is_borrowed() || !slot.is_in_register() ||
        (slot.form.is(Kind::Real) && slot.xmm == kNoRegister)) {
      at.slots.store(index);
    }
    slot.constant.reset();
    slot.gp = slot.form.is(Kind::Real) ? kNoRegister : slot.gp;
  }
  if (forgets_all) {
    std::ranges::fill(state, Slot());
  }
  if (is_at_loop(at)) {
    at.as.align(asmjit::AlignMode::kCode, 16);
  }
  at.trace.add_version();
}

}  // namespace

bool join_version(Translator& at) {
  std::vector<State> versions = at.trace.versions();
  std::optional<Cost> least;
  std::size_t best = 0;
  for (std::size_t index = 0; index < versions.size(); ++index) {
    const std::size_t slot_count = std::max(versions[index].size(), at.trace.state.size());
    versions[index].resize(slot_count);
    at.trace.state.resize(slot_count);
    if (const std::optional<Cost> cost = cost_of_joining(at, versions[index]);
        cost && (!least || !cost->exceeds(*least))) {
      least = cost;
      best = index;
    }
  }
  const std::size_t enough = is_at_loop(at) ? kEnoughForLoop : kEnoughElsewhere;
  if (!least || (least->facts_lost > 0 && versions.size() < enough)) {
    start_version(at, versions.size() >= kMostVersions);
    return false;
  }
  versions[best].resize(at.trace.state.size());
  conform_to(at, versions[best]);
  at.trace.jump_to_version(best);
  return true;
}

}  // namespace polysetl::native
