#include "core/analysis/slips.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "core/source/text.hpp"

namespace polysetl::analysis {
namespace {

/// Most shorter names are one keystroke from some other.
constexpr std::size_t kShortestMistyped = 4;

/// One spelling for all the names that a scanner could take for each other.
std::string shape_of(std::string name) {
  for (std::size_t at = name.find("rn"); at != std::string::npos; at = name.find("rn", at)) {
    name.replace(at, 2, "m");
  }
  for (char& c : name) {
    if (c == '0') {
      c = 'o';
    } else if (c == '1' || c == 'i' || c == 'z') {
      c = 'l';
    }
  }
  return name;
}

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
  const bool is_numbering = std::ranges::all_of(a, is_digit) && std::ranges::all_of(b, is_digit);
  return (is_swap || (a.size() <= 1 && b.size() <= 1)) && !is_numbering;
}

/// The first use of a definition that reads it, and the first that assigns it.
struct Tally {
  const Use* read = nullptr;
  const Use* write = nullptr;
};

class SlipFinder {
 public:
  SlipFinder(const Analysis& table, const BuiltinNames& builtins)
      : table_(table), list_builtins_(builtins) {
    for (const Use& use : table.uses()) {
      Tally& tally = tallies_[use.definition];
      if (use.role == Role::Read || use.role == Role::Call || use.role == Role::Update) {
        keep_first(tally.read, use);
      }
      if (use.role == Role::Write || use.role == Role::Update) {
        keep_first(tally.write, use);
      }
    }
  }

  std::optional<Diagnostic> examine(const Definition& variable) {
    const Tally tally = tallies_[&variable];
    if ((tally.read == nullptr) == (tally.write == nullptr)) {
      return std::nullopt;
    }
    const bool is_read = tally.read != nullptr;
    const Span place = (is_read ? tally.read : tally.write)->span;
    const std::string meant = likely_meaning(variable.name, candidates_at(place, is_read));
    if (meant.empty()) {
      return std::nullopt;
    }
    Fix fix = respelling(place, meant);
    const std::string message = fmt::format(
        "'{}' is {}; did you mean '{}'?", variable.name,
        is_read ? "read but never given a value" : "given a value but never read", meant);
    return Diagnostic{
        .severity = Severity::Warning, .span = place, .message = message, .fixes = {fix}};
  }

 private:
  static void keep_first(const Use*& first, const Use& use) {
    if (first == nullptr || use.span.begin < first->span.begin) {
      first = &use;
    }
  }

  /// A read must have been meant for something with a value, and a write for a variable that is
  /// read.
  std::vector<std::string> candidates_at(Span place, bool is_read) {
    std::vector<std::string> names;
    for (const Definition* other : table_.visible_at(*place.source, place.begin)) {
      const Tally tally = tallies_[other];
      const bool is_variable = other->kind == Kind::Variable;
      const bool is_assignable = is_variable || other->kind == Kind::Parameter;
      if (is_read ? !is_variable || other->is_shared || tally.write != nullptr
                  : is_assignable && (other->is_shared || tally.read != nullptr)) {
        names.push_back(other->name);
      }
    }
    if (is_read && list_builtins_) {
      if (builtins_.empty()) {
        builtins_ = list_builtins_();
      }
      names.insert(names.end(), builtins_.begin(), builtins_.end());
    }
    return names;
  }

  const Analysis& table_;
  const BuiltinNames& list_builtins_;
  std::vector<std::string> builtins_;
  std::unordered_map<const Definition*, Tally> tallies_;
};

}  // namespace

Slip slip_between(std::string_view written, std::string_view meant) {
  const std::string a = lower_case(written);
  const std::string b = lower_case(meant);
  if (a == b || std::max(a.size(), b.size()) < 2) {
    return Slip::None;
  }
  if (shape_of(a) == shape_of(b)) {
    return Slip::Scanning;
  }
  const bool is_long_enough = std::max(a.size(), b.size()) >= kShortestMistyped;
  return is_long_enough && is_one_keystroke(a, b) ? Slip::Typing : Slip::None;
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

std::vector<const Definition*> warn_of_slips(const Analysis& table,
                                             std::span<const Source* const> sources,
                                             const BuiltinNames& builtins,
                                             Diagnostics& diagnostics) {
  std::vector<const Definition*> slips;
  if (table.is_partial()) {
    return slips;
  }
  SlipFinder finder(table, builtins);
  for (const auto& definition : table.definitions()) {
    if (definition->kind != Kind::Variable || definition->is_shared ||
        std::ranges::find(sources, definition->span.source) == sources.end()) {
      continue;
    }
    if (std::optional<Diagnostic> warning = finder.examine(*definition)) {
      diagnostics.add(std::move(*warning));
      slips.push_back(definition.get());
    }
  }
  return slips;
}

}  // namespace polysetl::analysis
