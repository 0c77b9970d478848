#pragma once

#include <array>

#include "balm/semantics.hpp"

namespace polysetl::setlb {

/// The run-time library's meanings, and the aliases of Newsletter 106. An alias is a routine that
/// stands in for another on given types.
class DeckSemantics final : public cdc::SrtlSemantics {
 public:
  explicit DeckSemantics(Interpreter& interpreter) : SrtlSemantics(interpreter, {}) {}

  Value operate(Interpreter& interpreter, Op op, std::span<Value> operands) override;
  void annotate(Diagnostic& report, const Fault& fault, Op op,
                std::string_view native) const override;

  /// The arguments are the program's variables: what VARDEF sets, ALIAS1 and ALIAS2.
  void follow_aliases(const Value& is_on, const Value& alias1, const Value& alias2) {
    is_on_ = &is_on;
    tables_ = {{{&alias1}, {&alias2}}};
  }

  /// The routine for `name`, in capitals and without a dot, on one or two arguments; or the
  /// undefined value.
  Value find_alias(Interpreter& interpreter, const Value& name, Values arguments);

  /// Calls a routine or applies a map, tuple or string, or calls what stands in for that.
  /// Arguments that the routine hands back are updated.
  Value apply(Interpreter& interpreter, Value& callee, Arguments arguments, bool must_be_routine);

 private:
  struct Table {
    const Value* variable = nullptr;
    /// The set that `entries` was made from. Holding it makes any change to it a new set.
    Value source = Value::hole();
    /// The same tuples, each starting with a name in its one spelling.
    Value entries = {};
    /// A bit for the types of each entry, which lets most calls pass without a search.
    std::uint64_t filter = 0;
  };

  [[nodiscard]] bool are_aliases_on() const { return is_on_ != nullptr && is_on_->is_true(); }
  static void refresh(Table& table, std::size_t argument_count);

  const Value* is_on_ = nullptr;
  std::array<Table, 2> tables_;
};

}  // namespace polysetl::setlb
