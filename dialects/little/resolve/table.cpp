#include "dialects/little/resolve/table.hpp"

#include "balm/names/recorder.hpp"

namespace polysetl::little {
namespace {

using analysis::Role;

class Tabulator {
 public:
  Tabulator(const Resolution& names, const Reader& reader, analysis::Analysis& table)
      : names_(names), reader_(reader), recorder_(table, reader.macro_log()) {}

  void run(const Nodes& deck) {
    for (const Node* item : deck) {
      if (item->kind == Kind::Subroutine || item->kind == Kind::Function) {
        define_routine(*item);
      }
    }
    enter_items(deck);
    for (const Token& name : reader_.closing_names()) {
      if (const auto routine = routines_.find(name.text); routine != routines_.end()) {
        recorder_.record(name.span, *routine->second, Role::Mention);
      }
    }
  }

 private:
  void define_routine(const Node& node) {
    const std::string_view text = node.span.text();
    const analysis::Definition*& routine = routines_[node.text];
    if (routine == nullptr) {
      routine =
          &recorder_.define({.name = node.text,
                             .kind = analysis::Kind::Procedure,
                             .span = node.focus,
                             .extent = node.span,
                             .detail = std::string(text.substr(0, text.find_first_of(";\n")))});
    }
    recorder_.record(node.focus, *routine, Role::Declare);
    if (node.kind == Kind::Function) {
      functions_.insert(routine);
    }
  }

  /// For something of the routine in hand, if there is one.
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
      enter(*item, Role::Read);
    }
  }

  void enter_all(View::NodeList nodes, Role role) {
    for (const Node* node : nodes) {
      if (node != nullptr) {
        with_stack_room([&] { enter(*node, role); });
      }
    }
  }

  /// `role` is what is done to the variable, if the node is one or a part of one.
  void enter(const Node& node, Role role) {
    const View::NodeList children = node.children;
    switch (node.kind) {
      case Kind::Subroutine:
      case Kind::Function:
        routine_ = &node;
        enter_all(Definition(node).parameters(), Role::Write);
        enter_items(Definition(node).body().children);
        routine_ = nullptr;
        return;
      case Kind::Size:
      case Kind::Dims:
        return enter_name(Declaration(node).name(), Role::Declare);
      case Kind::Data:
        return enter_name(Data(node).name(), Role::Write);
      case Kind::Assign:
        enter(Assignment(node).target(), Role::Write);
        return enter(Assignment(node).value(), Role::Read);
      case Kind::Field:
        enter_all(std::array{&Field(node).first(), &Field(node).length()}, Role::Read);
        return enter_all(std::array{&Field(node).word()}, role);
      case Kind::Call:
      case Kind::Apply:
        return enter_application(node, role);
      case Kind::Name:
        return enter_name(node, role);
      default:
        return enter_all(children, Role::Read);
    }
  }

  void enter_application(const Node& node, Role role) {
    const Application application(node);
    enter_name(application.name(), role);
    const auto callee = names_.routine_of.find(&application.name());
    // A variable is passed by reference, so a routine that is written in LITTLE may assign it.
    const bool may_assign =
        callee != names_.routine_of.end() && callee->second->intrinsic == nullptr;
    for (const Node* argument : application.arguments()) {
      enter_all({&argument, 1},
                may_assign && argument->kind == Kind::Name ? Role::Update : Role::Read);
    }
  }

  void enter_name(const Node& name, Role role) {
    if (!recorder_.is_typed(name.focus, name.text)) {
      return;
    }
    if (const auto variable = names_.variable_of.find(&name);
        variable != names_.variable_of.end()) {
      recorder_.record(name.focus, definition_of(*variable->second, name), role);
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
  const Reader& reader_;
  cdc::NameRecorder recorder_;
  /// Null outside any routine.
  const Node* routine_ = nullptr;
  syntax::NameTable<const analysis::Definition*> routines_;
  std::set<const analysis::Definition*> functions_;
  std::unordered_map<const Variable*, const analysis::Definition*> variables_;
  std::unordered_map<const Node*, const analysis::Definition*> labels_;
};

}  // namespace

void tabulate(const Nodes& deck, const Resolution& names, const Reader& reader,
              analysis::Analysis& table) {
  Tabulator(names, reader, table).run(deck);
}

}  // namespace polysetl::little
