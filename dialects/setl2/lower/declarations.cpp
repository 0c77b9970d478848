#include <fmt/core.h>

#include <algorithm>

#include "core/value/number.hpp"
#include "dialects/common/lower/lowering.hpp"
#include "dialects/setl2/lower/linker.hpp"

namespace polysetl::setl2 {
namespace {

std::vector<Mode> modes_in(const Node& header) {
  std::vector<Mode> modes;
  for (const Node* parameter : view::Routine(header).parameters.children) {
    modes.push_back(common::mode_of(*parameter));
  }
  return modes;
}

/// Whether a procedure's name is the header of an operator, such as "self + _" or "self(_)".
bool is_operator_pattern(std::string_view name) {
  return name.find_first_of(" ({") != std::string_view::npos;
}

/// The value of a literal, of its negation, or of the name of one.
std::optional<Value> literal_value(const Node& node, const Names& names) {
  const bool is_negated = node.kind == Kind::Prefix && node.text == "-";
  const Node& operand = is_negated ? view::operand(node) : node;
  const auto* named = operand.kind == Kind::Name
                          ? std::get_if<LiteralName>(names.find_here(operand.text))
                          : nullptr;
  if (operand.kind != Kind::Literal && named == nullptr) {
    return std::nullopt;
  }
  const Value& value = named != nullptr ? named->value : operand.value;
  if (!is_negated) {
    return value;
  }
  return value.is_integer() ? std::optional(integers::negate(value)) : std::nullopt;
}

/// Whether a constant of a procedure has the same value in every call.
bool is_same_in_every_call(const Node& value, const Names& names) {
  bool is_same = true;
  syntax::walk(&value, [&](const Node& node) {
    if (const Entity* entity = node.kind == Kind::Name ? names.find(node.text) : nullptr) {
      const auto* named = std::get_if<VariableName>(entity);
      is_same = is_same && (std::holds_alternative<LiteralName>(*entity) ||
                            (named != nullptr && named->is_constant && named->variable->is_static));
    }
    is_same =
        is_same && node.kind != Kind::Lambda && node.kind != Kind::Self && node.kind != Kind::Dot;
    return is_same;
  });
  return is_same;
}

}  // namespace

Routine& Linker::add_bare_routine(std::string name, Span span, Unit& unit, Routine* parent,
                                  const Names& outer) {
  ir::Function& function =
      module_.add_function(name, span, parent != nullptr ? &parent->function : nullptr);
  Routine& routine = routines_.emplace_back(std::move(name), unit, parent, &outer, function);
  routine.self = parent != nullptr ? parent->self : nullptr;
  return routine;
}

Routine& Linker::add_routine(const Node& header, Unit& unit, Routine* parent, const Names& outer) {
  Routine& routine = add_bare_routine(header.text, header.focus, unit, parent, outer);
  routine.modes = modes_in(header);
  routine.definition = header.kind != Kind::Prototype ? &header : nullptr;
  return routine;
}

void Linker::add_receiver(Routine& method) {
  method.is_method = true;
  method.self = &module_.add_local("self", method.function);
  method.function.parameters.push_back({method.self, Mode::InOut});
  method.function.method_symbol = member_info(method.name).symbol;
  method.function.code.name = fmt::format("{}.{}", method.unit.name, method.name);
}

bool Linker::is_replaceable(const Routine& routine) const {
  return &routine.unit == interactive_unit_ && routine.parent == nullptr &&
         std::ranges::all_of(routine.modes, [](Mode mode) { return mode == Mode::In; });
}

ir::Variable& Linker::latest_procedure(const std::string& name) {
  ir::Variable*& variable = latest_procedures_[name];
  variable = variable != nullptr ? variable : &module_.add_static(name);
  return *variable;
}

Entity Linker::entity_for(const Node& item, Unit& unit, Routine* owner, const Names& names) {
  if (item.kind == Kind::Selector) {
    return SelectorName{view::value(item)->value};
  }
  const bool is_constant = item.kind == Kind::Const;
  if (const std::optional<Value> value =
          is_constant ? literal_value(*view::value(item), names) : std::nullopt) {
    return LiteralName{*value};
  }
  if (owner == nullptr && unit.is_class() && item.kind == Kind::Var) {
    return FieldName{&unit};
  }
  if (owner == nullptr || owner->function.runs_once) {
    return VariableName{
        &module_.add_static(item.text, owner != nullptr ? &owner->function : nullptr), is_constant};
  }
  if (is_constant && is_same_in_every_call(*view::value(item), names)) {
    return VariableName{&module_.add_static(item.text), true};
  }
  return VariableName{&module_.add_local(item.text, owner->function), is_constant};
}

void Linker::declare(const Node& item, Unit& unit, Routine* owner, Names& names) {
  if (item.kind < Kind::Var || item.kind > Kind::Procedure) {
    return;
  }
  if (item.kind == Kind::Prototype || item.kind == Kind::Procedure) {
    return declare_procedure(item, unit, owner, names);
  }
  const Entity* earlier = names.find_here(item.text);
  if (&unit != interactive_unit_ || &names != &unit.own) {
    if (!names.declare(item.text, entity_for(item, unit, owner, names))) {
      diagnostics().error(item.focus, fmt::format("'{}' is declared twice", item.text));
    }
  } else if (const auto used = entry_variables.find(item.text);
             item.kind == Kind::Var && used != entry_variables.end()) {
    // Declaring a variable that an earlier entry used keeps its value.
    names.redeclare(item.text, VariableName{entry_variables.extract(used).mapped()});
  } else if (const auto* variable = std::get_if<VariableName>(earlier);
             item.kind != Kind::Var || variable == nullptr || variable->is_constant) {
    entry_variables.erase(item.text);
    names.redeclare(item.text, entity_for(item, unit, owner, names));
  }
}

void Linker::declare_procedure(const Node& item, Unit& unit, Routine* owner, Names& names) {
  Routine* const* earlier = std::get_if<Routine*>(names.find_here(item.text));
  if (earlier != nullptr && (*earlier)->definition == nullptr && item.kind == Kind::Procedure) {
    if ((*earlier)->modes != modes_in(item)) {
      diagnostics().error(
          item.focus,
          fmt::format("the parameters of '{}' differ from those of its specification", item.text),
          {{"it is specified here", (*earlier)->function.span}});
    }
    (*earlier)->definition = &item;
    return;
  }
  const bool is_top_level = owner == nullptr || owner->function.runs_once;
  Routine& routine = add_routine(item, unit, is_top_level ? nullptr : owner, names);
  if (is_top_level && &unit == interactive_unit_) {
    names.redeclare(item.text, &routine);
  } else if (!names.declare(item.text, &routine)) {
    diagnostics().error(item.focus, fmt::format("'{}' is declared twice", item.text));
  }
  if (owner == nullptr && unit.is_class()) {
    add_receiver(routine);
    if (std::ranges::any_of(routine.modes, [](Mode mode) { return mode != Mode::In; })) {
      diagnostics().error(item.focus, "a method cannot have 'rw' or 'wr' parameters");
    }
  }
  if (routine.is_method || is_operator_pattern(item.text)) {
    declare_operator(item, routine);
  }
}

/// Lets primitives call a method that overloads one, or an operator of an error extension.
void Linker::declare_operator(const Node& item, Routine& routine) {
  const std::optional<Hook> hook = Hook::named(item.text);
  if (!hook && is_operator_pattern(item.text)) {
    diagnostics().error(
        item.focus, "this operator cannot be overloaded",
        {{"of the comparisons, only '<' and 'in' can; '<' serves '<=', '>' and '>=' too"}});
  }
  routine.function.is_implicit = hook.has_value();
  if (hook && routine.is_method) {
    routine.function.overloads = hook->serves();
  } else if (hook) {
    // Outside a class, `self` is just the first operand.
    routine.self = &module_.add_local("self", routine.function);
    routine.function.parameters.push_back({routine.self});
    routine.unit.operators.emplace_back(*hook, &routine);
  }
}

void Linker::declare_native_package(Unit& unit) {
  add_builtins(bundled_package(unit.name), unit.inherited);
  for (const Node* item : unit.specification->children) {
    if (item->kind != Kind::Prototype) {
      declare(*item, unit, nullptr, unit.own);
    } else if (const Entity* bundled = unit.inherited.find_here(item->text)) {
      unit.own.declare(item->text, *bundled);
    } else {
      const std::string message = fmt::format(
          "{} is not supported: it belongs to the native package {}, which is written in C",
          item->text, unit.name);
      unit.own.declare(item->text, BuiltinName{&failing_native(item->text, message)});
    }
  }
  unit.exported = unit.own;
}

void Linker::declare_unit(Unit& unit) {
  if (unit.specification->kind == Kind::NativePackage) {
    unit.body = nullptr;
    return declare_native_package(unit);
  }
  if (unit.body != nullptr && (unit.body->kind == Kind::ClassBody) != unit.is_class()) {
    diagnostics().error(
        unit.body->focus,
        fmt::format("'{}' is specified as a {}, but this is the body of a {}", unit.name,
                    unit.is_class() ? "class" : "package", unit.is_class() ? "package" : "class"));
    unit.body = nullptr;
  }
  if (unit.is_class()) {
    inherit(unit);
  }
  unit.for_each_item([&](const Node& item, bool is_public) {
    declare(item, unit, nullptr, unit.own);
    const Entity* entity = item.kind != Kind::Inherit ? unit.own.find_here(item.text) : nullptr;
    if (is_public && entity != nullptr && !std::holds_alternative<FieldName>(*entity) &&
        (!unit.is_class() || item.kind != Kind::Prototype)) {
      unit.exported.redeclare(item.text, *entity);
    }
  });
  check_definitions(unit);
  if (unit.is_class()) {
    build_shape(unit);
  }
}

void Linker::check_definitions(const Unit& unit) {
  for (const Node* item : unit.specification->children) {
    Routine* const* routine = std::get_if<Routine*>(unit.own.find_here(item->text));
    if (item->kind != Kind::Prototype || routine == nullptr || (*routine)->definition != nullptr) {
      continue;
    }
    if (unit.body != nullptr) {
      diagnostics().error(
          item->focus, fmt::format("the body of '{}' does not define '{}'", unit.name, item->text));
    } else if (settings().will_run()) {
      return diagnostics().error(unit.specification->focus,
                                 fmt::format("cannot find the body of '{}'", unit.name));
    }
  }
}

}  // namespace polysetl::setl2
