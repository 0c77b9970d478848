#include "dialects/setlb/resolve/front_end.hpp"

#include "core/analysis/slips.hpp"
#include "dialects/setlb/runtime/natives.hpp"
#include "dialects/setlb/syntax/hints.hpp"

namespace polysetl::setlb {
namespace {

/// The names that a misspelt variable could have been meant for, other than the deck's own.
std::vector<std::string> builtin_values() {
  std::vector<std::string> names = library_routine_names();
  std::ranges::copy_if(keywords(), std::back_inserter(names), [](const std::string& word) {
    return word == "NEWAT" || constant_named(word).has_value();
  });
  names.insert(names.end(), {"ALIAS1", "ALIAS2"});
  return names;
}

}  // namespace

Resolution FrontEnd::take_deck(std::span<const Source* const> sources, analysis::Analysis& table,
                               Diagnostics& diagnostics) {
  const bool is_interactive = purpose_ == Purpose::Interact;
  ReadingState state = state_;
  Node whole{Kind::Deck, {}, {}};
  for (const Source* source : sources) {
    Reading reading =
        read_deck(*source, notation_, state, is_interactive, tree_, diagnostics.most_kept());
    diagnostics.absorb(reading.diagnostics);
    state = std::move(reading.state);
    whole.span = reading.deck->span;
    whole.children.insert(whole.children.end(), reading.deck->children.begin(),
                          reading.deck->children.end());
  }
  tree_.comments = std::exchange(state.comments, {});
  tree_.macros = std::exchange(state.macro_log, {});
  const std::vector<Repetition> repetitions = std::exchange(state.repetitions, {});
  const cdc::Damage damage(diagnostics);
  Resolution names =
      resolve_names(*tree_.add(std::move(whole)), known_, is_interactive, damage, diagnostics);
  for (const Source* source : sources) {
    add_assignment_hints(*source, diagnostics);
  }
  if (purpose_ == Purpose::Run || purpose_ == Purpose::Check) {
    if (damage.exists()) {
      table.mark_partial();
    }
    analysis::Recorder recorder(table, tree_.macros);
    tabulate(names, repetitions, recorder);
    const auto misspelt = analysis::warn_of_slips(table, sources, builtin_values, diagnostics);
    warn_of_unset_variables(table, misspelt, diagnostics);
    warn_of_doubtful_code(names, purpose_, damage, diagnostics);
  }
  if (!diagnostics.has_errors()) {
    state_ = std::move(state);
    known_ = names.known;
  }
  return names;
}

bool FrontEnd::is_complete(const Source& entry) {
  Tree discarded;
  return !read_deck(entry, notation_, state_, purpose_ == Purpose::Interact, discarded).ran_out;
}

}  // namespace polysetl::setlb
