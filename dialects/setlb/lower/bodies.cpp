#include <algorithm>

#include "balm/types.hpp"
#include "dialects/setlb/lower/lowering.hpp"

// A body, and what its names stand for.
namespace polysetl::setlb {

Lowering::Lowering(DeckContext& deck, const Body& body, ir::Function& function)
    : deck_(deck),
      globals_(deck.globals),
      survey_(deck.survey),
      body_(body),
      build_(deck.globals.module, function, body.node->span),
      chunk_(body.chunk) {
  bind_tags();
}

void Lowering::bind_tags() {
  for (const auto& [name, tag] : body_.tags) {
    if (body_.has_parameter(name)) {
      error(*tag, fmt::format("{} is a parameter, but a tag must be a constant", name));
    } else if (!globals_.declared_tags.contains(name)) {
      tags_[name] = globals_.interpreter.shared<balm::TypeRegistry>().make_tag(name);
    }
  }
}

void Lowering::lower_routine() {
  ir::Function& function = build_.function();
  const auto bind = [&](const Node& name) -> ir::Variable& {
    if (name.text == "ALIAS1" || name.text == "ALIAS2") {
      error(name, fmt::format("{} is reserved, and cannot be local", name.text));
    }
    if (!body_.is_in_module) {
      return variable(name.text);
    }
    return *(own_variables_[name.text] = &globals_.module.add_local(name.text, function));
  };
  Names parameters;
  for (const Node* name : body_.parameters()) {
    if (!parameters.insert(name->text).second) {
      error(*name, fmt::format("two parameters are named {}", name->text));
    }
    function.parameters.push_back({&bind(*name), body_.mode_of(function.parameters.size())});
  }
  for (const auto& [text, name] : body_.locals) {
    if (!parameters.contains(text)) {
      if (ir::Variable& local = bind(*name); local.is_static) {
        scoped_.push_back(build_.variable(local));
      }
    }
  }
  function.body = lower_with_labels(Definition(*body_.node).body());
}

Expr Lowering::lower_statements(const Node& node, std::size_t chunk) {
  chunk_ = chunk;
  return lower_with_labels(node);
}

Expr Lowering::lower_with_labels(const Node& node) {
  regions_ = {&node};
  find_labels(node, &node, &node);
  const Expr statements = lower_block(node);
  return build_.scope(scoped_, build_.sequence({statements, build_.undefined()}));
}

void Lowering::find_labels(const Node& node, const Node* home, const Node* region) {
  if (node.kind == Kind::Label) {
    std::vector<Label>& namesakes = labels_[node.text];
    if (const auto other = std::ranges::find(namesakes, home, &Label::home);
        other != namesakes.end()) {
      error(node, fmt::format("the label {} is defined twice", node.text),
            {{"it is also defined here", other->node->span}});
    }
    namesakes.push_back(
        {&node, home, region, build_.label(), make_extension<balm::LabelValue>(node.text)});
  }
  if (node.kind == Kind::Subroutine || node.kind == Kind::Function || node.kind == Kind::Module) {
    return;
  }
  home = node.kind == Kind::When ? &node : home;
  region = node.kind == Kind::When || node.kind == Kind::Loop || node.kind == Kind::While ? &node
                                                                                          : region;
  for (const Node* child : node.children) {
    if (child != nullptr) {
      with_stack_room([&] { find_labels(*child, home, region); });
    }
  }
}

const Lowering::Label* Lowering::find_label(std::string_view name) const {
  const auto namesakes = labels_.find(name);
  for (auto home = regions_.rbegin(); namesakes != labels_.end() && home != regions_.rend();
       ++home) {
    const auto found = std::ranges::find(namesakes->second, *home, &Label::home);
    if (found != namesakes->second.end()) {
      return &*found;
    }
  }
  return nullptr;
}

/// A label or a tag, or else null.
const Value* Lowering::find_constant(const std::string& name) const {
  if (const Label* label = find_label(name)) {
    return &label->value;
  }
  if (const auto own = tags_.find(name); own != tags_.end()) {
    return &own->second;
  }
  const auto declared = globals_.declared_tags.find(name);
  return declared != globals_.declared_tags.end() && !body_.has_parameter(name) ? &declared->second
                                                                                : nullptr;
}

bool Lowering::is_global(const std::string& name) const {
  return !body_.is_in_module ||
         (!own_variables_.contains(name) && globals_.visible_to_modules.contains(name));
}

/// A deck may use the name of one for something of its own.
const Native* Lowering::find_library_routine(const std::string& name) const {
  const bool is_taken = survey_.variables.contains(name) || survey_.definitions.contains(name) ||
                        globals_.variables.contains(name);
  return is_taken ? nullptr : globals_.natives.routine(name);
}

ir::Variable& Lowering::variable(const std::string& name) {
  if (is_global(name)) {
    deck_.used.insert(name);
    return globals_.variable(name);
  }
  ir::Variable*& own = own_variables_[name];
  if (own == nullptr) {
    own = &globals_.module.add_local(name, build_.function());
  }
  return *own;
}

Expr Lowering::lower_name(const Node& node) {
  if (const Value* constant = find_constant(node.text)) {
    return at(node).constant(*constant);
  }
  if (const Native* routine = find_library_routine(node.text)) {
    return at(node).constant(Procedure::make(*routine));
  }
  return at(node).variable(variable(node.text));
}

bool Lowering::is_assignable(const Node& node) const {
  switch (node.kind) {
    case Kind::Name:
      return find_constant(node.text) == nullptr && find_library_routine(node.text) == nullptr &&
             find_fixed_routine(node) == nullptr;
    case Kind::Apply:
    case Kind::Images:
    case Kind::Slice: {
      const Application part(node);
      return !part.arguments().empty() && part.callee().text != "VARDEF" &&
             with_stack_room([&] { return is_assignable(part.callee()); });
    }
    default:
      return false;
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
  if (node.kind == Kind::Name && find_constant(node.text) != nullptr) {
    error(node, fmt::format("{} is a {}, which is a constant and cannot be assigned", node.text,
                            find_label(node.text) != nullptr ? "label" : "tag of a CASE"));
  } else if (node.kind == Kind::Name) {
    return at(node).variable(variable(node.text));
  } else if (is_part(node) && !Application(node).arguments().empty()) {
    return lower_part(node,
                      with_stack_room([&] { return lower_place(Application(node).callee()); }));
  } else {
    error(node, "this cannot be assigned; it must be a name, or a part of one such as F(X)");
  }
  return build_.temporary();
}

}  // namespace polysetl::setlb
