#include "dialects/little/lower/layout.hpp"

#include <cassert>

namespace polysetl::little {

ir::Function& Layout::function_of(const Routine& routine) {
  ir::Function*& function = functions_[&routine];
  if (function == nullptr) {
    function =
        &module_.add_function(routine.name, routine.author == Author::Deck ? routine.span : Span());
    for (const Variable* parameter : routine.parameters) {
      variables_[parameter] = &module_.add_local(parameter->name, *function);
      function->parameters.push_back({variables_[parameter]});
    }
    pending_.push_back(&routine);
  }
  return *function;
}

const Routine* Layout::take_pending() {
  if (pending_.empty()) {
    return nullptr;
  }
  const Routine* routine = pending_.back();
  pending_.pop_back();
  return routine;
}

ir::Variable& Layout::variable_of(const Variable& variable) {
  ir::Variable*& home = variables_[&variable];
  if (home == nullptr) {
    assert(!is_in_memory(variable));
    home = &module_.add_static(variable.name);
    home->value = value_of(variable.preset.empty() ? 0 : variable.preset.front());
  }
  return *home;
}

Value Layout::reference_to(const Variable& variable) {
  const auto [entry, is_new] = references_.try_emplace(&variable);
  if (is_new) {
    entry->second = runtime_.memory.add({variable.name, ones(variable.size)});
    in_memory_.push_back(&variable);
  }
  return entry->second;
}

ir::Expr Layout::allocations(const ir::Builder& build) const {
  std::vector<ir::Expr> steps;
  for (const Variable* variable : in_memory_) {
    const Value& reference = references_.at(variable);
    const ir::Builder here = build.at(variable->author == Author::Deck ? variable->span : Span());
    steps.push_back(here.call(
        runtime_.allocate,
        {here.constant(reference), here.constant(value_of(variable->length.value_or(1)))}));
    for (std::size_t index = 0; index < variable->preset.size(); ++index) {
      steps.push_back(
          here.call(runtime_.store, {here.constant(reference), here.constant(value_of(index + 1)),
                                     here.constant(value_of(variable->preset[index]))}));
    }
  }
  return build.sequence(steps);
}

}  // namespace polysetl::little
