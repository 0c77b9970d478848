#pragma once

#include <map>

#include "dialects/setlb/resolve/resolution.hpp"

namespace polysetl::setlb {

/// What the bodies of one deck share while they are resolved.
struct ResolutionContext {
  Resolution& resolution;
  bool is_open;
  const cdc::Damage& damage;
  Diagnostics& diagnostics;
  /// The symbols that belong to no body.
  std::map<std::pair<Symbol::Sort, std::string>, const Symbol*> common_symbols = {};

  const Symbol& common_symbol(Symbol::Sort sort, const std::string& name);
};

/// Resolves one `Body`. The comments below name the source files that hold its methods.
class Resolver {
 public:
  // scopes.cpp
  Resolver(ResolutionContext& context, const Body& body);
  void resolve_routine();
  /// A chunk, or the block of a module or routine.
  void resolve_statements(const Node& node, std::size_t chunk);

 private:
  using Role = analysis::Role;
  using Sort = Symbol::Sort;

  struct Label {
    const Node* node;
    /// The routine, chunk or block of a CASE in which it can be named.
    const Node* home;
    /// The same, or a loop: no jump comes from outside this.
    const Node* region;
    const Symbol* symbol;
  };

  // scopes.cpp
  void find_labels(const Node& node, const Node* home, const Node* region);
  [[nodiscard]] const Label* find_label(std::string_view name) const;
  const Symbol* find_constant(const std::string& name);
  [[nodiscard]] bool is_library_routine(const std::string& name) const;
  [[nodiscard]] const Body* find_fixed_routine(const std::string& name) const;
  const Symbol& own_symbol(Sort sort, const std::string& name);
  const Symbol& variable(const std::string& name);
  const Symbol& meaning_of(const std::string& name);
  void note(const Node& node, const Symbol& symbol, Role role);

  // uses.cpp
  void resolve(const Node* node);
  void resolve_node(const Node& node);
  void resolve_all(View::NodeList nodes);
  void resolve_within(const Node& region, const Node& block);
  void resolve_target(const Node& node);
  void resolve_place(const Node& node, Role role);
  void resolve_declaration(const Node& node);
  void resolve_goto(const Node& node);
  void report_missing_label(const Node& name);
  void resolve_return(const Node& node);
  void resolve_case(const Node& node);

  // callees.cpp
  void resolve_call(const Node& node);
  const Symbol& callee_named(const Node& name, std::size_t arguments);
  void check_count(const Node& call);
  [[nodiscard]] cdc::UnknownName describe_unknown(const std::string& name) const;

  void error(const Node& node, std::string message, std::vector<Note> notes = {}) {
    context_.diagnostics.error(node.focus, std::move(message), std::move(notes));
  }
  /// For a fault in how statements nest, which a syntax error anywhere could have caused.
  void nesting_error(const Node& node, std::string message, std::vector<Note> notes = {}) {
    if (!context_.damage.exists()) {
      error(node, std::move(message), std::move(notes));
    }
  }

  ResolutionContext& context_;
  Resolution& resolution_;
  const Survey& survey_;
  const Body& body_;
  std::size_t chunk_;
  syntax::NameTable<const Symbol*> private_variables_;
  syntax::NameTable<const Symbol*> tags_;
  syntax::NameTable<std::vector<Label>> labels_;
  /// Innermost last.
  std::vector<const Node*> regions_;
};

}  // namespace polysetl::setlb
