#include <algorithm>

#include "dialects/setlb/resolve/resolver.hpp"
#include "dialects/setlb/runtime/natives.hpp"

// A body, and what a name stands for inside it.
namespace polysetl::setlb {

Resolver::Resolver(ResolutionContext& context, const Body& body)
    : context_(context),
      resolution_(context.resolution),
      survey_(context.resolution.survey),
      body_(body),
      chunk_(body.chunk) {
  for (const auto& [name, tag] : body_.tags) {
    if (body_.has_parameter(name)) {
      error(*tag, fmt::format("{} is a parameter, but a tag must be a constant", name));
    } else if (!resolution_.known.declared_tags.contains(name)) {
      tags_[name] = &own_symbol(Sort::Tag, name);
    }
  }
}

void Resolver::resolve_routine() {
  std::vector<const Symbol*>& bound = resolution_.bound[&body_];
  const auto bind = [&](const Node& name) {
    if (is_alias_table(name.text)) {
      error(name, fmt::format("{} is reserved, and cannot be local", name.text));
    }
    if (body_.is_in_module) {
      private_variables_[name.text] = &own_symbol(Sort::Private, name.text);
    }
    return bound.emplace_back(&variable(name.text));
  };
  Names parameters;
  for (const Node* name : body_.parameters()) {
    if (!parameters.insert(name->text).second) {
      error(*name, fmt::format("two parameters are named {}", name->text));
    }
    note(*name, *bind(*name), Role::Write);
  }
  for (const auto& [text, name] : body_.locals) {
    if (!parameters.contains(text)) {
      bind(*name);
    }
  }
  resolve_statements(Definition(*body_.node).body(), chunk_);
}

void Resolver::resolve_statements(const Node& node, std::size_t chunk) {
  chunk_ = chunk;
  regions_ = {&node};
  find_labels(node, &node, &node);
  resolve_all(node.children);
}

void Resolver::find_labels(const Node& node, const Node* home, const Node* region) {
  if (node.kind == Kind::Label) {
    std::vector<Label>& namesakes = labels_[node.text];
    if (const auto other = std::ranges::find(namesakes, home, &Label::home);
        other != namesakes.end()) {
      error(node, fmt::format("the label {} is defined twice", node.text),
            {{"it is also defined here", other->node->span}});
    }
    namesakes.push_back({&node, home, region, &own_symbol(Sort::Label, node.text)});
    note(node, *namesakes.back().symbol, Role::Declare);
  }
  if (is_routine(node) || node.kind == Kind::Module) {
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

const Resolver::Label* Resolver::find_label(std::string_view name) const {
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
const Symbol* Resolver::find_constant(const std::string& name) {
  if (const Label* label = find_label(name)) {
    return label->symbol;
  }
  if (const auto own = tags_.find(name); own != tags_.end()) {
    return own->second;
  }
  return resolution_.known.declared_tags.contains(name) && !body_.has_parameter(name)
             ? &context_.common_symbol(Sort::Tag, name)
             : nullptr;
}

/// A deck that gives such a name a value of its own hides the library's routine.
bool Resolver::is_library_routine(const std::string& name) const {
  return !survey_.variables.contains(name) && !survey_.definitions.contains(name) &&
         find_library_routine(name) != nullptr && !resolution_.known.globals.contains(name);
}

/// Null unless the name is sure to be one routine, which is defined by the time that it is used.
const Body* Resolver::find_fixed_routine(const std::string& name) const {
  const Body* routine = survey_.fixed_routine(name);
  return routine != nullptr && routine->chunk <= chunk_ ? routine : nullptr;
}

const Symbol& Resolver::own_symbol(Sort sort, const std::string& name) {
  return resolution_.symbols.emplace_back(Symbol{sort, name, &body_});
}

const Symbol& Resolver::variable(const std::string& name) {
  if (!body_.is_in_module ||
      (!private_variables_.contains(name) && resolution_.known.visible_to_modules.contains(name))) {
    return context_.common_symbol(Sort::Global, name);
  }
  const Symbol*& own = private_variables_[name];
  if (own == nullptr) {
    own = &own_symbol(Sort::Private, name);
  }
  return *own;
}

/// What a name stands for where its value is read.
const Symbol& Resolver::meaning_of(const std::string& name) {
  if (const Symbol* constant = find_constant(name)) {
    return *constant;
  }
  return is_library_routine(name) ? context_.common_symbol(Sort::Library, name) : variable(name);
}

void Resolver::note(const Node& node, const Symbol& symbol, Role role) {
  resolution_.meanings.insert_or_assign(&node, Meaning{&symbol, find_fixed_routine(symbol.name)});
  resolution_.appearances.push_back({&node, &symbol, &body_, role});
}

}  // namespace polysetl::setlb
