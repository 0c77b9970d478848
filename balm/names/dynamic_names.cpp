#include "balm/names/dynamic_names.hpp"

#include <algorithm>
#include <map>

namespace polysetl::cdc {
namespace {

using Routines = std::unordered_set<const DynamicNames::Routine*>;

/// The routines that may be running when one of `callees` is called. Nothing if any may be, or if
/// `steps_left` runs out, since it is always safe to take two variables for one.
std::optional<Routines> find_callers(const Routines& callees, std::ptrdiff_t& steps_left) {
  Routines callers;
  for (std::vector pending(callees.begin(), callees.end()); !pending.empty();) {
    const DynamicNames::Routine* callee = pending.back();
    pending.pop_back();
    steps_left -= std::ssize(callee->callers);
    if (callee->escapes || steps_left < 0) {
      return std::nullopt;
    }
    for (const DynamicNames::Routine* caller : callee->callers) {
      if (callers.insert(caller).second && caller != nullptr) {
        pending.push_back(caller);
      }
    }
  }
  return callers;
}

}  // namespace

const DynamicNames::Routine& DynamicNames::add_routine(analysis::Definition definition) {
  const std::string name = definition.name;
  const analysis::Definition*& global = globals_[name];
  if (global == nullptr) {
    global = &recorder_.define(std::move(definition));
  }
  return *routines_named_[name].emplace_back(&routines_.emplace_back(Routine{global}));
}

const DynamicNames::Routine& DynamicNames::add_unnamed_routine() {
  return routines_.emplace_back(Routine{.definition = nullptr, .escapes = true});
}

const DynamicNames::Binding& DynamicNames::bind(analysis::Definition definition,
                                                const Routine* routine) {
  return bindings_.emplace_back(Binding{std::move(definition), routine});
}

const analysis::Definition* DynamicNames::global(std::string_view name) const {
  const auto found = globals_.find(name);
  return found != globals_.end() ? found->second : nullptr;
}

void DynamicNames::link_routines() {
  for (const Use& use : uses_) {
    const auto named = routines_named_.find(use.name);
    if (use.binding != nullptr || named == routines_named_.end() ||
        use.role == analysis::Role::Declare || use.role == analysis::Role::Write) {
      continue;
    }
    for (Routine* routine : named->second) {
      routine->callers.insert(use.routine);
      routine->escapes |= use.role != analysis::Role::Call;
    }
  }
}

/// The bindings that some called routine may see.
std::unordered_set<const DynamicNames::Binding*> DynamicNames::find_seen_bindings() const {
  syntax::NameTable<std::vector<const Binding*>> bindings_of;
  for (const Binding& binding : bindings_) {
    bindings_of[binding.definition.name].push_back(&binding);
  }
  syntax::NameTable<Routines> free_users;
  for (const Use& use : uses_) {
    if (use.binding == nullptr && use.routine != nullptr && bindings_of.contains(use.name)) {
      free_users[use.name].insert(use.routine);
    }
  }
  // A search for each name could take quadratic time in a vast program.
  constexpr std::ptrdiff_t kMostSteps = 200'000;
  std::ptrdiff_t steps_left = kMostSteps;
  std::unordered_set<const Binding*> seen;
  for (const auto& [name, users] : free_users) {
    const std::optional<Routines> callers = find_callers(users, steps_left);
    for (const Binding* binding : bindings_of[name]) {
      if (!callers || callers->contains(binding->routine)) {
        seen.insert(binding);
      }
    }
  }
  return seen;
}

/// A global is defined where it is declared, or else first assigned, or else first named.
const analysis::Definition& DynamicNames::define_global(std::span<const Use* const> uses,
                                                        const Builtins& builtins) {
  const auto rank = [](const Use* use) {
    return std::tuple(use->role != analysis::Role::Declare, use->role != analysis::Role::Write,
                      use->span.begin);
  };
  const Use& first = **std::ranges::min_element(uses, {}, rank);
  const bool is_claimed =
      first.role == analysis::Role::Declare || first.role == analysis::Role::Write;
  const std::optional<analysis::Kind> kind = builtins(first.name);
  if (kind && (!is_claimed || kind == analysis::Kind::Variable)) {
    return recorder_.builtin(first.name, *kind);
  }
  return recorder_.define({.name = first.name,
                           .span = first.span,
                           .is_implicit = first.role != analysis::Role::Declare,
                           .is_shared = kind || shared_.contains(first.name),
                           .is_excused = excused_.contains(first.name)});
}

void DynamicNames::finish(const Builtins& builtins) {
  link_routines();
  const std::unordered_set<const Binding*> seen = find_seen_bindings();
  std::unordered_map<const Binding*, const analysis::Definition*> own;
  for (Binding& binding : bindings_) {
    if (!seen.contains(&binding)) {
      binding.definition.is_shared = shared_.contains(binding.definition.name);
      binding.definition.is_excused = excused_.contains(binding.definition.name);
      own[&binding] = &recorder_.define(binding.definition);
    }
  }
  std::map<std::string_view, std::vector<const Use*>> global_uses;
  for (const Use& use : uses_) {
    if (const auto local = own.find(use.binding); local != own.end()) {
      recorder_.record(use.span, *local->second, use.role);
    } else {
      global_uses[use.name].push_back(&use);
    }
  }
  for (const auto& [name, uses] : global_uses) {
    const analysis::Definition*& global = globals_[std::string(name)];
    global = global != nullptr ? global : &define_global(uses, builtins);
    for (const Use* use : uses) {
      recorder_.record(use->span, *global, use->role);
    }
  }
}

}  // namespace polysetl::cdc
