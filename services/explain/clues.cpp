#include "services/explain/clues.hpp"

namespace polysetl::explaining {
namespace {

bool lies_within(Span inner, Span outer) {
  return inner.source == outer.source && inner.begin >= outer.begin && inner.end <= outer.end;
}

}  // namespace

VariableShapes::VariableShapes(const analysis::Analysis& table) {
  for (const analysis::Use& use : table.uses()) {
    Variable& variable = variables_[use.definition->name];
    variable.writes += use.role == analysis::Role::Write ? 1 : 0;
    variable.is_parameter |= use.definition->kind == analysis::Kind::Parameter;
  }
}

void VariableShapes::note_assignment(const std::string& name, Shape shape) {
  Variable& variable = variables_[name];
  variable.shape = variable.assignments++ == 0 || variable.shape == shape ? shape : Shape::Unknown;
}

Shape VariableShapes::shape_of(std::string_view name) const {
  const auto found = variables_.find(name);
  if (found == variables_.end()) {
    return Shape::Unknown;
  }
  const Variable& variable = found->second;
  return variable.is_parameter || variable.writes > variable.assignments ? Shape::Unknown
                                                                         : variable.shape;
}

bool VariableShapes::is_given_value(std::string_view name) const {
  const auto found = variables_.find(name);
  return found != variables_.end() && (found->second.writes > 0 || found->second.is_parameter);
}

void IterationVariables::note_binding(const std::string& name, Span construct, bool is_exists) {
  Variable& variable = variables_[name];
  variable.is_iterated |= !is_exists;
  if (!lies_within(construct, variable.construct)) {
    variable.construct = construct;
  }
}

void IterationVariables::note_use(const std::string& name, Span span) {
  if (Variable& variable = variables_[name]; !lies_within(span, variable.construct)) {
    variable.uses_outside.push_back(span);
  }
}

std::vector<Span> IterationVariables::uses_outside() const {
  std::vector<Span> all;
  for (const auto& [name, variable] : variables_) {
    if (variable.is_iterated) {
      all.insert(all.end(), variable.uses_outside.begin(), variable.uses_outside.end());
    }
  }
  return all;
}

bool needs_precedence(OperatorFamily outer, OperatorFamily inner) {
  if (outer == OperatorFamily::Comparison || outer == OperatorFamily::Logic) {
    return inner == outer;
  }
  return outer != OperatorFamily::Arithmetic || inner != OperatorFamily::Arithmetic;
}

}  // namespace polysetl::explaining
