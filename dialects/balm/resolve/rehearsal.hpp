#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "core/dialect.hpp"
#include "dialects/balm/resolve/names.hpp"
#include "dialects/balm/syntax/reader.hpp"

// A command may change how the next is read, so only a run can be sure what a program says. But
// nearly always new syntax is added by a command of its own, with constant arguments. A rehearsal
// carries out just those, and so reads the whole program with no interpreter, finds its errors and
// resolves its names. It keeps the commands that it is sure of, so that a run need not read them
// again.
namespace polysetl::balm {

/// The first commands of one source.
using Script = std::deque<Command>;

class Rehearsal {
 public:
  /// It is shown each sound command, with its expansion and the tree of that.
  using Observer = std::function<void(const Command&, const Value& expanded, const Node& tree)>;

  /// Before a run it reports no errors, since the run does so when it reaches them.
  Rehearsal(Lists lists, Purpose purpose, analysis::Analysis& table, Diagnostics& diagnostics);

  /// Yields a script for each source.
  std::vector<Script> run(std::span<const Source* const> sources,
                          const Observer& observe = nullptr);

 private:
  Script rehearse(const Source& source, const Observer& observe);
  std::optional<Command> try_command(const std::vector<Token>& tokens, const Observer& observe,
                                     Diagnostics& found);
  bool carry_out_definition(const Value& form);
  void report(Diagnostics& found, const Source& source);

  Lists lists_;
  Purpose purpose_;
  Diagnostics& diagnostics_;
  Language language_;
  ProgramNames names_;
  /// No command so far could have changed the syntax in a way that only running it would show.
  bool is_certain_ = true;
  std::size_t faulty_commands_ = 0;
};

}  // namespace polysetl::balm
