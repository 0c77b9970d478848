#include "dialects/exalt/resolve.hpp"

#include <algorithm>
#include <utility>

#include "core/analysis/recorder.hpp"
#include "core/syntax/scope.hpp"
#include "dialects/exalt/runtime.hpp"

namespace polysetl::exalt {
namespace {

using analysis::Role;

class Resolver {
 public:
  Resolver(analysis::Analysis& table, Diagnostics& diagnostics)
      : recorder_(table), diagnostics_(diagnostics) {}

  Resolution run(const Nodes& units) {
    for (const Node* unit : units) {
      declare_unit(*unit);
    }
    for (const Node* unit : units) {
      resolve_unit(*unit);
    }
    return std::move(resolution_);
  }

 private:
  struct Subroutine {
    const Node* unit;
    /// Null for the main program, which has no name.
    const analysis::Definition* definition = nullptr;
  };

  void declare_unit(const Node& unit) {
    if (const auto [entry, is_new] = subroutines_.try_emplace(unit.text, Subroutine{&unit});
        !is_new) {
      diagnostics_.error(unit.focus, fmt::format("{} is defined twice", title_of(unit)));
    } else if (!unit.text.empty()) {
      entry->second.definition =
          &recorder_.declare({unit.text, analysis::Kind::Procedure, unit.focus, unit.span});
    }
  }

  void resolve_unit(const Node& unit) {
    unit_ = &unit;
    variables_.clear();
    for (const Node* name : unit[0].children) {
      if (variables_.contains(name->text)) {
        diagnostics_.error(name->span, fmt::format("two parameters are named {}", name->text));
      }
      note_variable(*name, Role::Write, analysis::Kind::Parameter);
    }
    for (const Node* statement : statements_of(unit)) {
      syntax::walk(statement, [&](const Node& node) { return visit(node); });
    }
  }

  /// Yields whether the node's children are still to be visited.
  bool visit(const Node& node) {
    if (node.kind == Kind::Call) {
      resolve_call(node);
    } else if (node.kind == Kind::Declared || node.kind == Kind::Listed) {
      note_subroutine(node, Role::Mention);
    } else if (node.kind == Kind::Let && node[0].kind == Kind::Name) {
      note_variable(node[0], Role::Write);
      syntax::walk(&node[1], [&](const Node& part) { return visit(part); });
      return false;
    } else if (node.kind == Kind::Name) {
      note_variable(node, resolution_.shared_arguments.contains(&node) ? Role::Update : Role::Read);
    }
    return true;
  }

  /// A variable belongs to the unit that names it, and needs no declaration.
  void note_variable(const Node& name, Role role, analysis::Kind kind = analysis::Kind::Variable) {
    const analysis::Definition*& variable = variables_[name.text];
    if (variable == nullptr) {
      variable = &recorder_.define({.name = name.text,
                                    .kind = kind,
                                    .span = name.span,
                                    .scope = unit_->span,
                                    .parent = subroutines_.at(unit_->text).definition,
                                    .is_implicit = kind == analysis::Kind::Variable});
    }
    recorder_.record(name.span, *variable, role);
  }

  /// Yields the program's own subroutine of that name, or null.
  const Node* note_subroutine(const Node& node, Role role) {
    const auto found = subroutines_.find(node.text);
    if (found == subroutines_.end()) {
      return nullptr;
    }
    recorder_.record(node.focus, *found->second.definition, role);
    return found->second.unit;
  }

  void resolve_call(const Node& call) {
    if (const Node* own = note_subroutine(call, Role::Call)) {
      resolution_.callees[&call] = own;
      if ((*own)[0].kind != Kind::Broken) {
        check_count(call, (*own)[0].children.size(), (*own)[0].children.size());
      }
    } else if (const Native* native = find_native(call.text)) {
      check_count(call, native->least, native->most);
    } else {
      diagnostics_.error(call.span,
                         is_outside_subset(call.text)
                             ? call.text + " needs parts of EXALT that this subset does not have"
                             : "there is no subroutine named " + call.text);
    }
    choose_shared_arguments(call);
  }

  void check_count(const Node& call, std::size_t least, std::size_t most) {
    if (const std::size_t given = call.children.size(); given < least || given > most) {
      diagnostics_.error(call.span, wrong_count_message(call.text, least, most, given));
    }
  }

  /// EXALT's rule, and the reason for this dialect: a variable is passed itself, unless its
  /// position is MATHEMATICAL, or it also stands in another such position of a subroutine that is
  /// not trusted.
  void choose_shared_arguments(const Node& call) {
    syntax::NameTable<Nodes> candidates;
    for (std::size_t index = 0; index < call.children.size(); ++index) {
      if (call[index].kind == Kind::Name && !declares(Kind::Mathematical, call, index)) {
        candidates[call[index].text].push_back(&call[index]);
      }
    }
    for (const auto& [name, arguments] : candidates) {
      if (arguments.size() == 1 || declares(Kind::Trust, call, 0)) {
        resolution_.shared_arguments.insert(arguments.begin(), arguments.end());
      }
    }
  }

  /// Whether this unit has a declaration of `kind` that covers an argument of a call.
  [[nodiscard]] bool declares(Kind kind, const Node& call, std::size_t index) const {
    const auto is_position = [&](const Node* position) {
      return std::cmp_equal(position->value.as_small(), index + 1);
    };
    const auto covers = [&](const Node* declared) {
      return declared->kind == Kind::Declared && declared->text == call.text &&
             (declared->children.empty() || std::ranges::any_of(declared->children, is_position));
    };
    return std::ranges::any_of(unit_->children, [&](const Node* statement) {
      return statement->kind == kind && std::ranges::any_of(statement->children, covers);
    });
  }

  analysis::Recorder recorder_;
  Diagnostics& diagnostics_;
  Resolution resolution_;
  syntax::NameTable<Subroutine> subroutines_;
  /// The unit that is being resolved, and its variables so far.
  const Node* unit_ = nullptr;
  syntax::NameTable<const analysis::Definition*> variables_;
};

}  // namespace

Resolution resolve_units(const Nodes& units, analysis::Analysis& table, Diagnostics& diagnostics) {
  return Resolver(table, diagnostics).run(units);
}

}  // namespace polysetl::exalt
