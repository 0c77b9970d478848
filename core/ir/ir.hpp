#pragma once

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

/// What every front end lowers to: a tree of expressions, with names already resolved.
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
};

enum class Label : std::uint32_t {};

// A "place" is a Variable, or a Part or Member of a place. A "target" is a place, or a Tuple of
// targets and Skips. A node that is not said to yield something yields the undefined value.
// A Scope binds a static variable dynamically, starting undefined; any other variable of it must be
// assigned before it is read.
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
/// Nodes never change, so one may appear in several places.
using Expr = const Node*;
using Exprs = std::span<const Expr>;

struct Node {
  using Detail = std::variant<std::monostate, Value, Variable*, Function*, const Native*,
                              const Shape*, const MemberSite*, Label, Mode>;

  Kind kind;
  Op op = Op::None;
  /// It or a node below it assigns to a variable of the program, or calls something that may.
  bool has_effects = false;
  Span span;
  Exprs children;
  Detail detail;

  const Node& operator[](std::size_t index) const { return *children[index]; }
  [[nodiscard]] const Value& constant() const { return std::get<Value>(detail); }
  [[nodiscard]] Variable& variable() const { return *std::get<Variable*>(detail); }
  [[nodiscard]] Function& function() const { return *std::get<Function*>(detail); }
  [[nodiscard]] const Native& native() const { return *std::get<const Native*>(detail); }
  [[nodiscard]] const Shape& shape() const { return *std::get<const Shape*>(detail); }
  [[nodiscard]] const MemberSite& site() const { return *std::get<const MemberSite*>(detail); }
  [[nodiscard]] Label label() const { return std::get<Label>(detail); }
  [[nodiscard]] Mode mode() const { return std::get<Mode>(detail); }
};

/// The variable that a place is a part of, or null if `node` is not a place.
Variable* root_of(const Node& node);
bool is_target(const Node& node);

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
};

/// What a dialect's meaning, and the way it is being used, allow the compiler to assume.
struct Rules {
  /// More functions will be added after these have run, and they may use any static variable.
  bool is_open = false;
  /// An operand that is just a variable is read after the other operands are evaluated, rather
  /// than in its turn from left to right.
  bool reads_variables_last = false;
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
};

/// The module's current batch as indented text.
std::string to_text(Module& module);

}  // namespace polysetl::ir
