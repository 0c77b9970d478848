#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "core/ir/builder.hpp"
#include "dialects/common/syntax/views.hpp"

namespace polysetl::common {

using ir::Expr;

/// Lowers to IR what means the same in SETL and SETL2: conditionals, loops, iterators, formers,
/// quantifiers, subscripts and assignments. One object lowers one routine. A dialect derives from
/// it, and supplies names, calls, and the meaning of the operators that are not shared.
/// The resolver must have accepted the tree, so nothing here can fail.
/// Each group of methods has the source file named above it.
class Lowering {
 public:
  Lowering(const Lowering&) = delete;
  Lowering& operator=(const Lowering&) = delete;
  virtual ~Lowering() = default;

 protected:
  /// The construct that some iterators belong to.
  enum class Iteration : std::uint8_t { Loop, Exists, ForAll };
  /// Makes a construct, given the loops of its iterators and the targets that they assign.
  using LoopUser = std::function<Expr(const ir::Loop& loops, ir::Exprs targets)>;
  /// Makes the code for a pattern that an iterator binds.
  using Binder = std::function<Expr(const Node& pattern)>;

  /// Where the dialects differ within the constructs that they share.
  struct Rules {
    /// An iterator that runs out sets its variables to om.
    bool clears_variables = false;
    /// `continue` goes straight to the next pass, without the `step` block or the `until` test.
    bool continue_skips_step = false;
    /// A set former or range is first made as a tuple, which the native "{:}" turns into a set.
    bool forms_sets_at_once = false;
    /// A label of a `case` matches a number of the other type, as 2 does 2.0.
    bool matches_numbers_by_value = false;
    /// A compound operator takes a set such as `{9, 7 .. 1}` in the order of any other set, though
    /// a loop over it counts down.
    bool reduces_ranges_as_sets = false;
  };

  Lowering(ir::Builder build, Rules rules) : build_(build), rules_(rules) {}

  // What a dialect supplies. Each of the first three handles the nodes that the dialect treats in
  // its own way, and hands the others to its namesake with `shared` in its name.

  virtual Expr lower_expression(const Node& node) = 0;
  virtual Expr lower_statement(const Node& node) = 0;
  virtual Expr lower_place(const Node& node) = 0;
  /// Applies the infix operator that `symbol` names. The default has the meanings of SETL2.
  virtual Expr combine(const Node& symbol, Expr left, Expr right);
  /// The primitive that does the work of an assigning operator in place, or None.
  [[nodiscard]] virtual Op update_op_of(const Node& update) const;
  /// Calls `nest_loops` with the iterators' variables in scope.
  virtual Expr iterate(const Node& iterators, Iteration iteration, const LoopUser& use) = 0;
  /// What a loop over members runs over. `pattern` is null for a compound operator.
  virtual Expr lower_member_source(const Node& source, const Node* pattern);
  /// What stands in for a whole `case` that has this label twice. Null lets the first one count.
  virtual Expr lower_repeated_label(Expr label);
  /// The native that makes a range, "[..]" or "{..}", or the one named in `Rules`.
  virtual const Native& internal(std::string_view name) = 0;

  // expressions.cpp
  [[nodiscard]] ir::Builder at(const Node& node) const { return build_.at(node.focus); }
  Expr lower(const Node& node);
  Expr lower_or_null(const Node* node) { return node != nullptr ? lower(*node) : nullptr; }
  std::vector<Expr> lower_all(NodeSpan nodes);
  Expr lower_shared_expression(const Node& node);
  Expr lower_part(const Node& node, Expr whole);

  // assignments.cpp
  Expr lower_target(const Node& node);
  Expr lower_shared_place(const Node& node);
  /// The place of which a part is assigned.
  Expr lower_whole(const Node& node);
  Expr lower_argument(const Node& node, Mode mode);
  std::vector<Expr> lower_arguments(NodeSpan nodes,
                                    const std::function<Mode(std::size_t)>& mode_at);

  // statements.cpp
  /// `show`, if it is given, is the native that shows the value of each bare expression.
  Expr lower_block(const Node& block, const Native* show = nullptr);
  Expr lower_shared_statement(const Node& node);

  // iterators.cpp
  Expr nest_loops(const Node& iterators, Iteration iteration, const Binder& bind,
                  const LoopUser& use);
  Expr lower_former(const Node& node);

  ir::Builder build_;

 private:
  struct OpenLoop {
    /// The Loop, or null for a former, which no jump can name.
    const Node* node;
    ir::Label exit;
    ir::Label next;
  };

  using TargetLoop = std::function<Expr(Expr target, Expr key, Expr body)>;
  using RangeUser =
      std::function<Expr(const std::function<Expr(Expr first, Expr last, Expr step)>&)>;

  // assignments.cpp
  Expr lower_update(const Node& node);
  Expr lower_extract(const Node& node);

  // statements.cpp
  Expr lower_branch(const Node* node, bool is_statement);
  Expr lower_if(const Node& node, bool is_statement);
  Expr lower_case_construct(const Node& node, bool is_statement);

  // loops.cpp
  Expr lower_loop(const Node& node);
  Expr lower_clauses(const Node& clauses, const OpenLoop& loop, const LoopUser& use);
  Expr lower_inside(const OpenLoop& loop, const Node* block);
  Expr lower_jump(const Node& node);

  // iterators.cpp
  TargetLoop loop_over(const Node& source, Op each, const Node* pattern);
  RangeUser lower_bounds(const Node& range);
  Expr lower_range(const Node& node);
  Expr lower_exists(const Node& node);
  Expr lower_for_all(const Node& node);
  Expr lower_compound(const Node& node);

  Rules rules_;
  std::vector<OpenLoop> loops_;
};

}  // namespace polysetl::common
