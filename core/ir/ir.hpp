#pragma once

#include <cassert>
#include <cstdint>
#include <deque>
#include <memory_resource>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "core/source/source.hpp"
#include "core/vm/function.hpp"

// The intermediate representation, to which every front end lowers: a tree of expressions whose
// names are already resolved. There are no statements, only nodes whose values go unused.
//
// Values behave as if each use copied them, and operands are evaluated from left to right unless
// the module's `Rules` say otherwise. A primitive may change an operand, as a class's own operator
// can change its object. If that operand is a variable, the variable gets the new value.
//
// The exact meaning of each node is what tests/support/evaluator does with it. A compiler is free
// to differ from that in four small ways, which let it update values where they stand:
//   - If a place cannot be read and assigned, an update or a call may find that out earlier or
//     later. It fails either way.
//   - It may get the outer parts of a nested place more or fewer times.
//   - It may store a receiver back although the method has not changed it.
//   - It may update an image set by assigning the whole set, unless the update is a statement whose
//     operand has no effects. The choice shows in the order of the map, so it must be the same
//     with and without the optimiser or a trace.
namespace polysetl::ir {

struct Function;

struct Variable {
  std::string name;
  /// The function that declares it. A static variable has one only if no later code can name it.
  Function* owner = nullptr;
  /// One for the whole run, rather than one for each call. Both kinds start undefined.
  bool is_static = false;
  /// Made up by a front end, and so never traced.
  bool is_temporary = false;
  /// Its number in the module.
  std::uint32_t id = 0;
  /// Where a static variable keeps its value.
  Value value = {};
  /// The dialect calls the procedure in this static variable after an error, so whatever that
  /// procedure looks at must be left as the error found it.
  bool is_error_handler = false;
};

enum class Label : std::uint32_t {};

// A "place" is a Variable, or a Part or Member of a place. A "target" is a place, or a Tuple of
// targets and Skips. A node that is not said to yield something yields the undefined value.
// A Scope's variables start undefined, and a static one is bound dynamically. The exception is a
// variable that a nested function captures, of which each call has just one, however often it
// enters the Scope.
#define POLYSETL_NODE_KINDS(X)                                                                  \
  X(Constant)                                                                                   \
  X(Variable)                                                                                   \
  X(Primitive)  /* op: one or two operands */                                                   \
  X(Tuple)      /* components */                                                                \
  X(Set)        /* members */                                                                   \
  X(Record)     /* shape; yields a new record */                                                \
  X(Part)       /* op: whole, keys... */                                                        \
  X(Member)     /* site: record */                                                              \
  X(Skip)       /* in a target, a component that is not wanted */                               \
  X(Closure)    /* function; yields it as a value */                                            \
  X(Assign)     /* target, value; yields the value */                                           \
  X(Update)     /* op: place, operand; yields the place's new value */                          \
  X(Extract)    /* op: place; yields what it removes */                                         \
  X(Sequence)   /* nodes...; yields the last */                                                 \
  X(Scope)      /* Variables..., body */                                                        \
  X(If)         /* condition, then, else */                                                     \
  X(Switch)     /* subject, default, Cases... */                                                \
  X(Case)       /* body, Constants... */                                                        \
  X(While)      /* condition, body */                                                           \
  X(Each)       /* op: source, body, target, and for pairs the key's target */                  \
  X(Count)      /* first, last, step, body, target */                                           \
  X(Block)      /* label: body; yields the body, or the value of an Exit */                     \
  X(Exit)       /* label: value */                                                              \
  X(Mark)       /* label: where a Goto goes. No Goto may enter a loop, a Scope or an operand */ \
  X(Goto)       /* label */                                                                     \
  X(Return)     /* value */                                                                     \
  X(Call)       /* function: arguments... */                                                    \
  X(CallNative) /* native: arguments... */                                                      \
  X(CallValue)  /* op, for a callee that is no procedure: callee, arguments... */               \
  X(CallMethod) /* site: receiver, arguments... */                                              \
  X(Argument)   /* mode: the target of an argument that is handed back */                       \
  X(Statement)  /* node; marks what a trace shows */

enum class Kind : std::uint8_t {
#define POLYSETL_ENUMERATOR(name) name,
  POLYSETL_NODE_KINDS(POLYSETL_ENUMERATOR)
#undef POLYSETL_ENUMERATOR
};

struct Node;
/// Nodes never change, so any node may appear in several places. An Exit then leaves the nearest
/// Block with its label, and a Goto goes to the Mark in the smallest node that holds them both.
using Expr = const Node*;
using Exprs = std::span<const Expr>;

struct Node {
  using Detail = std::variant<std::monostate, Value, Variable*, Function*, const Native*,
                              const Shape*, const MemberSite*, Label, Mode>;

  Kind kind;
  Op op = Op::None;
  /// It or a node below it assigns to a variable of the program, or calls something that may.
  /// The methods behind overloaded primitives are not counted.
  bool has_effects = false;
  /// It is a Mark, or has one below it.
  bool has_marks = false;
  Span span;
  Exprs children;
  Detail detail;

  template <class... Kinds>
  [[nodiscard]] bool is(Kinds... kinds) const {
    return ((kind == kinds) || ...);
  }

  [[nodiscard]] const Value& constant() const { return std::get<Value>(detail); }
  [[nodiscard]] Variable& variable() const { return *std::get<Variable*>(detail); }
  [[nodiscard]] Function& function() const { return *std::get<Function*>(detail); }
  [[nodiscard]] const Native& native() const { return *std::get<const Native*>(detail); }
  [[nodiscard]] const Shape& shape() const { return *std::get<const Shape*>(detail); }
  [[nodiscard]] const MemberSite& site() const { return *std::get<const MemberSite*>(detail); }
  [[nodiscard]] Label label() const { return std::get<Label>(detail); }
  [[nodiscard]] Mode mode() const { return std::get<Mode>(detail); }

  // The children, by position and by their roles. Each role asserts the kinds that have it.

  const Node& operator[](std::size_t index) const { return *children[index]; }
  [[nodiscard]] const Node& left() const { return child(0, Kind::Primitive); }
  [[nodiscard]] const Node& right() const { return child(1, Kind::Primitive); }
  /// Of a unary Primitive, or of an Update.
  [[nodiscard]] const Node& operand() const { return last_child(Kind::Primitive, Kind::Update); }
  [[nodiscard]] const Node& whole() const { return child(0, Kind::Part, Kind::Member); }
  [[nodiscard]] Exprs keys() const { return children_from(1, Kind::Part, Kind::Member); }
  [[nodiscard]] const Node& target() const {
    return child(0, Kind::Assign, Kind::Update, Kind::Extract, Kind::Argument);
  }
  [[nodiscard]] const Node& value() const {
    return last_child(Kind::Assign, Kind::Exit, Kind::Return);
  }
  [[nodiscard]] const Node& condition() const { return child(0, Kind::If, Kind::While); }
  [[nodiscard]] const Node& then() const { return child(1, Kind::If); }
  [[nodiscard]] const Node& otherwise() const {
    return is(Kind::If) ? *children[2] : child(1, Kind::Switch);
  }
  [[nodiscard]] const Node& subject() const { return child(0, Kind::Switch); }
  [[nodiscard]] Exprs cases() const { return children_from(2, Kind::Switch); }
  [[nodiscard]] Exprs constants() const { return children_from(1, Kind::Case); }
  [[nodiscard]] Exprs declared() const {
    return children_from(0, Kind::Scope).first(children.size() - 1);
  }
  [[nodiscard]] const Node& body() const;
  [[nodiscard]] const Node& source() const { return child(0, Kind::Each); }
  /// The first value, the last and the step.
  [[nodiscard]] Exprs bounds() const { return children_from(0, Kind::Count).first(3); }
  [[nodiscard]] const Node& step() const { return child(2, Kind::Count); }
  /// Where a loop puts each item, and then where a loop over pairs puts each key.
  [[nodiscard]] Exprs loop_targets() const {
    return is(Kind::Each) ? children.subspan(2) : children_from(4, Kind::Count);
  }
  [[nodiscard]] const Node& callee() const { return child(0, Kind::CallValue); }
  /// Whether it is a call of a method, whose receiver is then its first argument.
  [[nodiscard]] bool has_receiver() const;
  [[nodiscard]] const Node& receiver() const { return child(0, Kind::Call, Kind::CallMethod); }
  [[nodiscard]] Exprs arguments() const {
    return is(Kind::CallValue) ? children.subspan(1)
                               : children_from(0, Kind::Call, Kind::CallNative, Kind::CallMethod);
  }

 private:
  template <class... Kinds>
  [[nodiscard]] Exprs children_from(std::size_t first, [[maybe_unused]] Kinds... kinds) const {
    assert(is(kinds...));
    return children.subspan(first);
  }
  template <class... Kinds>
  [[nodiscard]] const Node& child(std::size_t index, Kinds... kinds) const {
    return *children_from(index, kinds...).front();
  }
  template <class... Kinds>
  [[nodiscard]] const Node& last_child(Kinds... kinds) const {
    return child(children.size() - 1, kinds...);
  }
};

/// The variable that a place is a part of, or null if `node` is not a place.
Variable* root_of(const Node& node);
bool is_target(const Node& node);
/// Whether `variable` is the first parameter of a method.
bool is_receiver(const Variable& variable);
/// Whether `node` is a Variable, or a field of the running method's own receiver. As an operand,
/// such a field counts as a variable in every way.
bool is_variable_or_own_field(const Node& node);
/// Whether two nodes are the same place written twice, with keys that have no effects.
bool is_same_place(const Node& one, const Node& other);
/// Whether `place` is an image set, and `op` only adds or removes members. Such an update can
/// change just those pairs of the map, so that the others keep their positions.
bool is_image_update(const Node& place, Op op);

struct Parameter {
  /// A static one is bound dynamically.
  Variable* variable;
  Mode mode = Mode::In;
};

struct Function {
  /// Filled in by the compiler, except for its name and semantics.
  polysetl::Function code;
  Span span;
  /// The function whose variables it may capture.
  Function* parent = nullptr;
  std::vector<Parameter> parameters;
  /// The function returns what this yields.
  Expr body = nullptr;

  /// For a method, whose first parameter is its receiver: the name that calls it.
  std::optional<Symbol> method_symbol;
  /// The dialect's `Semantics` may call it in the course of any primitive or native.
  bool is_implicit = false;
  /// For such a method, the primitives that hand their operand back from it.
  std::vector<Op> overloads;
  /// It is called just once, so its static variables need not outlive the call.
  bool runs_once = false;
  std::uint32_t id = 0;

  /// Tells `code` how the parameters are passed. A back end does this before anything calls it.
  void fill_in_signature();
};

/// What a dialect's meaning, and the way it is being used, allow the compiler to assume.
struct Rules {
  /// More functions will be added after these have run, and they may use any static variable.
  bool is_open = false;
  /// An operand that is just a variable is read after the other operands are evaluated, rather
  /// than in its turn from left to right. A list of arguments, keys or members is taken in groups
  /// of `kGroupSize`, and its variables are read at the end of their own group.
  bool reads_variables_last = false;

  static constexpr std::size_t kGroupSize = 3;
};

/// The code and static variables of a program. It can grow, and be compiled bit by bit.
class Module {
 public:
  Module(Semantics& semantics, Rules rules) : semantics_(semantics), rules_(rules) {}

  Module(const Module&) = delete;
  Module& operator=(const Module&) = delete;
  ~Module() { free_nodes(); }

  Function& add_function(std::string name, Span span, Function* parent = nullptr);
  Variable& add_local(std::string name, Function& owner);
  Variable& add_temporary(Function& owner);
  Variable& add_static(std::string name, Function* owner = nullptr);
  const MemberSite& add_site(MemberSite site) { return sites_.emplace_back(std::move(site)); }
  Label add_label() { return Label{label_count_++}; }
  Expr add_node(Node node);

  [[nodiscard]] Rules rules() const { return rules_; }
  [[nodiscard]] bool has_implicit_methods() const;
  [[nodiscard]] const std::deque<Variable>& variables() const { return variables_; }
  /// The functions that have been added since the last `finish_batch`.
  [[nodiscard]] std::vector<Function*> batch();
  /// Frees the nodes of functions that have been compiled, or given up.
  void finish_batch();
  /// Makes all nodes last as long as the module, for a back end that runs them as they are.
  void keep_nodes() { keeps_nodes_ = true; }

 private:
  void free_nodes();

  Semantics& semantics_;
  Rules rules_;
  std::deque<Function> functions_;
  std::deque<Variable> variables_;
  std::deque<MemberSite> sites_;
  /// Holds the nodes and their lists of children.
  std::pmr::monotonic_buffer_resource arena_{heap_resource()};
  /// The only nodes that have anything to let go of.
  std::vector<Node*> constants_;
  std::size_t batch_start_ = 0;
  std::uint32_t label_count_ = 0;
  bool had_implicit_methods_ = false;
  bool keeps_nodes_ = false;
};

/// The module's current batch as indented text.
std::string to_text(Module& module);

}  // namespace polysetl::ir
