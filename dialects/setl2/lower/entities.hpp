#pragma once

#include <algorithm>
#include <string>
#include <variant>
#include <vector>

#include "core/dialect.hpp"
#include "core/ir/ir.hpp"
#include "core/syntax/scope.hpp"
#include "dialects/setl2/builtins/builtin.hpp"
#include "dialects/setl2/runtime/class_shape.hpp"
#include "dialects/setl2/syntax/tree.hpp"

// What names stand for.
namespace polysetl::setl2 {

struct Routine;
struct Unit;

struct VariableName {
  ir::Variable* variable;
  bool is_constant = false;
  /// It holds a routine of another dialect, which may hand its arguments back.
  bool is_foreign_routine = false;

  bool operator==(const VariableName&) const = default;
};

/// A constant whose value is known while compiling.
struct LiteralName {
  Value value;

  bool operator==(const LiteralName& other) const { return value.is_same(other.value); }
};

struct SelectorName {
  Value index;

  bool operator==(const SelectorName& other) const { return index.is_same(other.index); }
};

/// An instance variable.
struct FieldName {
  const Unit* owner;

  bool operator==(const FieldName&) const = default;
};

struct BuiltinName {
  const Native* native;
  /// Null for one that has no write parameters.
  const Builtin* signature = nullptr;

  bool operator==(const BuiltinName&) const = default;
};

/// Two packages or superclasses give the name, so each hides the other.
struct HiddenName {
  /// For a method of two superclasses, a method that fails with a message that names them.
  Routine* complaint = nullptr;

  bool operator==(const HiddenName&) const = default;
};

using Entity = std::variant<VariableName, LiteralName, SelectorName, FieldName, BuiltinName,
                            Routine*, Unit*, HiddenName>;
using Names = syntax::Scope<Entity>;

/// A procedure, method or lambda; or the code that runs a program or initialises a unit.
struct Routine {
  Routine(std::string name, Unit& unit, Routine* parent, const Names* outer, ir::Function& function)
      : name(std::move(name)), unit(unit), parent(parent), names(outer), function(function) {}

  std::string name;
  Unit& unit;
  Routine* parent;
  /// Its parameters, and what it declares. A variable that it only mentions is not here, since
  /// nested procedures do not see those.
  Names names;
  ir::Function& function;
  /// Null until a prototype's definition is found.
  const Node* definition = nullptr;
  /// Without a method's receiver.
  std::vector<Mode> modes;
  /// The current instance, in a method and all that is nested in one.
  ir::Variable* self = nullptr;
  bool is_method = false;
};

struct Unit {
  Unit(std::string name, const Names& builtins) : name(std::move(name)), units(&builtins) {}

  [[nodiscard]] bool is_class() const {
    return specification != nullptr && specification->kind == Kind::Class;
  }
  /// Whether its specification declares the name.
  [[nodiscard]] bool specifies(std::string_view wanted) const {
    return std::ranges::any_of(specification->children, [&](const Node* item) {
      return item->kind != Kind::Inherit && item->text == wanted;
    });
  }
  /// Calls `visit` for each item of the specification, and then of the body.
  template <class Visit>
  void for_each_item(Visit visit) const {
    for (const Node* part : {specification, body}) {
      for (std::size_t index = 0; part != nullptr && index < part->children.size(); ++index) {
        visit((*part)[index], part == specification);
      }
    }
  }

  std::string name;
  /// Either may be null. A program has only a body.
  const Node* specification = nullptr;
  const Node* body = nullptr;

  // Each of these scopes is inside the one before.
  Names units;
  Names imported{&units};
  Names inherited{&imported};
  Names own{&inherited};
  /// The part of `own` and `inherited` that other units see.
  Names exported;

  std::vector<Unit*> used;
  /// Set while its superclasses are being declared, to catch a class that inherits itself.
  bool is_being_declared = false;

  /// What must run before it is used: for its public constants, its other constants, and its
  /// variables. Any may be null.
  std::array<ir::Function*, 3> initialisers{};
  /// How many of those have been run, or begun.
  std::size_t initialised = 0;

  /// For an error extension, the operators that it defines.
  std::vector<std::pair<Hook, const Routine*>> operators;

  // For a class.
  std::vector<Unit*> superclasses;
  /// Every superclass once, each after its own, and then the class itself.
  std::vector<Unit*> lineage;
  ClassShape* shape = nullptr;
  /// Gives a new object's own instance variables their first values. It may be null.
  Routine* instance_initialiser = nullptr;

  /// For a file of another dialect.
  Program* foreign = nullptr;
};

}  // namespace polysetl::setl2
