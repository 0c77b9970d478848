#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/native/gateway.hpp"

// The code of one path while it is being written. A guard comes before its instruction has changed
// anything, so that the interpreter, or another path, can start that instruction afresh.
namespace polysetl::native {

/// Where a path is, or starts.
struct Position {
  /// After so many, the instruction takes its general form.
  static constexpr int kMostMisses = 6;

  Place place;
  /// Paths join here, and this one has yet to look for a version.
  bool is_before_join = false;
  /// How many other paths have been compiled for this place, and have failed a guard.
  int misses = 0;

  static Position at(Place place) {
    const Activation& call = *place.activation;
    const bool is_called = call.depth == 0 && place.pc == call.function.code.data();
    return {place, is_called || call.graph.is_join(place.pc)};
  }
};

/// A way off a path.
struct Exit {
  Position position;
  Snapshot state;
  /// Whether it is to get a path of its own when it is hot.
  bool may_grow = true;
  std::int32_t heat = 0;
  /// The end of the jump that takes it, which can be aimed at that path.
  std::uint8_t* jump_end = nullptr;
};

/// Why a guard may fail, which says what to do if it often does.
enum class Miss : std::uint8_t {
  /// A value has another form. The instruction is compiled again, for that one.
  OtherForm,
  /// It is not the quick case, as on an overflow. The instruction takes its general form.
  Unusual,
  /// Only the interpreter can go on, as after an interruption.
  Final,
};

class Trace {
 public:
  Trace(const Gateway& gateway, Position position, State state);

  void exit_if(Condition condition, Miss miss);
  /// These take the present state to another position.
  void exit_if(std::optional<Condition> condition, Position to);
  void exit(Position to) { exit_if(std::nullopt, to); }

  /// Makes the code from here on a version of the present place, for the present state.
  void add_version();
  /// The states that the versions of the present place expect, oldest first.
  [[nodiscard]] std::vector<State> versions() const;
  void jump_to_version(std::size_t index);

  /// Puts the code in place, and hands over its exits. Null if it cannot.
  const std::uint8_t* install(CodeMemory& memory, std::vector<std::unique_ptr<Exit>>& exits);

  const Gateway& gateway;
  Assembler as;
  Position position;
  State state;

 private:
  struct NewExit {
    std::unique_ptr<Exit> exit;
    Label stub;
    Label jump_end;
  };
  /// No other path may jump to it until this one is in place.
  struct NewVersion {
    Place place;
    Snapshot state;
    Label start;
  };

  void add_exit(std::optional<Condition> condition, Exit exit);

  Label start_;
  std::vector<NewExit> exits_;
  std::vector<NewVersion> versions_;
};

}  // namespace polysetl::native
