#pragma once

#include <map>
#include <set>
#include <string_view>
#include <vector>

#include "dialects/setl/resolve/resolver.hpp"

namespace polysetl::setl {

/// Resolves and checks the code of one procedure or unit. A refinement counts as standing where it
/// is used. Each group of methods has the source file named above it.
class CodeResolver final : common::CodeWalker {
 public:
  /// The variables that `routine` uses without declaring are added to `names`. In the table they
  /// are visible in `scope`, and belong to `heading`.
  CodeResolver(Resolver& resolver, const Node& routine, Resolver::Unit& unit,
               Resolver::Names& names, Span scope, const analysis::Definition* heading)
      : CodeWalker(resolver.reporter_),
        resolver_(resolver),
        recorder_(*resolver.recorder_),
        routine_(routine),
        unit_(unit),
        names_(names),
        scope_(scope),
        heading_(heading) {}

  // uses.cpp
  void resolve();

 private:
  using Role = common::Role;

  /// A Label or a Goto, and the region that it stands in.
  struct Jump {
    const Node* node;
    std::size_t region;
  };

  // uses.cpp
  [[nodiscard]] bool is_at_prompt() const { return &unit_ == &resolver_.session_; }
  void visit_expression(const Node& node) override;
  void visit_statement(const Node& node) override;
  void visit_place(const Node& place, Role role) override;
  void visit_iterators(const Node& construct, const view::Iterators& iterators,
                       const std::function<void()>& visit_rest) override;
  void visit_unparsed_name(const Node& name) override;
  void note_assigned(const Node& node) override;
  void excuse(const Node& node) override;
  [[nodiscard]] std::optional<Value> constant_named(const Node& node) const override;
  void check_former(const Node& node);
  void note_unset_variables();

  // names.cpp
  [[nodiscard]] Definition* find(std::string_view name) const;
  [[nodiscard]] bool is_predefined(std::string_view name) const;
  [[nodiscard]] const Node* whole_of(const Node& node) const;
  Definition* look_up(const Node& name);
  Definition* look_up_qualified(const Node& dot);
  Definition& add_undeclared(const Node& name);
  Definition* settle(const Node& name, Role role);
  void record_use(const Node& name, Definition* definition, Role role);

  void check_access(const Node& name, const Definition& definition, Role role);
  [[nodiscard]] std::optional<Diagnostic> missing_import(const Definition& variable) const;

  // calls.cpp
  void note_builtin_statement(const Node& statement);
  void visit_application(const Node& node, bool is_statement);
  void visit_routine_call(const Node& call, const Definition& routine, NodeSpan arguments);
  void visit_builtin_call(const Node& call, const Builtin& builtin, NodeSpan arguments);
  void visit_values(NodeSpan arguments);
  void visit_routine_value(const Node& name);
  void visit_operator(const Node& node);
  void warn_if_refused(const Node& use, const Builtin& builtin);
  void report_unknown_procedures();

  // jumps.cpp
  void visit_region(const std::function<void()>& visit_inside);
  void visit_loop_block(const Node& block) override;
  void visit_label(const Node& label);
  void visit_refinement(const Node& use, const Node& refinement);
  void check_gotos();
  void visit_unused_refinements();

  Resolver& resolver_;
  common::Recorder& recorder_;
  const Node& routine_;
  Resolver::Unit& unit_;
  Resolver::Names& names_;
  Span scope_;
  const analysis::Definition* heading_;
  std::vector<Definition*> undeclared_;
  /// The Names that were called as statements, and are no procedures.
  Nodes unknown_procedures_;
  /// How many `expr` blocks are open.
  int value_blocks_ = 0;

  /// For each region, the one around it, which has a lower number. Region 0 is the whole routine.
  std::vector<std::size_t> outer_regions_ = {0};
  std::size_t region_ = 0;
  std::map<std::string_view, Jump> labels_;
  std::vector<Jump> gotos_;
  std::set<const Node*> used_refinements_;
};

/// Whether a tuple of targets has a `-` in it, at any depth.
bool has_skip(const Node& pattern);

}  // namespace polysetl::setl
