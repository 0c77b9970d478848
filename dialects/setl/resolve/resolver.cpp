#include "dialects/setl/resolve/resolver.hpp"

#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/setl/resolve/code_resolver.hpp"
#include "dialects/setl/resolve/linker.hpp"
#include "dialects/setl/resolve/two_meanings.hpp"

// Units and their declarations. A `CodeResolver` takes over for the code of each routine.
namespace polysetl::setl {
namespace {

std::optional<Definition::Role> role_of(const Node& item) {
  switch (item.kind) {
    case Kind::Var:
    case Kind::Read:
    case Kind::Write:
    case Kind::ReadWrite:
      return Definition::Role::Variable;
    case Kind::Const:
      return Definition::Role::Constant;
    case Kind::Selector:
      return Definition::Role::Selector;
    case Kind::Prototype:
    case Kind::Procedure:
      return Definition::Role::Routine;
    case Kind::Refinement:
      return Definition::Role::Refinement;
    default:
      return std::nullopt;
  }
}

std::vector<std::string> builtin_names() {
  std::vector<std::string> names = {"false", "nargs", "om", "true"};
  for (const Builtin& builtin : all_builtins()) {
    if (is_letter(builtin.name.front()) && !builtin.is_only_statement) {
      names.emplace_back(builtin.name);
    }
  }
  return names;
}

}  // namespace

bool have_same_parameters(const Node& one, const Node& other) {
  const Signature first(one);
  const Signature second(other);
  return first.is_variadic == second.is_variadic &&
         std::ranges::equal(first.parameters, second.parameters, {}, &Node::kind, &Node::kind);
}

Signature::Signature(const Node& routine) : parameters(view::Routine(routine).parameters.children) {
  is_variadic = !parameters.empty() && parameters.back()->kind == Kind::Variadic;
  if (is_variadic) {
    parameters.back() = &view::operand(*parameters.back());
  }
}

bool Signature::only_reads() const {
  return std::ranges::all_of(parameters,
                             [](const Node* parameter) { return parameter->kind == Kind::Read; });
}

std::optional<Value> value_of_word(std::string_view name) {
  if (name == "true" || name == "false") {
    return Value::boolean(name == "true");
  }
  return name == "om" ? std::optional(Value()) : std::nullopt;
}

/// As in GNU SETL, every package's specification comes before any body.
Nodes in_order_of_first_values(const Nodes& units) {
  Nodes ordered;
  for (const Kind kind :
       {Kind::Package, Kind::PackageBody, Kind::Library, Kind::Directory, Kind::Module}) {
    std::ranges::copy_if(units, std::back_inserter(ordered),
                         [&](const Node* unit) { return unit->kind == kind; });
  }
  return ordered;
}

Resolver::Resolver(const Vocabulary& vocabulary, analysis::Analysis& table, Purpose purpose)
    : vocabulary_(vocabulary),
      warnings_(table, builtin_names),
      reporter_(table, purpose == Purpose::Interact),
      purpose_(purpose) {}

const Definition* Resolver::meaning(const Node& node) const {
  const auto found = meanings_.find(&node);
  return found != meanings_.end() ? found->second : nullptr;
}

const Builtin* Resolver::builtin_named(const Node& node) const {
  if (builtin_statements_.contains(&node)) {
    return find_builtin(node.text);
  }
  const Definition* definition = meaning(node);
  return node.kind != Kind::Dot && definition == nullptr ? vocabulary_.builtin(node.text) : nullptr;
}

void Resolver::resolve(const Nodes& units, common::Recorder& recorder, Diagnostics& diagnostics) {
  recorder_ = &recorder;
  reporter_.report_to(diagnostics);
  session_before_ = session_;
  packages_before_ = packages_;
  // Specifications come first, since any unit may use a package that is written after it.
  Nodes in_order = units;
  std::stable_partition(in_order.begin(), in_order.end(),
                        [](const Node* node) { return node->kind == Kind::Package; });
  std::vector<Unit*> scopes;
  for (const Node* node : in_order) {
    declare_unit(*node, *scopes.emplace_back(&unit_for(*node)));
  }
  Linker linker(*this, in_order, scopes);
  linker.publish_exports();
  for (std::size_t index = 0; index < in_order.size(); ++index) {
    import_packages(*in_order[index], *scopes[index]);
  }
  linker.link_members();
  for (std::size_t index = 0; index < in_order.size(); ++index) {
    resolve_code(*in_order[index], *scopes[index]);
    warn_of_two_meanings(*in_order[index], reporter_);
  }
  refuse_backtracking();
  recorder_ = nullptr;
}

void Resolver::resolve_code(const Node& node, Unit& unit) {
  if (&unit != &session_) {
    unit.undeclared = Names(&unit.declared);
  }
  const Span scope = &unit == &session_ ? Span() : common::statements_of(node);
  CodeResolver(*this, node, unit, unit.undeclared, scope, unit.entry).resolve();
  for (const Node* item : node.children) {
    if (item->kind == Kind::Procedure) {
      resolve_procedure(*item, unit);
    } else if (item->kind == Kind::Prototype && meaning(*item)->node == item) {
      reporter_.error(item->focus,
                      fmt::format("no body of '{}' defines '{}'", node.text, item->text));
    }
  }
}

void Resolver::retract() {
  session_ = session_before_;
  packages_ = packages_before_;
}

Resolver::Unit& Resolver::unit_for(const Node& node) {
  if (node.kind == Kind::Script && purpose_ == Purpose::Interact) {
    return session_;
  }
  if (node.kind == Kind::PackageBody) {
    if (const auto found = packages_.find(node.text); found != packages_.end()) {
      recorder_->redeclare(found->second->entry, node);
      for (const auto& [name, definition] : found->second->exported.names()) {
        recorder_->import(definition->entry, node.span);
      }
      return *found->second;
    }
    reporter_.error(node.focus, fmt::format("the body of '{}' has no specification", node.text));
  }
  Unit& unit = units_.emplace_back();
  unit.node = &node;
  if (node.kind != Kind::Script) {
    unit.qualifiers[node.text] = &unit;
    unit.entry = recorder_->declare(node, node.span, nullptr);
  }
  if (node.kind == Kind::Package || node.kind == Kind::Library) {
    packages_[node.text] = &unit;
  }
  return unit;
}

void Resolver::declare_unit(const Node& node, Unit& unit) {
  for (const Node* item : node.children) {
    if (&unit == &session_) {
      redeclare_at_prompt(*item);
    } else {
      declare(*item, unit.declared, node, unit.entry);
    }
  }
  if (node.kind == Kind::Package) {
    unit.exported = unit.declared;
  }
}

Definition& Resolver::add_declared(const Node& item, Role role, Span scope,
                                   const analysis::Definition* parent) {
  const bool is_fixed = role == Role::Constant || role == Role::Selector;
  const auto no_names = [](const Node& /*name*/) { return std::nullopt; };
  return definitions_.emplace_back(Definition{
      .role = role,
      .name = item.text,
      .node = &item,
      .literal = is_fixed ? common::constant_value(*view::value(item), no_names) : std::nullopt,
      .entry = recorder_->declare(item, scope, parent)});
}

/// `owner` is the unit or procedure whose item it is, and `parent` is that in the table.
void Resolver::declare(const Node& item, Names& names, const Node& owner,
                       const analysis::Definition* parent) {
  const std::optional<Role> role = role_of(item);
  if (!role) {
    return;
  }
  Definition* const* found = names.find_here(item.text);
  Definition* earlier = found != nullptr ? *found : nullptr;
  if (earlier != nullptr && earlier->node->kind == Kind::Prototype &&
      item.kind == Kind::Procedure) {
    if (!have_same_parameters(*earlier->node, item)) {
      reporter_.error(
          item.focus,
          fmt::format("the parameters of '{}' differ from those of its specification", item.text),
          {{"it is specified here", earlier->node->focus}});
    }
    earlier->node = &item;
    recorder_->redeclare(earlier->entry, item);
    meanings_[&item] = earlier;
  } else if (earlier != nullptr && earlier->node->kind == Kind::Var && item.kind == Kind::Var) {
    // `init` may give its first value to a variable that `var` has declared.
    recorder_->redeclare(earlier->entry, item);
    meanings_[&item] = earlier;
  } else {
    Definition& added = add_declared(item, *role, common::scope_of(owner), parent);
    added.is_local = owner.kind == Kind::Procedure;
    added.entry->is_shared |= owner.kind == Kind::Package;
    meanings_[&item] = &added;
    if (value_of_word(item.text)) {
      reporter_.error(item.focus, fmt::format("'{}' cannot be declared", item.text));
    } else if (!names.declare(item.text, &added)) {
      reporter_.error(item.focus, fmt::format("'{}' is declared twice", item.text),
                      {{"it is first declared here", earlier->node->focus}});
    }
  }
}

/// A declaration replaces any earlier one, except that `var` keeps the value of a variable.
void Resolver::redeclare_at_prompt(const Node& item) {
  const std::optional<Role> role = role_of(item);
  if (!role) {
    return;
  }
  Definition* const* earlier = session_.undeclared.find(item.text);
  const bool is_kept =
      earlier != nullptr && (*earlier)->role == Role::Variable && role == Role::Variable;
  Definition* definition = is_kept ? *earlier : &add_declared(item, *role, {}, nullptr);
  meanings_[&item] = definition;
  session_.declared.redeclare(item.text, definition);
  session_.undeclared.redeclare(item.text, definition);
}

void Resolver::import_packages(const Node& node, Unit& unit) {
  for (const Node* item : node.children) {
    if (item->kind != Kind::Use && item->kind != Kind::Libraries) {
      continue;
    }
    const auto package = packages_.find(item->text);
    if (package == packages_.end()) {
      reporter_.diagnostics().error(
          item->focus,
          fmt::format("cannot find the {} '{}'", item->kind == Kind::Use ? "package" : "library",
                      item->text),
          {{"name its file on the command line, or #include it"}});
      recorder_->table().mark_partial();
      continue;
    }
    unit.qualifiers[item->text] = package->second;
    recorder_->record(item->focus, package->second->entry, common::Role::Mention);
    for (const auto& [name, definition] : package->second->exported.names()) {
      import_name(definition, unit, common::scope_of(node));
    }
  }
}

/// A name that two units give is hidden, and must be qualified.
void Resolver::import_name(Definition* definition, Unit& unit, Span scope) {
  recorder_->import(definition->entry, scope);
  Definition* const* earlier = unit.imported.find_here(definition->name);
  unit.imported.redeclare(definition->name,
                          earlier == nullptr || *earlier == definition ? definition : nullptr);
}

void Resolver::resolve_procedure(const Node& procedure, Unit& unit) {
  Names names(&unit.declared);
  const analysis::Definition* heading = meaning(procedure)->entry;
  for (const Node* parameter : Signature(procedure).parameters) {
    declare(*parameter, names, procedure, heading);
  }
  for (const Node* item : view::Routine(procedure).items) {
    declare(*item, names, procedure, heading);
  }
  CodeResolver(*this, procedure, unit, names, procedure.span, heading).resolve();
}

void Resolver::refuse_backtracking() {
  for (const Node* word : std::exchange(backtracking_words_, {})) {
    if (std::ranges::none_of(definitions_, [&](const Definition& other) {
          return other.name == word->text && other.is_changed;
        })) {
      reporter_.error(
          word->focus,
          fmt::format("'{}' belongs to backtracking, which is not supported", word->text),
          {{"if it is meant as a variable, give it a value first"}});
    }
  }
}

}  // namespace polysetl::setl
