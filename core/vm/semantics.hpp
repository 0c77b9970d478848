#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "core/source/diagnostic.hpp"
#include "core/value/fault.hpp"
#include "core/value/printer.hpp"
#include "core/vm/op.hpp"

// The core never asks which dialect is running. Where the dialects differ at run time, it calls a
// `Semantics`: for operands that it does not know, and for the words of an error. The usual
// operands never come here, so a dialect's own rules cost its ordinary programs nothing.
namespace polysetl {

class Interpreter;

/// What a dialect adds to the primitives while its code runs. Each function points to its own, so
/// code of several dialects can call each other and keep their meanings.
class Semantics {
 public:
  Semantics() = default;
  Semantics(const Semantics&) = delete;
  Semantics& operator=(const Semantics&) = delete;
  virtual ~Semantics() = default;

  /// Applies `op` to operands that the core does not know; this version always fails.
  /// An operand that it updates is updated in the program. For a loop, `Each…` yields what to loop
  /// over instead. If that is no set, tuple or string, `Next…` is given it and a counter, and
  /// yields each item in turn, then a hole.
  virtual Value operate(Interpreter& interpreter, Op op, std::span<Value> operands);

  /// What arithmetic yields when its result is an infinity or a NaN; this version always fails.
  [[nodiscard]] virtual Value non_finite(double result) const;

  /// What `op` yields for a character that a string lacks: an element past its end, or what is
  /// taken from an empty one. This version yields the undefined value.
  [[nodiscard]] virtual Value missing_character(Op /*op*/) const { return {}; }

  /// How the dialect writes `op`, for messages.
  [[nodiscard]] virtual std::string spelling(Op op) const;
  /// "an integer", "a tuple"
  [[nodiscard]] virtual std::string describe_type(const Value& value) const;
  /// `value` on one short line.
  [[nodiscard]] virtual std::string summarise(const Value& value) const;
  /// May add to the report of a fault, which arose in `op` or else in the native named `native`.
  virtual void annotate(Diagnostic& report, const Fault& fault, Op op,
                        std::string_view native) const;

  /// Says in plain words why `op` cannot take these operands.
  [[nodiscard]] Fault explain(Op op, Values operands) const;

 private:
  [[nodiscard]] Fault explain_binary(Op op, const Value& left, const Value& right) const;
  [[nodiscard]] Fault explain_part(Op op, Values operands) const;
  [[nodiscard]] Fault needs(std::string_view wanted, const Value& found,
                            Fault::Code code = Fault::Code::Unspecified) const;
};

}  // namespace polysetl
