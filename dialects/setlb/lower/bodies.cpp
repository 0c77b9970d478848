#include "balm/types.hpp"
#include "dialects/setlb/lower/lowering.hpp"

// A body, and the variables and constants that its symbols become.
namespace polysetl::setlb {

Lowering::Lowering(DeckContext& deck, const Body& body, ir::Function& function)
    : deck_(deck),
      globals_(deck.globals),
      names_(deck.names),
      body_(body),
      build_(deck.globals.module, function, body.node->span) {
  for (const auto& entry : body_.tags) {
    if (!globals_.declared_tags.contains(entry.first)) {
      tags_[entry.first] = globals_.interpreter.shared<cdc::TypeRegistry>().make_tag(entry.first);
    }
  }
}

void Lowering::lower_routine() {
  ir::Function& function = build_.function();
  for (const Symbol* symbol : names_.bound.at(&body_)) {
    ir::Variable& bound = variable(*symbol);
    if (function.parameters.size() < body_.parameters().size()) {
      function.parameters.push_back({&bound, body_.mode_of(function.parameters.size())});
    } else if (bound.is_static) {
      scoped_.push_back(build_.variable(bound));
    }
  }
  function.body = lower_statements(Definition(*body_.node).body());
}

Expr Lowering::lower_statements(const Node& node) {
  const Expr statements = lower_block(node);
  return build_.scope(scoped_, build_.sequence({statements, build_.undefined()}));
}

const Lowering::Label& Lowering::label(const Symbol& symbol) {
  if (!labels_.contains(&symbol)) {
    labels_.emplace(&symbol, Label{build_.label(), make_extension<cdc::LabelValue>(symbol.name)});
  }
  return labels_.at(&symbol);
}

const Value& Lowering::tag(const Symbol& symbol) const {
  return (symbol.owner != nullptr ? tags_ : globals_.declared_tags).at(symbol.name);
}

ir::Variable& Lowering::variable(const Symbol& symbol) {
  assert(symbol.is_variable());
  if (symbol.sort == Symbol::Sort::Global) {
    deck_.used.insert(symbol.name);
    return globals_.variable(symbol.name);
  }
  ir::Variable*& own = private_variables_[&symbol];
  if (own == nullptr) {
    own = &globals_.module.add_local(symbol.name, build_.function());
  }
  return *own;
}

Expr Lowering::lower_name(const Node& node) {
  const Symbol& symbol = names_.symbol_of(node);
  switch (symbol.sort) {
    case Symbol::Sort::Label:
      return at(node).constant(label(symbol).value);
    case Symbol::Sort::Tag:
      return at(node).constant(tag(symbol));
    case Symbol::Sort::Library:
      return at(node).constant(Procedure::make(globals_.natives.at(symbol.name)));
    default:
      return at(node).variable(variable(symbol));
  }
}

Expr Lowering::lower_target(const Node& node) {
  if (node.kind != Kind::Tuple) {
    return lower_place(node);
  }
  std::vector<Expr> components;
  for (const Node* component : node.children) {
    components.push_back(component->kind == Kind::Skip
                             ? at(*component).skip()
                             : with_stack_room([&] { return lower_target(*component); }));
  }
  return at(node).tuple(components);
}

Expr Lowering::lower_place(const Node& node) {
  if (node.kind == Kind::Name) {
    return at(node).variable(variable(names_.symbol_of(node)));
  }
  return lower_part(node, with_stack_room([&] { return lower_place(Application(node).callee()); }));
}

}  // namespace polysetl::setlb
