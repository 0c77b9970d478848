#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "core/source/source.hpp"
#include "core/value/procedure.hpp"
#include "core/value/record.hpp"
#include "core/vm/accelerator.hpp"
#include "core/vm/bytecode.hpp"

// The two kinds of code that a procedure can run. A `Function` is bytecode, with the tables that
// the machine needs only when something fails: a place in the source for each instruction, and the
// cleanups. A `Native` is C++. Both take their arguments as a span of values that they may change,
// which is how an argument is handed back without a copy.
namespace polysetl {

class Interpreter;
class Semantics;

/// How an argument is passed.
enum class Mode : std::uint8_t {
  In,
  /// Starts undefined, and is assigned on return.
  Out,
  InOut,
  /// Like `InOut`, but left alone if the procedure did not change it.
  InOutIfChanged,
};

/// A place in the code that names a member of a record.
struct MemberSite {
  Symbol symbol = 0;
  std::string name;
  /// The class that the code belongs to, if any.
  const Shape* context = nullptr;
  /// False if every class that has this member has it as a method.
  bool may_be_field = true;

  /// An inline cache: the shape that the site last met, and the member if the site may see it.
  mutable const Shape* last_shape = nullptr;
  mutable Shape::Member last_member = {};

  void remember(const Shape& shape) const;
};

/// While the code in [begin, end) runs, a value has been taken out of its place, or a dynamic
/// binding is in force. If an error ends the call there, `instruction` undoes that.
struct Cleanup {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  Instruction instruction;
};

/// A compiled procedure.
struct Function : Code {
  std::vector<Instruction> code;
  std::uint32_t register_count = 0;
  std::uint32_t parameter_count = 0;
  /// How many registers the caller still needs after the call: all up to the last argument that is
  /// handed back.
  std::uint32_t kept_count = 0;
  /// The cells of the enclosing procedure come in the register after the parameters.
  bool takes_environment = false;
  std::vector<Mode> modes;
  Semantics* semantics = nullptr;

  /// One for each instruction.
  std::vector<Span> spans;
  /// Innermost first.
  std::vector<Cleanup> cleanups;
  /// Keeps alive the constants whose words are in the code.
  std::vector<Value> constants;
  /// One for each `Heat` instruction.
  std::vector<Hotspot> hotspots;
  /// An accelerator's code refers to the function, which must then last as long as the machine.
  mutable bool is_pinned = false;
};

/// Whether calling `callee` may change its argument number `index`.
bool hands_back(const Value& callee, std::size_t index);

/// A native may update these, or move values out of them.
using Arguments = std::span<Value>;

/// A plain operation that a native is known to carry out on its usual arguments, so that an
/// accelerator need not call it for those. Here a usual number is a finite real or a
/// small integer, and a usual result is finite too.
struct Intrinsic {
  enum class Kind : std::uint8_t {
    None,
    /// Of an integer or a real.
    Absolute,
    /// Of an integer.
    Even,
    Odd,
    /// Of an integer below 2**53, as are the integers that the kinds below take and yield.
    ToReal,
    /// From a real to an integer.
    Truncate,
    Floor,
    Ceiling,
    /// Of a number.
    SquareRoot,
    /// Applies `function` to a number.
    RealFunction,
    /// Of two numbers that are not both integers.
    RealQuotient,
    /// Whether any value has `type`.
    HasType,
  };

  Kind kind = Kind::None;
  double (*function)(double) = nullptr;
  Type type = Type::Undefined;
};

/// A procedure written in C++.
struct Native : Code {
  using Body = std::function<Value(Interpreter&, Arguments)>;
  static constexpr std::uint32_t kAnyNumber = std::numeric_limits<std::uint32_t>::max();

  Native(std::string name, std::uint32_t least, std::uint32_t most, Body body)
      : Code{std::move(name), true}, least(least), most(most), body(std::move(body)) {}

  /// How many arguments it takes.
  std::uint32_t least;
  std::uint32_t most;
  Body body;
  /// It may call any procedure that the program has made a value of.
  bool calls_back = false;
  Intrinsic intrinsic;
};

/// "f takes 2 arguments, but is given 3"
std::string wrong_count_message(std::string_view name, std::size_t least, std::size_t most,
                                std::size_t given);

}  // namespace polysetl
