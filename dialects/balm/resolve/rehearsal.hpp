#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "core/dialect.hpp"
#include "dialects/balm/syntax/reader.hpp"

// A command may change how the next is read, so only a run can be sure what a program says. But
// nearly always new syntax is added by a command of its own, with constant arguments. A rehearsal
// carries out just those, and so reads the whole program with no interpreter, finds its errors and
// resolves its names. It keeps the commands that it is sure of, so that a run need not read them
// again.
namespace polysetl::balm {

/// The first commands of one source.
using Script = std::deque<Command>;

/// It is shown each sound command, with its expansion and the tree of that.
using Observer = std::function<void(const Command&, const Value& expanded, const Node& tree)>;

/// Yields a script for each source. Before a run it reports no errors, since the run does so when
/// it reaches them.
std::vector<Script> rehearse(std::span<const Source* const> sources, Lists lists, Purpose purpose,
                             analysis::Analysis& table, Diagnostics& diagnostics,
                             const Observer& observe = nullptr);

}  // namespace polysetl::balm
