#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/dialect.hpp"
#include "core/syntax/scope.hpp"
#include "dialects/common/resolve/recorder.hpp"
#include "dialects/setl2/runtime/builtins/builtin.hpp"
#include "dialects/setl2/runtime/class_shape.hpp"
#include "dialects/setl2/syntax/tree.hpp"

// What names stand for. The resolver makes these from the trees alone, and the lowering finds the
// IR's variable or function for each by its number.
namespace polysetl::setl2 {

struct Routine;
struct Unit;

/// A variable, a parameter, or a constant that is worked out as the program runs.
struct VariableName {
  /// The routine that it belongs to, or null if it outlives them all.
  const Routine* owner = nullptr;
  /// There is one for the whole run, rather than one for each call.
  bool is_static = false;
  bool is_constant = false;
  /// It holds a routine of another dialect, which may hand its arguments back.
  bool is_foreign_routine = false;
};

/// A constant whose value is known while compiling.
struct LiteralName {
  Value value;
};

struct SelectorName {
  Value index;
};

/// An instance variable.
struct FieldName {};

struct BuiltinName {
  const Builtin* builtin;
};

/// A built-in procedure of the original that is not supported.
struct UnsupportedName {
  static std::string message(const std::string& name) {
    return "the built-in procedure " + name + " is not supported";
  }
};

/// A procedure of a native package, which is written in C and so cannot be called.
struct ExternalName {
  const Unit* package;
};

/// At the prompt, a procedure that a later entry may define.
struct AwaitedName {};

/// Two packages or superclasses give the name, so each hides the other.
struct HiddenName {
  /// For a method of two superclasses, a method that fails with a message that names them.
  Routine* complaint = nullptr;
};

/// A name whose fault has been reported.
struct FaultyName {};

struct Entity {
  using Meaning =
      std::variant<VariableName, LiteralName, SelectorName, FieldName, BuiltinName, UnsupportedName,
                   ExternalName, AwaitedName, HiddenName, FaultyName, Routine*, Unit*>;

  std::string name;
  Meaning meaning;
  std::size_t number;
  common::Entry entry = nullptr;
};

/// These three yield null if the entity is null or means something else.
template <class Meaning>
const Meaning* as(const Entity* entity) {
  return entity != nullptr ? std::get_if<Meaning>(&entity->meaning) : nullptr;
}

inline Routine* routine_of(const Entity* entity) {
  Routine* const* routine = as<Routine*>(entity);
  return routine != nullptr ? *routine : nullptr;
}

inline Unit* unit_of(const Entity* entity) {
  Unit* const* unit = as<Unit*>(entity);
  return unit != nullptr ? *unit : nullptr;
}

inline bool is_data(const Entity* entity) {
  return as<VariableName>(entity) != nullptr || as<FieldName>(entity) != nullptr ||
         as<LiteralName>(entity) != nullptr;
}

/// Whether a program could not tell two entities apart, so that neither need hide the other.
bool mean_the_same(const Entity& one, const Entity& other);

/// A scope whose look-ups yield the entity itself, or null.
class Names : public syntax::Scope<Entity*> {
 public:
  using Scope::Scope;

  [[nodiscard]] Entity* here(std::string_view name) const { return entity_at(find_here(name)); }
  [[nodiscard]] Entity* visible(std::string_view name) const { return entity_at(find(name)); }

 private:
  static Entity* entity_at(Entity* const* found) { return found != nullptr ? *found : nullptr; }
};

/// A procedure, method or lambda; or the code that runs a program or initialises a unit.
struct Routine {
  [[nodiscard]] bool only_reads() const {
    return std::ranges::all_of(modes, [](Mode mode) { return mode == Mode::In; });
  }

  std::string name;
  Span span;
  Unit& unit;
  Routine* parent;
  std::size_t number;
  /// Its parameters, and what it declares. A variable that it only mentions is not here, since
  /// nested procedures do not see those.
  Names names;
  /// Null until a prototype's definition is found.
  const Node* definition = nullptr;
  /// What the table has as the parent of its names. It may be null.
  const analysis::Definition* heading = nullptr;
  /// Without a method's receiver.
  std::vector<Mode> modes = {};
  /// The routine whose first parameter is `self` here: this one, one around it, or null.
  const Routine* holder_of_self = nullptr;
  /// Set if primitives call it, as they do an operator.
  std::optional<Hook> hook = std::nullopt;
  /// For a stand-in for a method that two superclasses define, the error that it gives.
  std::string complaint = {};
  bool is_method = false;
  /// It is the code of a program or script.
  bool is_main = false;
};

struct Unit {
  /// An instance variable or method of a class, which may be inherited.
  struct Member {
    std::string name;
    bool is_public;
    /// Null for an instance variable.
    const Routine* method = nullptr;
  };
  /// A unit's items get their first values in these phases: its public constants, its other
  /// constants, and its variables.
  static constexpr std::size_t kPhases = 3;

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
  /// The items to which one of its initialisers gives first values.
  [[nodiscard]] Nodes items_of(const Routine& initialiser) const;

  std::string name;
  /// What its name stands for.
  Entity* entity = nullptr;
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
  /// The code of each phase. They are null unless the unit's code has been resolved.
  std::array<Routine*, kPhases> initialisers{};
  /// For an error extension, the operators that it defines.
  std::vector<const Routine*> operators;

  // For a class.
  std::vector<Unit*> superclasses;
  /// Every superclass once, each after its own, and then the class itself.
  std::vector<Unit*> lineage;
  /// The instance variables are in the order in which an object holds them.
  std::vector<Member> members;
  /// Gives a new object's own instance variables their first values. It may be null.
  Routine* instance_initialiser = nullptr;

  /// For a file of another dialect.
  Program* foreign = nullptr;
};

/// Calls `visit` for each procedure that `definition` defines and that `names` has.
template <class Visit>
void for_each_procedure(const Node& definition, const Names& names, Visit visit) {
  for (const Node* item : definition.children) {
    Routine* routine = item->kind == Kind::Procedure ? routine_of(names.here(item->text)) : nullptr;
    if (routine != nullptr && routine->definition == item) {
      with_stack_room([&] { visit(*routine); });
    }
  }
}

}  // namespace polysetl::setl2
