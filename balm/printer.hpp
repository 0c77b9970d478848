#pragma once

#include <unordered_set>

#include "balm/notation.hpp"
#include "core/dialect.hpp"
#include "core/value/printer.hpp"
#include "core/vm/interpreter.hpp"

namespace polysetl::cdc {

/// How values are spelt: as SETLB does in one of its notations, or as BALM does.
struct Spelling {
  Notation notation = Notation::Publication;
  bool is_balm = false;
};

class SrtlPrinter final : public Printer {
 public:
  SrtlPrinter(Interpreter& interpreter, Spelling spelling)
      : interpreter_(interpreter), spelling_(spelling) {}

 private:
  void print_tuple(Values components) override;
  void print_set(Values members) override;
  void print_quoted(std::string_view text) override;
  void print_other(const Value& value) override;
  Value arrange(const Value& set) override { return interpreter_.arrange_for_printing(set); }

  void print_pairs(const Value& list);
  void print_vector(const Value& vector);

  Interpreter& interpreter_;
  Spelling spelling_;
  /// The pairs and vectors that are being printed. Meeting one again means a cycle.
  std::unordered_set<const Object*> open_;
};

/// How SETLB's printed values can be read back.
OutputStyle output_style_of(Notation notation);

/// Writes the items on one line, with a blank between them.
void print_line(Interpreter& interpreter, Spelling spelling, Values items);
/// Shows the value of an interactive entry.
void echo(Interpreter& interpreter, Spelling spelling, const Value& value);

}  // namespace polysetl::cdc
