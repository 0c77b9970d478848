#pragma once

#include <set>
#include <span>
#include <unordered_map>

#include "balm/names/dynamic_names.hpp"
#include "core/dialect.hpp"
#include "dialects/balm/syntax/reader.hpp"
#include "dialects/balm/syntax/tree.hpp"

// The names of a BALM program, as far as they can be known without running it, and the slips that
// they show. The commands come one by one from a rehearsal. A name that is quoted, or given to a
// MACRO, may be read or assigned by code that is made as the program runs, so it is never doubted.
namespace polysetl::balm {

class ProgramNames {
 public:
  ProgramNames(analysis::Analysis& table, Diagnostics& diagnostics)
      : table_(table), diagnostics_(diagnostics) {}

  /// For a command that adds an operator or a macro, before `add_command`.
  void add_definition(const Command& command, std::span<const Token> tokens);
  void add_command(const Node& command, std::span<const Token> tokens);
  /// For a command that could not be parsed. Each of its words is taken as a possible use.
  void add_faulty_command(std::span<const Token> tokens);

  /// Completes the table, and warns of slips.
  void finish(std::span<const Source* const> sources, Purpose purpose);

 private:
  using Role = analysis::Role;

  void visit(const Node& node, bool is_dropped = false);
  void visit_node(const Node& node, bool is_dropped);
  void visit_assignment(const Node& node);
  void visit_call(const Node& node, bool is_dropped);
  void visit_begin(const Node& node);
  void visit_procedure(const Node& node, const cdc::DynamicNames::Routine& routine);
  void visit_data(const Value& data, bool is_code);
  void bind(const Node& binder);
  void unbind(const Node& binder);
  void note(const Node& variable, Role role);
  void note(const std::string& name, Span span, Role role);
  void warn_of_unknown_names(Purpose purpose);

  analysis::Analysis& table_;
  Diagnostics& diagnostics_;
  analysis::Recorder recorder_{table_};
  cdc::DynamicNames dynamic_{recorder_};
  /// Null outside any procedure.
  const cdc::DynamicNames::Routine* routine_ = nullptr;
  /// The bindings of each name around the node in hand, the innermost last.
  syntax::NameTable<std::vector<const cdc::DynamicNames::Binding*>> bindings_;
  /// The labels of the open BEGINs, by the value that each has.
  std::unordered_map<const Object*, const analysis::Definition*> labels_;
  /// The words that the program has made operators or macros.
  syntax::NameTable<const analysis::Definition*> syntax_words_;
  /// Where a definition quotes the procedure that its operator calls.
  syntax::NameTable<Span> operator_names_;
  /// The names that are assigned, bound or quoted anywhere.
  std::set<std::string, std::less<>> given_;
  std::vector<cdc::DynamicNames::Use> global_reads_;
  /// Each with its routine, since a later command may give that name to a procedure of its own.
  std::vector<std::pair<std::string, Diagnostic>> dropped_results_;
  /// They are passed on by `finish`, which is called only if warnings are wanted.
  Diagnostics warnings_{diagnostics_.most_kept()};
};

}  // namespace polysetl::balm
