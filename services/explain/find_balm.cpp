#include <algorithm>
#include <array>
#include <set>

#include "dialects/balm/resolve/rehearsal.hpp"
#include "services/explain/findings.hpp"

namespace polysetl::explaining {
namespace {

/// It is shown one command at a time. What a free name means depends on all of them.
class BalmFinder {
 public:
  explicit BalmFinder(Findings& findings) : findings_(findings) {}

  void add_command(const balm::Command& command, const balm::Node& tree) {
    findings_.note("commands", command.span);
    visit(tree);
  }

  void finish() {
    for (const auto& [name, span, is_in_procedure, is_called] : free_names_) {
      if (findings_.is_builtin(name) && !assigned_.contains(name)) {
        findings_.note_builtin(name, span);
      } else if (is_in_procedure && bound_.contains(name)) {
        findings_.note("binding", span);
      } else if (is_in_procedure && !is_called) {
        findings_.note("scope", span);
      }
    }
  }

 private:
  using Kind = balm::Kind;
  using Node = balm::Node;

  /// The use of a name that nothing around it binds.
  struct FreeName {
    std::string name;
    Span span;
    bool is_in_procedure;
    bool is_called;
  };

  /// What every node of a kind relies on. A kind may have several rows.
  static constexpr auto kRulesOfKinds = std::to_array<std::pair<Kind, std::string_view>>({
      {Kind::MacroUse, "macros"},
      {Kind::Means, "extension"},
      {Kind::Means, "macros"},
      {Kind::And, "truth"},
      {Kind::Or, "truth"},
      {Kind::Not, "truth"},
      {Kind::Assign, "equals-sign"},
      {Kind::Sequence, "control"},
      {Kind::If, "if-expression"},
      {Kind::If, "truth"},
      {Kind::While, "control"},
      {Kind::For, "control"},
      {Kind::Begin, "blocks"},
      {Kind::Goto, "blocks"},
      {Kind::Return, "blocks"},
      {Kind::Procedure, "proc"},
  });

  void visit(const Node& root) {
    syntax::walk(&root, [&](const Node& node) {
      for (const auto& [kind, rule] : kRulesOfKinds) {
        if (kind == node.kind) {
          findings_.note(rule, node.span);
        }
      }
      return visit_node(node);
    });
  }

  /// Yields whether the node's children are still to be visited.
  bool visit_node(const Node& node) {
    switch (node.kind) {
      case Kind::Constant:
        findings_.note("data", node.span);
        if (balm::is_cons(node.value) || balm::is_vector(node.value) ||
            !balm::identifier_name(node.value).empty()) {
          findings_.note("quoting", node.span);
        }
        return false;
      case Kind::Variable:
        visit_variable(node, false);
        return false;
      case Kind::Primitive:
      case Kind::Native:
        findings_.note_builtin(node.text == balm::kIndexForm ? "HD" : node.text, node.span);
        return true;
      case Kind::Assign:
        visit_target(balm::Assignment(node).target());
        return true;
      case Kind::Call:
        return visit_call(node);
      case Kind::Begin:
      case Kind::Procedure:
        visit_binder(node);
        return false;
      default:
        return node.kind != Kind::Means;
    }
  }

  void visit_target(const Node& target) {
    if (target.kind != Kind::Variable) {
      findings_.note("sharing", target.span);
    } else if (bindings_[target.text].empty()) {
      assigned_.insert(target.text);
    }
  }

  bool visit_call(const Node& node) {
    const balm::Application call(node);
    if (call.callee().kind != Kind::Variable) {
      return true;
    }
    visit_variable(call.callee(), true);
    for (const Node* argument : call.arguments()) {
      visit(*argument);
    }
    return false;
  }

  void visit_variable(const Node& variable, bool is_called) {
    const Span span = variable.focus.source != nullptr ? variable.focus : variable.span;
    const std::vector<int>& depths = bindings_[variable.text];
    if (depths.empty()) {
      free_names_.push_back({variable.text, span, procedure_depth_ > 0, is_called});
    } else if (depths.back() < procedure_depth_) {
      findings_.note("closures", span);
      findings_.note("binding", span);
    }
  }

  void visit_binder(const Node& node) {
    const balm::Binder binder(node);
    const int outer_depth = procedure_depth_;
    if (node.kind == Kind::Procedure) {
      ++procedure_depth_;
      if (!binder.variables().empty()) {
        findings_.note("arguments", node.span);
      }
    }
    for (const Node* variable : binder.variables()) {
      bindings_[variable->text].push_back(procedure_depth_);
      bound_.insert(variable->text);
    }
    for (const Node* item : binder.body().children) {
      with_stack_room([&] { visit(*item); });
    }
    for (const Node* variable : binder.variables()) {
      bindings_[variable->text].pop_back();
    }
    procedure_depth_ = outer_depth;
  }

  Findings& findings_;
  /// How many PROCs are around the node in hand.
  int procedure_depth_ = 0;
  /// For each name, that depth at each of its bindings around the node, the innermost last.
  std::map<std::string, std::vector<int>> bindings_;
  /// The names that are bound anywhere, and those that are assigned where nothing binds them.
  std::set<std::string> bound_;
  std::set<std::string> assigned_;
  std::vector<FreeName> free_names_;
};

}  // namespace

void find_balm_rules(Sources sources, const Settings& settings, Findings& findings) {
  CycleCollector collector;
  balm::Identifiers identifiers;
  analysis::Analysis table;
  Diagnostics ignored;
  BalmFinder finder(findings);
  balm::rehearse(sources, {collector, identifiers}, settings.purpose, table, ignored,
                 [&](const balm::Command& command, const Value& /*expanded*/,
                     const balm::Node& tree) { finder.add_command(command, tree); });
  finder.finish();
}

}  // namespace polysetl::explaining
