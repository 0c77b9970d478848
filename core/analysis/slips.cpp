#include "core/analysis/slips.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <unordered_map>

#include "core/source/text.hpp"

namespace polysetl::analysis {
namespace {

/// Most shorter names are one keystroke from some other.
constexpr std::size_t kShortestMistyped = 3;
/// A file of nothing but doubtful names must not take long, so the search gives up at this many
/// pairs.
constexpr std::size_t kMostCompared = 5'000'000;

/// A name in the forms in which it is compared.
struct Spelling {
  explicit Spelling(std::string_view name) : letters(lower_case(name)) {
    for (const char c : letters) {
      if (c == 'n' && shape.ends_with('r')) {
        shape.back() = 'm';
      } else {
        shape += c == '0' ? 'o' : c == '1' || c == 'i' || c == 'z' ? 'l' : c;
      }
    }
  }

  std::string letters;
  /// It is the same for all the names that a scanner could take for each other.
  std::string shape;
};

/// Leaves only the parts in which two words differ.
void drop_common_ends(std::string_view& a, std::string_view& b) {
  while (!a.empty() && !b.empty() && a.front() == b.front()) {
    a.remove_prefix(1);
    b.remove_prefix(1);
  }
  while (!a.empty() && !b.empty() && a.back() == b.back()) {
    a.remove_suffix(1);
    b.remove_suffix(1);
  }
}

bool is_one_keystroke(std::string_view a, std::string_view b) {
  drop_common_ends(a, b);
  const bool is_swap = a.size() == 2 && b.size() == 2 && a[0] == b[1] && a[1] == b[0];
  const bool is_renumbered = a.size() == 1 && b.size() == 1 && is_digit(a[0]) && is_digit(b[0]);
  return is_swap || (a.size() <= 1 && b.size() <= 1 && !is_renumbered);
}

/// Whether two names that are one keystroke apart are like those that programmers pair on purpose:
/// `xmax` and `ymax`, `item` and `items`, `line` and `line2`, or `posx` and `posy`.
bool could_be_siblings(std::string_view a, std::string_view b) {
  const auto [shorter, longer] =
      std::minmax(a, b, [](std::string_view x, std::string_view y) { return x.size() < y.size(); });
  const bool differs_at_end = shorter.starts_with(longer.substr(0, longer.size() - 1));
  return a.front() != b.front() ||
         (differs_at_end &&
          (a.size() == b.size() || longer.back() == 's' || is_digit(longer.back())));
}

Slip slip_between(const Spelling& a, const Spelling& b) {
  const std::size_t longer = std::max(a.letters.size(), b.letters.size());
  if (longer < 2 || a.letters == b.letters) {
    return Slip::None;
  }
  if (a.shape == b.shape) {
    return Slip::Scanning;
  }
  return longer >= kShortestMistyped && is_one_keystroke(a.letters, b.letters) ? Slip::Typing
                                                                               : Slip::None;
}

/// The first use of a definition in each role that touches its value.
struct Tally {
  const Use* read = nullptr;
  const Use* write = nullptr;
  const Use* update = nullptr;

  void add(const Use& use) {
    if (use.role == Role::Declare || use.role == Role::Mention) {
      return;
    }
    const Use*& first = use.role == Role::Write ? write : use.role == Role::Update ? update : read;
    if (first == nullptr || use.span.begin < first->span.begin) {
      first = &use;
    }
  }

  [[nodiscard]] bool is_read() const { return read != nullptr || update != nullptr; }
  [[nodiscard]] bool is_assigned() const { return write != nullptr || update != nullptr; }
  /// The first use, if all of them have the same role.
  [[nodiscard]] const Use* only_role() const {
    const std::array uses = {read, write, update};
    return std::ranges::count(uses, nullptr) != 2
               ? nullptr
               : *std::ranges::find_if(uses, [](const Use* use) { return use != nullptr; });
  }
};

class SlipFinder {
 public:
  SlipFinder(const Analysis& table, const BuiltinNames& builtins)
      : table_(table), list_builtins_(builtins) {
    for (const Use& use : table.uses()) {
      tallies_[use.definition].add(use);
    }
  }

  std::optional<Misspelling> examine(const Definition& variable) {
    const Use* use = tallies_[&variable].only_role();
    if (use == nullptr || variable.name.size() < 2 || compared_ > kMostCompared) {
      return std::nullopt;
    }
    if (candidates_.empty()) {
      gather_candidates();
    }
    const bool is_read = use->role == Role::Read || use->role == Role::Call;
    const Spelling written(variable.name);
    const Candidate* best = nullptr;
    Slip likeliest = Slip::None;
    // One slip cannot change both ends of a name.
    for (const auto* group : {&by_start_[written.shape.front()], &by_end_[written.shape.back()]}) {
      compared_ += group->size();
      for (const Candidate* candidate : *group) {
        const Slip slip = slip_between(written, candidate->spelling);
        if (slip > likeliest &&
            (slip == Slip::Scanning || is_telling(variable, written, *candidate, is_read)) &&
            could_be_meant(*candidate, use->span, is_read)) {
          likeliest = slip;
          best = candidate;
        }
      }
    }
    if (best == nullptr) {
      return std::nullopt;
    }
    return Misspelling{&variable, use->span, std::string(best->name), is_read};
  }

 private:
  struct Candidate {
    std::string_view name;
    /// Null for one of the dialect's built-ins.
    const Definition* definition;
    Spelling spelling{name};
  };

  void gather_candidates() {
    builtins_ = list_builtins_ ? list_builtins_() : std::vector<std::string>();
    candidates_.reserve(table_.definitions().size() + builtins_.size());
    for (const auto& definition : table_.definitions()) {
      candidates_.push_back({definition->name, definition.get()});
    }
    for (const std::string& name : builtins_) {
      candidates_.push_back({name, nullptr});
    }
    for (const Candidate& candidate : candidates_) {
      if (!candidate.name.empty()) {
        by_start_[candidate.spelling.shape.front()].push_back(&candidate);
        by_end_[candidate.spelling.shape.back()].push_back(&candidate);
      }
    }
  }

  /// Whether one keystroke is enough to go on. A read without a value is nearly always a mistake of
  /// some kind, but a value that is never read is often just unwanted, so that needs more.
  static bool is_telling(const Definition& variable, const Spelling& written,
                         const Candidate& candidate, bool is_read) {
    const std::string& meant = candidate.spelling.letters;
    const bool is_short = std::max(written.letters.size(), meant.size()) == kShortestMistyped;
    const bool is_builtin = candidate.definition == nullptr || candidate.definition->is_builtin();
    return !variable.is_excused &&
           (is_read ? !is_short || !is_builtin
                    : !is_short && !could_be_siblings(written.letters, meant));
  }

  /// A read must have been meant for something with a value, and a write for a variable that is
  /// read. If that one is never assigned, it gets the warning instead.
  bool could_be_meant(const Candidate& candidate, Span place, bool is_read) {
    const Definition* other = candidate.definition;
    if (other == nullptr) {
      return is_read;
    }
    const Tally& tally = tallies_[other];
    const bool has_value = other->kind != Kind::Variable || other->is_shared || tally.is_assigned();
    const bool is_assignable = other->kind == Kind::Variable || other->kind == Kind::Parameter ||
                               other->kind == Kind::Field;
    return has_value && (is_read || (is_assignable && (other->is_shared || tally.is_read()))) &&
           table_.reach_of(*other, *place.source, place.begin);
  }

  const Analysis& table_;
  const BuiltinNames& list_builtins_;
  std::vector<std::string> builtins_;
  std::unordered_map<const Definition*, Tally> tallies_;
  std::vector<Candidate> candidates_;
  std::map<char, std::vector<const Candidate*>> by_start_;
  std::map<char, std::vector<const Candidate*>> by_end_;
  std::size_t compared_ = 0;
};

}  // namespace

Slip slip_between(std::string_view written, std::string_view meant) {
  return slip_between(Spelling(written), Spelling(meant));
}

std::string likely_meaning(std::string_view written, std::span<const std::string> candidates) {
  Slip best = Slip::None;
  std::string meant;
  for (const std::string& candidate : candidates) {
    if (const Slip slip = slip_between(written, candidate); slip > best) {
      best = slip;
      meant = candidate;
    }
  }
  return meant;
}

Fix respelling(Span span, std::string_view name) {
  const std::string_view written = span.text();
  const std::string text = written == upper_case(written) ? upper_case(name) : lower_case(name);
  return {fmt::format("Change '{}' to '{}'", written, text), {{span, text}}};
}

Diagnostic Misspelling::warning() const {
  Diagnostic warning{
      Severity::Warning, place,
      fmt::format("'{}' is {}; did you mean '{}'?", variable->name,
                  is_read ? "read but never given a value" : "given a value but never read",
                  meant)};
  // Where a macro supplied the name, the text at its place is something else.
  if (lower_case(place.text()) == lower_case(variable->name)) {
    warning.fixes.push_back(respelling(place, meant));
  }
  return warning;
}

std::vector<Misspelling> find_slips(const Analysis& table, std::span<const Source* const> sources,
                                    const BuiltinNames& builtins) {
  std::vector<Misspelling> slips;
  if (table.is_partial()) {
    return slips;
  }
  SlipFinder finder(table, builtins);
  for (const auto& definition : table.definitions()) {
    if (definition->kind != Kind::Variable || definition->is_shared ||
        std::ranges::find(sources, definition->span.source) == sources.end()) {
      continue;
    }
    if (std::optional<Misspelling> slip = finder.examine(*definition)) {
      slips.push_back(std::move(*slip));
    }
  }
  return slips;
}

std::vector<const Definition*> warn_of_slips(const Analysis& table,
                                             std::span<const Source* const> sources,
                                             const BuiltinNames& builtins,
                                             Diagnostics& diagnostics) {
  std::vector<const Definition*> variables;
  for (const Misspelling& slip : find_slips(table, sources, builtins)) {
    diagnostics.add(slip.warning());
    variables.push_back(slip.variable);
  }
  return variables;
}

}  // namespace polysetl::analysis
