#include "core/native/trace.hpp"

namespace polysetl::native {

Trace::Trace(const Gateway& gateway, Position position, State state)
    : gateway(gateway), position(position), state(std::move(state)), start_(as.newLabel()) {
  as.bind(start_);
}

void Trace::add_exit(std::optional<Condition> condition, Exit exit) {
  const NewExit& added = exits_.emplace_back(
      NewExit{std::make_unique<Exit>(std::move(exit)), as.newLabel(), as.newLabel()});
  as.long_jump(added.stub, added.jump_end, condition);
}

void Trace::exit_if(Condition condition, Miss miss) {
  Position again = position;
  again.misses = miss == Miss::OtherForm ? position.misses + 1 : Position::kMostMisses;
  add_exit(condition, {again, Snapshot(state), miss != Miss::Final});
}

void Trace::exit_if(std::optional<Condition> condition, Position to) {
  State there = state;
  discard_dead(there, to.place);
  add_exit(condition, {to, Snapshot(there)});
}

void Trace::add_version() {
  as.bind(versions_.emplace_back(NewVersion{position.place, Snapshot(state), as.newLabel()}).start);
}

std::vector<State> Trace::versions() const {
  std::vector<State> states;
  for (const Version& version : position.place.activation->versions[position.place.pc]) {
    states.push_back(version.state.unpack());
  }
  for (const NewVersion& version : versions_) {
    if (version.place == position.place) {
      states.push_back(version.state.unpack());
    }
  }
  return states;
}

void Trace::jump_to_version(std::size_t index) {
  const std::vector<Version>& old = position.place.activation->versions[position.place.pc];
  if (index < old.size()) {
    return as.jump_to(old[index].code);
  }
  index -= old.size();
  for (const NewVersion& version : versions_) {
    if (version.place == position.place && index-- == 0) {
      as.jmp(version.start);
    }
  }
}

const std::uint8_t* Trace::install(CodeMemory& memory, std::vector<std::unique_ptr<Exit>>& exits) {
  {
    const Assembler::Aside aside(as);
    for (const NewExit& added : exits_) {
      as.bind(added.stub);
      as.mov(x86::rax, address_of(*added.exit));
      as.jump_to(gateway.take_exit);
    }
  }
  if (!as.install(memory)) {
    return nullptr;
  }
  for (NewExit& added : exits_) {
    added.exit->jump_end = as.place_of(added.jump_end);
    exits.push_back(std::move(added.exit));
  }
  for (NewVersion& version : versions_) {
    version.place.activation->versions[version.place.pc].push_back(
        {std::move(version.state), as.place_of(version.start)});
  }
  return as.place_of(start_);
}

}  // namespace polysetl::native
