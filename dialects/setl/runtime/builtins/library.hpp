#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string_view>
#include <vector>

#include "core/dialect.hpp"
#include "dialects/common/runtime/builtin.hpp"

// All that the front end sees of the run time. The parser asks `find_builtin` how a name is used,
// and the lowering asks a `Library` for the native that does its work. The operators that the core
// has primitives for are not built-ins: the library's `Semantics` takes their unusual operands.
namespace polysetl::setl {

struct Runtime;

/// How a program writes a built-in.
enum class Form : std::uint8_t {
  /// An operator before its operand, which binds as tightly as `-x` does.
  Prefix,
  /// An operator before its operand, which binds as loosely as `not` does.
  Predicate,
  /// Operators between their operands, at the levels of `*` and of `+`.
  Product,
  Sum,
  /// It takes its arguments in parentheses, which may be left out if there are none.
  Procedure,
  /// It takes no arguments, so parentheses after it select a part of its value.
  Value,
  /// A value that may be assigned, by calling the procedure whose name is `set_` and its own.
  Variable,
};

struct Builtin : common::Builtin<Runtime> {
  Form form;
  /// If the built-in is not supported, the feature that it belongs to, such as "sockets".
  std::string_view refused_feature = {};
  /// GNU SETL lacks it, so its name is free for a variable, and means it only as a whole statement.
  bool is_only_statement = false;

  /// The message for a built-in that is not supported.
  [[nodiscard]] std::string refusal() const;
};

/// The built-in of this lower-case name, or null. Some names are for the lowering alone:
///
///     "/"             the quotient of two numbers
///     "+"             unary plus
///     "[..]" "{..}"   a range, given its first value, its last and its step
///     "(stop)"        ends the run, with an optional exit status
///     "(echo)"        shows a value at the prompt
const Builtin* find_builtin(std::string_view name);

/// Every built-in, in the order of their names.
const std::vector<Builtin>& all_builtins();

/// The run time of one program.
class Library {
 public:
  /// The settings must outlive it.
  Library(Interpreter& interpreter, const Settings& settings);
  Library(const Library&) = delete;
  Library& operator=(const Library&) = delete;
  ~Library();

  [[nodiscard]] Semantics& semantics() const { return *semantics_; }
  const Native& native(const Builtin& builtin);
  /// Requires the name of a built-in.
  const Native& native(std::string_view name);

  /// Sets what `command_name` yields, which is the name of the program's file.
  void name_program(std::string_view name);
  /// Writes out the program's files. Throws a `Fault` if that fails.
  void finish();

 private:
  std::unique_ptr<Runtime> runtime_;
  std::unique_ptr<Semantics> semantics_;
  std::map<const Builtin*, Native> natives_;
};

}  // namespace polysetl::setl
