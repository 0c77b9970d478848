#include "core/compile/storage.hpp"

#include "core/compile/scope_walk.hpp"

namespace polysetl::compiler {

Storage::Storage(const ir::Module& module, std::span<ir::Function* const> functions)
    : is_open_(module.rules().is_open) {
  for (const ir::Function* function : functions) {
    ScopeWalk::over(*function, [&](const ir::Node& node, const ScopeWalk& walk) {
      if (!node.is(ir::Kind::Variable) || node.variable().owner == function) {
        return;
      }
      const ir::Variable& variable = node.variable();
      if (!variable.is_static) {
        capture(variable);
      } else if (!walk.is_bound(variable)) {
        used_elsewhere_.insert(&variable);
      }
    });
  }
}

void Storage::capture(const ir::Variable& variable) {
  if (!cells_.contains(&variable)) {
    std::uint32_t& count =
        cell_counts_.try_emplace(variable.owner, kEnclosingCell + 1).first->second;
    cells_[&variable] = count++;
  }
}

std::optional<std::uint32_t> Storage::cell_of(const ir::Variable& variable) const {
  const auto found = cells_.find(&variable);
  return found != cells_.end() ? std::optional(found->second) : std::nullopt;
}

std::uint32_t Storage::cell_count(const ir::Function& function) const {
  const auto found = cell_counts_.find(&function);
  return found != cell_counts_.end() ? found->second : 0;
}

const ir::Function* Storage::environment_owner(const ir::Function& function) const {
  const ir::Function* enclosing = function.parent;
  while (enclosing != nullptr && cell_count(*enclosing) == 0) {
    enclosing = enclosing->parent;
  }
  return enclosing;
}

bool Storage::is_global(const ir::Variable& variable) const {
  return variable.is_static && (is_open_ || variable.owner == nullptr ||
                                !variable.owner->runs_once || used_elsewhere_.contains(&variable));
}

}  // namespace polysetl::compiler
