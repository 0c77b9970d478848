#include "core/compile/storage.hpp"

#include <algorithm>

#include "core/value/stack_room.hpp"

namespace polysetl::compiler {

Storage::Storage(const ir::Module& module, std::span<ir::Function* const> functions)
    : is_open_(module.rules().is_open) {
  for (const ir::Function* function : functions) {
    bound_.clear();
    for (const ir::Parameter& parameter : function->parameters) {
      bound_.push_back(parameter.variable);
    }
    scan(*function, *function->body);
  }
}

void Storage::scan(const ir::Function& function, const ir::Node& node) {
  const std::size_t bound_outside = bound_.size();
  if (node.kind == ir::Kind::Scope) {
    for (const ir::Expr declared : node.children.first(node.children.size() - 1)) {
      if (declared->variable().is_static) {
        bound_.push_back(&declared->variable());
      }
    }
  } else if (node.kind == ir::Kind::Variable && node.variable().owner != &function) {
    const ir::Variable& variable = node.variable();
    if (!variable.is_static && !cells_.contains(&variable)) {
      std::uint32_t& count =
          cell_counts_.try_emplace(variable.owner, kEnclosingCell + 1).first->second;
      cells_[&variable] = count++;
    } else if (variable.is_static && std::ranges::find(bound_, &variable) == bound_.end()) {
      used_elsewhere_.insert(&variable);
    }
  }
  for (const ir::Expr child : node.children) {
    with_stack_room([&] { scan(function, *child); });
  }
  bound_.resize(bound_outside);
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
