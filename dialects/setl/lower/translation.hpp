#pragma once

#include <deque>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "core/dialect.hpp"
#include "core/ir/ir.hpp"
#include "dialects/setl/resolve/resolver.hpp"
#include "dialects/setl/runtime/builtins/library.hpp"

namespace polysetl::setl {

/// What the routines of one program share while they are lowered: the module that they go into, and
/// the IR's variable or function for each of the resolver's definitions. At the prompt it lasts
/// from one entry to the next.
class Translation {
 public:
  Translation(Library& library, const Resolver& resolver, Purpose purpose);

  /// Lowers `program`, which may be null, and the `units` that are no programs. Yields the function
  /// that gives those their first values and then runs the program. The resolver must have accepted
  /// them.
  ir::Function& lower(const Nodes& units, const Node* program);

  /// A local one is made for `user` when it is first wanted.
  ir::Variable& variable_of(const Definition& definition, ir::Function& user);
  ir::Function& function_of(const Definition& routine);

  /// The variable that holds the latest procedure of this name as a value. Calls at the prompt go
  /// through it, so that a procedure can be defined again, or after its callers.
  ir::Variable& latest_procedure(const std::string& name);
  [[nodiscard]] bool is_called_by_name(const Definition& routine) const;

  /// A native that calls a variadic procedure, whose own value must first be put in `holder`.
  const Native& variadic_adapter(const Definition& routine, ir::Variable& holder);

  Library& library;
  const Resolver& resolver;
  const Purpose purpose;
  ir::Module module;

 private:
  void adopt_globals(const Node& program, ir::Function& main);
  std::vector<ir::Expr> publish_procedures(const Node& program, ir::Function& main);
  void lower_procedures(const Node& unit);

  std::map<const Definition*, ir::Variable*> variables_;
  std::map<const Definition*, ir::Function*> functions_;
  std::map<std::string, ir::Variable*> latest_procedures_;
  /// The procedures of the entries at the prompt that have neither write nor variadic parameters.
  std::set<const Definition*> replaceable_;
  std::deque<Native> adapters_;
};

/// Always fails, as an assertion that is false does.
const Native& failed_assertion();
/// Calls its first argument with the others, of which the last is a tuple of further arguments.
const Native& spreading_call();

}  // namespace polysetl::setl
