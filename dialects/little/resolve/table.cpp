#include <set>

#include "dialects/little/resolve/names.hpp"

namespace polysetl::little {
namespace {

using analysis::Role;

class Tabulator {
 public:
  Tabulator(const Resolution& names, analysis::Recorder& recorder)
      : names_(names), recorder_(recorder) {}

  void run(const Nodes& deck, const Tokens& closing_names) {
    for (const Node* item : deck) {
      if (is_definition(item)) {
        define_routine(*item);
      }
    }
    enter_items(deck);
    for (const Token& name : closing_names) {
      if (const auto routine = routines_.find(name.text); routine != routines_.end()) {
        recorder_.record(name.span, *routine->second, Role::Mention);
      }
    }
  }

 private:
  void define_routine(const Node& node) {
    const analysis::Definition*& routine = routines_[node.text];
    if (routine == nullptr) {
      routine = &recorder_.define({.name = node.text,
                                   .kind = analysis::Kind::Procedure,
                                   .span = node.focus,
                                   .extent = node.span,
                                   .detail = analysis::heading_of(node.span, ";\n")});
    }
    recorder_.record(node.focus, *routine, Role::Declare);
    if (node.kind == Kind::Function) {
      functions_.insert(routine);
    }
  }

  /// Defines a name that belongs to the current routine, or is global outside any.
  const analysis::Definition& define(const Node& name, analysis::Kind kind,
                                     std::string detail = {}) {
    return recorder_.define({name.text,
                             kind,
                             name.focus,
                             {},
                             routine_ != nullptr ? routine_->span : Span(),
                             routine_ != nullptr ? routines_.at(routine_->text) : nullptr,
                             std::move(detail)});
  }

  void enter_items(const Nodes& items) {
    for (const Node* item : items) {
      if (item->kind == Kind::Label && recorder_.is_typed(item->focus, item->text)) {
        labels_[item] = &define(*item, analysis::Kind::Label);
        recorder_.record(item->focus, *labels_[item], Role::Declare);
      }
    }
    for (const Node* item : items) {
      syntax::walk(item, [&](const Node& node) { return enter(node); });
    }
  }

  /// Yields whether the node's children are still to be entered.
  bool enter(const Node& node) {
    if (node.kind == Kind::Name) {
      enter_name(node);
    }
    if (!is_definition(&node)) {
      return true;
    }
    routine_ = &node;
    for (const Node* parameter : Definition(node).parameters()) {
      enter_name(*parameter);
    }
    enter_items(Definition(node).body().children);
    routine_ = nullptr;
    return false;
  }

  void enter_name(const Node& name) {
    if (!recorder_.is_typed(name.focus, name.text)) {
      return;
    }
    if (const auto variable = names_.variable_of.find(&name);
        variable != names_.variable_of.end()) {
      const auto role = names_.role_of.find(&name);
      recorder_.record(name.focus, definition_of(*variable->second, name),
                       role != names_.role_of.end() ? role->second : Role::Read);
    } else if (const auto routine = names_.routine_of.find(&name);
               routine != names_.routine_of.end()) {
      const auto own = routines_.find(name.text);
      recorder_.record(name.focus,
                       own != routines_.end()
                           ? *own->second
                           : recorder_.builtin(name.text, analysis::Kind::Procedure),
                       Role::Call);
    } else if (const auto label = names_.label_of.find(&name);
               label != names_.label_of.end() && labels_.contains(label->second)) {
      recorder_.record(name.focus, *labels_[label->second], Role::Mention);
    }
  }

  /// A variable's first appearance is in the routine that it belongs to.
  const analysis::Definition& definition_of(const Variable& variable, const Node& name) {
    if (variable.author == Author::Library) {
      return recorder_.builtin(variable.name, analysis::Kind::Variable);
    }
    // A function sizes its own name for its result, and so may its callers.
    const auto function = routines_.find(variable.name);
    if (function != routines_.end() && functions_.contains(function->second) && !variable.length &&
        !variable.is_parameter) {
      return *function->second;
    }
    const analysis::Definition*& known = variables_[&variable];
    if (known == nullptr) {
      std::string detail = fmt::format("SIZE {}({});", variable.name, variable.size);
      detail +=
          variable.length ? fmt::format(" DIMS {}({});", variable.name, *variable.length) : "";
      known = &define(name,
                      variable.is_parameter ? analysis::Kind::Parameter : analysis::Kind::Variable,
                      std::move(detail));
    }
    return *known;
  }

  const Resolution& names_;
  analysis::Recorder& recorder_;
  /// Null outside any routine.
  const Node* routine_ = nullptr;
  syntax::NameTable<const analysis::Definition*> routines_;
  std::set<const analysis::Definition*> functions_;
  std::unordered_map<const Variable*, const analysis::Definition*> variables_;
  std::unordered_map<const Node*, const analysis::Definition*> labels_;
};

}  // namespace

void tabulate(const Nodes& deck, const Resolution& names, const Tokens& closing_names,
              analysis::Recorder& recorder) {
  Tabulator(names, recorder).run(deck, closing_names);
}

}  // namespace polysetl::little
